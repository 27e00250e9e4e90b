"""The readings of the paper: their results beside an independent program's, and their cost."""

import statistics
import time
from itertools import combinations, product

import twoheads
from benchmarks.measure import machine, show
from twoheads_core.algorithms.evolution import DE_OPEN_POINTS, OPEN_POINTS
from twoheads_core.catalogue import Catalogue

parse = Catalogue().parse
CASES = [twoheads.load_case(f"builtin:{size}") for size in ("20x20", "30x30", "40x40")]
SPECS = [f"de({strategy})" for strategy in "1234"]
SPECS += [f"sansde({first},{second})" for first, second in combinations("1234", 2)]
SEEDS = 40
INDEPENDENT = [
    ({}, {}, [0.94, 0.84, 0.93, 0.89, 0.80, 0.94, 0.88, 0.84, 0.57, 0.86]),
    (
        {"stored": "clipped", "parent": "redrawn"},
        {"stored": "clipped", "parent": "redrawn"},
        [0.63, 0.85, 0.50, 0.91, 0.90, 0.69, 0.91, 0.91, 0.72, 0.92],
    ),
    (
        {"f_drawn": "run"},
        {"parent": "redrawn"},
        [0.89, 0.65, 0.88, 0.71, 0.94, 0.91, 0.95, 0.95, 0.91, 0.97],
    ),
]
"""A reading of the DEs, a reading of the pairs, and the means of SPECS under them. They are from a
scalar program with its own random numbers, and 40 seeds. Sampling allows about 0.1 either way."""
ROUNDS = 7


def name_of(reading: dict[str, str]) -> str:
    changed = [
        f"{name}={value}"
        for name, value in reading.items()
        if value != DE_OPEN_POINTS[name].default
    ]
    return ", ".join(changed) or "the defaults"


def compare_results(seeds: int = SEEDS) -> None:
    optima = [parse("exact").run(case, 0).value for case in CASES]
    rows = []
    for of_des, of_pairs, theirs in INDEPENDENT:
        ours = []
        for spec in SPECS:
            reading = of_des if spec.startswith("de") else of_pairs
            algorithm = parse(spec, {"streams": "independent", **reading})
            runs = product(zip(CASES, optima, strict=True), range(1, seeds + 1))
            ratios = [algorithm.run(case, seed).value / optimum for (case, optimum), seed in runs]
            ours.append(statistics.mean(ratios))
        name = f"{name_of(of_des)}; {name_of(of_pairs)}"
        rows.append([name, "twoheads", *(f"{mean:.2f}" for mean in ours)])
        rows.append(["", "independent", *(f"{mean:.2f}" for mean in theirs)])
    show("Mean value over the optimum", ["DEs; pairs", "program", *SPECS], rows)


def seconds(spec: str, parameters: dict[str, str], seed: int) -> float:
    algorithm = parse(spec, {"generations": 1_500, **parameters})
    began = time.thread_time()
    algorithm.run(CASES[-1], seed)
    return time.thread_time() - began


def compare_times(rounds: int = ROUNDS) -> None:
    """On 40x40. A cell is the slowest of the 12 readings that share its update and parent."""
    columns = list(product(["de(1)", "sansde(1,3)", "sansde(2,4)"], ["paper", "repair"]))
    worst: dict[str, dict[tuple[str, str], float]] = {}
    for values in product(*(point.choices for point in OPEN_POINTS.values())):
        reading = dict(zip(OPEN_POINTS, values, strict=True))
        row = worst.setdefault(name_of({name: reading[name] for name in ("update", "parent")}), {})
        for spec, encoding in columns:
            default = {"encoding": encoding}
            ratio = statistics.median(
                seconds(spec, default | reading, seed) / seconds(spec, default, seed)
                for seed in range(rounds)
            )
            row[spec, encoding] = max(ratio, row.get((spec, encoding), 0))
    show(
        "Time of a generation over that of the defaults, at worst",
        ["reading", *map(", ".join, columns)],
        [[name, *(f"{ratio:.2f}" for ratio in row.values())] for name, row in worst.items()],
    )


if __name__ == "__main__":
    print(machine(), end="\n\n")
    compare_results()
    compare_times()
