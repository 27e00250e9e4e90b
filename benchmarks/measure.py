"""Timing whole commands, and printing what came out."""

import os
import platform
import re
import subprocess
import tempfile
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from tests.support.lab import COMMAND, Lab
from tests.support.places import PUBLIC_DATA
from twoheads_core.cpu import cores, cpu_path
from twoheads_dashboards.text.table_formats import Column, Table, render

MELBOURNE = PUBLIC_DATA / "melbourne" / "Ridesharing_S_1.csv"


@dataclass(frozen=True)
class Measured:
    seconds: float
    megabytes: float
    """The peak of the resident memory of the command and its children together."""
    output: str


def command(lab: Lab, *words: object, memory: bool = False) -> Measured:
    with tempfile.TemporaryFile("w+") as output:
        began = time.perf_counter()
        peak = 0
        process = psutil.Popen(
            [COMMAND, *map(str, words)],
            cwd=lab.folder,
            env=os.environ | lab.env,
            stdout=output,
            stderr=subprocess.DEVNULL,
        )
        while memory and process.poll() is None:
            with suppress(psutil.Error):
                peak = max(
                    peak, sum(p.memory_info().rss for p in (process, *process.children(True)))
                )
            time.sleep(0.05)
        if os.waitpid(process.pid, 0)[1] if process.returncode is None else process.returncode:
            raise SystemExit(f"twoheads {words} failed")
        seconds = time.perf_counter() - began
        output.seek(0)
        return Measured(seconds, peak / 1e6, output.read())


@contextmanager
def scratch() -> Iterator[Lab]:
    with tempfile.TemporaryDirectory() as folder, Lab(Path(folder)) as lab:
        yield lab


def machine() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    name = model[1] if model else platform.processor()
    return f"{name}, {cores()} cores, {cpu_path()}, Python {platform.python_version()}"


def show(title: str, names: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(
        render([Table([Column(name) for name in names], list(rows), title)], "markdown"),
        end="\n\n",
        flush=True,
    )


def has_public_data() -> bool:
    if not PUBLIC_DATA.is_dir():
        print("Skipping what needs the public data sets; set PUBLIC_DATA.\n")
    return PUBLIC_DATA.is_dir()
