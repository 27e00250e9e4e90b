"""A user's working folder, in which the real command runs."""

import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from random import Random

import psutil

import twoheads
from tests.support.servers import wait_for

COMMAND = Path(sys.executable).with_name("twoheads")
PLUGINS = Path(__file__).with_name("plugins.py")
UNRULY = Path(__file__).with_name("unruly.py")

_TRACEBACK = re.compile(r"^Traceback .*\n(?:[ \t].*\n)*.*", re.MULTILINE)
"""A failed run's own traceback, as `status` shows it, is indented."""
# Celery logs a lost connection with a traceback, which passes through our transport.
_OUR_FRAME = re.compile(r'File ".*/twoheads(_[a-z]+)?/(?!transport\.py|.*site-packages|.*tests/)')


def _toml(value):
    return json.dumps(value, separators=(", ", " = "))


class Lab:
    def __init__(self, folder):
        folder.mkdir(exist_ok=True)
        self.folder = folder.resolve()
        self.env = {}
        self.started = []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in self.processes():
            with suppress(psutil.Error):
                process.kill()
        for process in self.started:
            process.wait()

    @property
    def db(self):
        return self.env.get("TWOHEADS_DB") or self.folder / ".twoheads" / "results.db"

    def write(self, name, text):
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / name).write_text(text)
        return name

    def campaign(self, name="c", **keys):
        """Write a small campaign file."""
        usual = {
            "cases": ["builtin:8x14"],
            "algorithms": ["de(1)", "sansde(1,3)"],
            "seeds": 3,
            "generations": 50,
        }
        if keys.get("plugins") is True:
            shutil.copy(PLUGINS, self.folder)
            keys["plugins"] = [PLUGINS.name]
        lines = (
            f"{key} = {_toml(value)}" for key, value in ({"name": name} | usual | keys).items()
        )
        return self.write(f"{name}.toml", "\n".join(lines) + "\n")

    def hard_case(self):
        """A set-packing file that HiGHS cannot finish."""
        rng = Random(0)
        rows = (" ".join(map(str, [8, *rng.sample(range(1, 601), 8)])) for _ in range(2_000))
        return self.write(
            "hard.dat",
            "\n".join(["2000 600", " ".join(str(rng.randint(1, 20)) for _ in range(600)), *rows]),
        )

    def cli(self, *words, code=0, **env):
        done = subprocess.run(
            [COMMAND, *map(str, words)],
            cwd=self.folder,
            env=os.environ | self.env | env,
            capture_output=True,
            text=True,
            timeout=120,
        )
        assert done.returncode == code, done.stderr
        assert not _TRACEBACK.search(done.stderr), done.stderr
        return done

    def json(self, *words):
        return json.loads(self.cli(*words, "--format", "json").stdout)

    def start(self, *words, program=(COMMAND,), **env):
        log = self.folder / f"process-{len(self.started)}.log"
        with log.open("w") as file:
            process = subprocess.Popen(
                [*program, *map(str, words)],
                cwd=self.folder,
                env=os.environ | self.env | env,
                stdout=file,
                stderr=file,
                start_new_session=True,
            )
        process.log = log
        self.started.append(process)
        return process

    def processes(self):
        """All that we started, and all that they did: nothing else works in this folder."""
        found = psutil.process_iter(["cwd", "cmdline"])
        return [p for p in found if p.info["cwd"] == str(self.folder) and p.pid != os.getpid()]

    def tracebacks(self):
        """Those in our own code that the logs of services hold."""
        logs = "\n".join(log.read_text(errors="replace") for log in self.folder.rglob("*.log"))
        return [found for found in _TRACEBACK.findall(logs) if _OUR_FRAME.search(found)]

    def status(self, name="c"):
        return twoheads.status(name, db=self.db)

    def wait(self, condition, name="c", seconds=60):
        def holds():
            with suppress(twoheads.TwoheadsError):  # no store yet, or one that is down
                return condition(status := self.status(name)) and status

        return wait_for(holds, seconds)

    def rows(self, name="c"):
        return twoheads.results(name, db=self.db)

    def starts(self, seed):
        """The process of each time that a test plug-in began this seed."""
        log = self.folder / f"starts-{seed}"
        return [int(line) for line in log.read_text().split()] if log.exists() else []

    def open_gate(self):
        (self.folder / "gate").touch()
