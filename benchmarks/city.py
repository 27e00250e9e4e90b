"""`twoheads solve` on Melbourne, as a whole command, beside HiGHS on the whole model.

Name any of `hours`, `day` and `highs` to run only those parts.
"""

import json
import sys
import time
from itertools import product

import numpy as np

import twoheads
from benchmarks.measure import MELBOURNE, command, has_public_data, machine, scratch, show
from tests.support.lab import Lab
from twoheads_core.deadline import Deadline
from twoheads_core.ridesharing.exact.highs_process import HighsProcess
from twoheads_core.ridesharing.exact.packing import Packing

HOURS = (7, 9, 12, 15)
HIGHS_SECONDS = 60


def window(hour: int) -> tuple[str, str]:
    return f"{hour:02d}:00", f"{hour + 1:02d}:00"


def solve(lab: Lab, hour: int | None, limit: int | None) -> list[object]:
    flags: list[object] = ["--format", "json"]
    if hour is not None:
        start, end = window(hour)
        flags += ["--from", start, "--to", end]
    if limit is not None:
        flags += ["--time-limit", limit]
    done = command(lab, "solve", MELBOURNE, *flags, memory=True)
    answer = json.loads(done.output)
    gap = "proved" if answer["optimal"] else f"{answer['bound'] / answer['savings'] - 1:.3%}"
    name = "the whole day" if hour is None else " to ".join(window(hour))
    return [
        name,
        f"{answer['bids']:,}",
        "none" if limit is None else str(limit),
        f"{answer['savings']:,.3f}",
        gap,
        round(done.seconds, 1),
        round(done.megabytes),
    ]


def whole_model(hour: int) -> list[object]:
    """Reading the file and making the bids are not counted."""
    start, end = window(hour)
    bids = twoheads.load_case(MELBOURNE, start=start, end=end, bids_per_driver=0).bids
    found = [Packing(np.empty(0, int), 0, bids.ceiling())]
    began = time.perf_counter()
    with HighsProcess() as highs:
        highs.solve(bids, found[0].winners, Deadline().within(HIGHS_SECONDS), found.append)
    return [
        f"{start} to {end}",
        f"{found[-1].savings / 1e6:,.3f}",
        found[-1].optimal,
        round(time.perf_counter() - began, 1),
    ]


if __name__ == "__main__" and has_public_data():
    print(machine(), end="\n\n")
    parts = sys.argv[1:] or ["hours", "day", "highs"]
    work: list[tuple[int | None, int | None]] = []
    if "hours" in parts:
        work += product(HOURS, (3, None))
    if "day" in parts:
        work += [(None, 30), (None, 45), (None, None)]
    if work:
        names = ["window", "bids", "limit", "savings", "bound above", "seconds", "MB"]
        with scratch() as lab:
            show("twoheads solve", names, (solve(lab, *each) for each in work))
    if "highs" in parts:
        show(
            f"HiGHS on the whole model, for {HIGHS_SECONDS} s at most",
            ["window", "savings", "proved", "seconds"],
            map(whole_model, HOURS),
        )
