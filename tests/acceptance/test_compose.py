"""No Docker engine is needed: the file is validated, and its commands are run here."""

import base64
import os
import re
import subprocess
import sys
import urllib.error
import urllib.request

import pytest
import yaml

from tests.support.fixtures import tool
from tests.support.lab import COMMAND
from tests.support.places import ROOT
from tests.support.servers import Postgres, free_port, wait_for
from tests.support.undisturbed import assert_undisturbed

FILE = ROOT / "docker-compose.yml"
SECRETS = {"POSTGRES_PASSWORD": "a", "REDIS_PASSWORD": "b", "FLOWER_LOGIN": "c:d"}


def test_the_file_is_valid_and_has_no_default_password(tmp_path):
    (tmp_path / "empty").touch()
    subprocess.run(
        [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec", FILE],
        check=True,
    )
    for missing in (None, *SECRETS):
        env = {"PATH": os.environ["PATH"]} | {
            key: value for key, value in SECRETS.items() if key != missing
        }
        command = [
            tool("docker-compose"),
            "--env-file",
            tmp_path / "empty",
            "-f",
            FILE,
            "config",
            "-q",
        ]
        done = subprocess.run(command, env=env, capture_output=True, text=True)
        assert (done.returncode == 0) == (missing is None), done.stderr


def test_every_service_is_closed_watched_and_unprivileged():
    for service in yaml.safe_load(FILE.read_text())["services"].values():
        assert all(port.startswith("127.0.0.1:") for port in service.get("ports", []))
        assert service["restart"] == "unless-stopped"
        assert service["healthcheck"]["test"]
        assert service["logging"]["options"]["max-size"]
        user = (
            service.get("user")
            or re.findall(r"(?m)^USER (\w+)", (ROOT / "Dockerfile").read_text())[-1]
        )
        assert user != "root"


@pytest.mark.slow
def test_its_services_run_a_campaign(lab, broker):
    with Postgres("twoheads") as postgres:
        postgres.new_database("twoheads")
        secrets = SECRETS | {
            "POSTGRES_PASSWORD": postgres.password,
            "REDIS_PASSWORD": broker.password,
        }
        text = re.sub(r"\$\{(\w+):\?[^}]*\}", lambda found: secrets[found[1]], FILE.read_text())
        port = free_port()
        places = {
            "5555": str(port),
            "0.0.0.0": "127.0.0.1",
            "postgres:5432": f"127.0.0.1:{postgres.port}",
            "redis:6379": f"127.0.0.1:{broker.port}",
        }
        services = yaml.safe_load(
            re.sub("|".join(map(re.escape, places)), lambda found: places[found[0]], text)
        )["services"]

        def healthy(name):
            _, program, *words = services[name]["healthcheck"]["test"]
            env = os.environ | services[name]["environment"]
            return (
                subprocess.run(
                    [COMMAND.with_name(program), *words], env=env, capture_output=True
                ).returncode
                == 0
            )

        for name in ("flower", "scheduler", "worker"):
            assert not healthy(name)
            lab.start(*services[name]["command"][1:], **services[name]["environment"])
            wait_for(lambda name=name: healthy(name))
        assert "TWOHEADS_DB" not in services["worker"]["environment"]
        lab.env = services["scheduler"]["environment"]
        lab.cli("submit", lab.campaign(), "--wait")
        assert_undisturbed(lab)

    tasks = f"http://127.0.0.1:{port}/api/tasks"
    with pytest.raises(urllib.error.HTTPError, match="401"):
        urllib.request.urlopen(tasks)
    login = {"Authorization": "Basic " + base64.b64encode(b"c:d").decode()}
    request = urllib.request.Request(tasks, headers=login)
    wait_for(lambda: b"sansde(1,3)" in urllib.request.urlopen(request).read())
