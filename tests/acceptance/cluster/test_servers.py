"""Servers that start late, speak TLS, or have awkward passwords."""

import subprocess

import pytest

from tests.support.fixtures import tool
from tests.support.servers import Postgres, Redis, wait_for
from tests.support.undisturbed import assert_undisturbed
from twoheads.stack.valkey import server_binary
from twoheads_scheduler.celery_app import make_app

pytestmark = pytest.mark.slow


def test_services_wait_for_servers_that_are_still_starting(lab, cluster, broker):
    lab.env["TWOHEADS_WAIT"] = "300"
    with Postgres() as postgres:
        lab.env["TWOHEADS_DB"] = postgres.new_database()
        postgres.stop()
        broker.stop()
        services = [cluster.schedule(), cluster.join()]
        flower = lab.start("flower", "--port", 0)
        wait_for(lambda: "waiting for up to" in flower.log.read_text())
        wait_for(lambda: all("cannot use the broker" in s.log.read_text() for s in services))
        broker.start()
        wait_for(lambda: "cannot use the database" in services[0].log.read_text())
        postgres.start()
        wait_for(lambda: "Campaigns: " in flower.log.read_text())
        cluster.submit("de(1)")
        assert_undisturbed(lab)

        wrong = lab.db.replace(postgres.password, "wrong")
        assert "waiting" not in lab.cli("scheduler", "--db", wrong, code=1).stderr
        wrong = broker.url.replace(broker.password, "wrong")
        assert "waiting" not in lab.cli("scheduler", "--broker", wrong, code=1).stderr


def test_a_semicolon_in_a_password_and_options_in_the_url(lab):
    with Redis(server_binary(), password="open;sesame") as broker:
        url = f"{broker.url}?socket_timeout=7&health_check_interval=10"
        done = lab.cli("run", lab.campaign(), TWOHEADS_BROKER=url)
    assert_undisturbed(lab)
    logs = [log.read_text() for log in lab.folder.rglob("*.log")]
    assert "sesame" not in "".join([done.stderr, *logs])


def test_tls(lab, tmp_path):
    key = tmp_path / "key.pem"
    certificate = tmp_path / "certificate.pem"
    request = "req -x509 -nodes -newkey rsa:2048 -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    command = [tool("openssl"), *request.split(), "-keyout", key, "-out", certificate]
    subprocess.run(command, check=True, capture_output=True)
    with Redis(tool("redis-server"), tls=(certificate, key)) as broker:
        url = f"{broker.url}?ssl_cert_reqs=CERT_REQUIRED"
        refusal = lab.cli("worker", TWOHEADS_BROKER=url, code=1).stderr
        assert "certificate verify failed" in refusal
        url += f"&ssl_ca_certs={certificate}"
        worker = lab.start("worker", "--workers", 1, TWOHEADS_BROKER=url)
        lab.cli("run", lab.campaign(), "--workers", 0, TWOHEADS_BROKER=url)
        with make_app(url) as app:  # as Flower asks
            settings = wait_for(app.control.inspect(limit=1).conf)
    assert_undisturbed(lab)
    assert broker.password not in str(settings)
    assert "insecure" not in worker.log.read_text()
