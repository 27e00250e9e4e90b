"""Where the private broker listens. Only loopback is ever bound."""

import socket

import pytest
import redis

import twoheads
from tests.support.servers import free_port, wait_for
from tests.support.undisturbed import assert_undisturbed
from twoheads.stack.listening import Address, our_ip_towards, read_address
from twoheads.stack.local_folder import SecretFile
from twoheads.stack.slurm.node_network import choose_ip

CAMPAIGN = {"name": "c", "cases": ["builtin:4x10"], "algorithms": ["de(1)"], "seeds": 1}


@pytest.mark.parametrize(
    ("text", "address", "for_url"),
    [
        ("10.1.2.3:7000", ("10.1.2.3", 7000), "10.1.2.3:7000"),
        ("localhost", ("127.0.0.1", 0), "127.0.0.1:0"),
        ("::1", ("::1", 0), "[::1]:0"),
        ("[::1]:7000", ("::1", 7000), "[::1]:7000"),
        ("0.0.0.0:7000", ("0.0.0.0", 7000), f"{socket.gethostname()}:7000"),
    ],
)
def test_an_address_is_read(text, address, for_url):
    assert read_address(text) == Address(*address)
    assert read_address(text).for_url == for_url


@pytest.mark.parametrize("text", ["", ":7000", "a:b", "a:70000", "redis://a", "me@a", "a\nb", 7000])
def test_a_malformed_address_is_refused(text):
    with pytest.raises(twoheads.InputError, match="an IP address or a host name"):
        read_address(text)


def test_a_taken_port_and_a_second_broker_are_refused(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with socket.create_server(("127.0.0.2", 0)) as taken:
        place = f"127.0.0.2:{taken.getsockname()[1]}"
        with pytest.raises(twoheads.InputError, match=f"{place}: Address already in use"):
            twoheads.run(CAMPAIGN, listen=place)
        with pytest.raises(twoheads.InputError, match="TWOHEADS_BROKER names another"):
            twoheads.run(CAMPAIGN, listen="127.0.0.2", broker=f"redis://{place}")


def test_the_address_for_nodes_is_on_their_network():
    routes = {"head": "127.0.1.1", "gpu": "10.9.0.1", "n1": "10.1.0.1", "n2": "10.1.0.1"}
    assert choose_ip(["head"], routes.get) == "127.0.1.1"
    with pytest.raises(twoheads.InputError, match="give --listen"):
        choose_ip(["head", "cloud1"], routes.get)
    routes[socket.gethostname()] = "192.0.2.7"
    assert choose_ip(["head", "gpu", "n1", "n2", "cloud1"], routes.get) == "10.1.0.1"
    assert choose_ip(["head", "cloud1"], routes.get) == "192.0.2.7"
    assert our_ip_towards("localhost") == "127.0.0.1"


def test_two_commands_take_turns_with_one_secret_file(tmp_path):
    path = tmp_path / "cluster.env"
    with SecretFile(path, "first") as first:
        with SecretFile(path, "second"):
            first.tend()
            assert path.read_text() == "second"
        first.tend()
        assert (path.read_text(), path.stat().st_mode & 0o777) == ("first", 0o600)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.slow
def test_a_worker_joins_up_with_cluster_env_alone(lab):
    port = free_port()
    up = lab.start("up", "--workers", 0, "--no-flower", "--listen", f"127.0.0.2:{port}")
    wait_for(lambda: "Up, with the store" in up.log.read_text())
    file = lab.folder / ".twoheads/cluster.env"
    name, _, url = file.read_text().strip().partition("=")
    assert url.endswith(f"@127.0.0.2:{port}/0")
    assert url.partition("@")[0] not in up.log.read_text()
    with pytest.raises(redis.AuthenticationError), redis.Redis("127.0.0.2", port) as stranger:
        stranger.ping()
    lab.start("worker", "--workers", 1, **{name: url})
    lab.cli("submit", lab.campaign(), "--wait")
    assert_undisturbed(lab)
    up.terminate()
    assert up.wait(30) == 130
    assert not file.exists()
