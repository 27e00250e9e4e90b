"""`twoheads solve` on set-packing files, as a whole command, beside HiGHS alone.

The files are those that `setpacking/best_known.csv` lists in the public data, and then random ones
drawn as Delorme's largest are. Those have no published value, so a longer search stands in for it.
"""

import csv
import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

import twoheads
from benchmarks.measure import command, has_public_data, machine, scratch, show
from tests.support.lab import Lab
from tests.support.packings import like_delormes
from tests.support.places import PUBLIC_DATA
from twoheads_core.arrays import group, owners_of
from twoheads_core.catalogue import Catalogue
from twoheads_core.deadline import Deadline
from twoheads_core.ridesharing.bids import MILLION, Bids
from twoheads_core.ridesharing.exact.highs_process import HighsProcess
from twoheads_core.ridesharing.exact.packing import Packing

SECONDS = 5
LONGER_SECONDS = 10
SHAPES = [(2_000, 10_000, 20, 20), (2_000, 2_000, 20, 20), (2_000, 2_000, 20, 1)]
"""Columns, rows, the longest row and the heaviest weight."""
NAMES = ["solve, 1 s", f"solve, {SECONDS} s", f"HiGHS alone, {SECONDS} s"]


def highs_alone(bids: Bids) -> float:
    """Reading the file and starting its process are not counted against it."""
    nobody = np.empty(0, int)
    found = [Packing(nobody, 0, 0)]
    with HighsProcess() as highs:
        highs.solve(bids.take(np.arange(1)), nobody, Deadline(), lambda _: None)
        highs.solve(bids, nobody, Deadline().within(SECONDS), found.append)
    return found[-1].savings / MILLION


def values(lab: Lab, file: Path) -> list[float]:
    solved = []
    for limit in (1, SECONDS):
        done = command(lab, "solve", file, "--time-limit", limit, "--format", "json")
        solved.append(json.loads(done.output)["savings"])
    return [*solved, highs_alone(twoheads.load_case(file).bids)]


def row(name: str, found: list[float], reference: float) -> list[object]:
    return [name, *(f"{value:g} ({value / reference:.1%})" for value in found), f"{reference:g}"]


def published(lab: Lab, known: dict[str, str]) -> list[object]:
    file = PUBLIC_DATA / "setpacking" / known["file"]
    return row(file.stem, values(lab, file), float(known["best_known"]))


def look_alike(lab: Lab, shape: tuple[int, int, int, int]) -> list[object]:
    case = like_delormes(1, *shape)
    found = values(lab, write(lab, case.bids))
    local = Catalogue().parse(f"local(evaluations={10**12})")
    deadline = Deadline().within(LONGER_SECONDS)
    with ThreadPoolExecutor() as pool:
        longer = pool.map(lambda seed: local.run(case, seed, deadline).value, (101, 102))
    return row(case.name, found, max(*longer, *found))


def write(lab: Lab, bids: Bids) -> Path:
    starts, order = group(bids.riders, bids.passengers)
    lines = [[bids.passengers, len(bids)], bids.savings // MILLION]
    for columns in np.split(owners_of(bids.starts)[order] + 1, starts[1:-1]):
        lines.append([len(columns), *columns])
    file = lab.folder / "look_alike.dat"
    file.write_text("\n".join(" ".join(map(str, line)) for line in lines))
    return file


if __name__ == "__main__":
    print(machine(), end="\n\n")
    with scratch() as lab:
        if has_public_data():
            with (PUBLIC_DATA / "setpacking/best_known.csv").open() as listed:
                rows = [published(lab, known) for known in csv.DictReader(listed)]
            show("Delorme's files", ["file", *NAMES, "best known"], rows)
        show(
            f"Look-alikes, against the best of these and two runs of local for {LONGER_SECONDS} s",
            ["columns x rows, longest row, heaviest", *NAMES, "best found"],
            (look_alike(lab, shape) for shape in SHAPES),
        )
