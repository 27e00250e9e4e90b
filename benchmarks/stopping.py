"""What `stop_at_error=1e-8` saves `lshade` on BBOB, in evaluations and in processor time."""

import time
from itertools import product

from benchmarks.measure import machine, show
from twoheads_core.catalogue import Catalogue

SIZES = (10, 30)
FUNCTIONS = range(1, 25)
SEEDS = range(1, 4)
SPECS = ("lshade(streams=independent)", "lshade(streams=independent,stop_at_error=1e-8)")


def measure(size: int) -> list[object]:
    """A row of the table. The two algorithms take turns, so that they meet the same machine."""
    catalogue = Catalogue()
    make = catalogue.kinds["bbob"].make
    assert make
    seconds = [0.0, 0.0]
    evaluations = [0, 0]
    stopped = 0
    for function, seed in product(FUNCTIONS, SEEDS):
        case = make({"function": function, "size": size, "instance": 1}).renamed("case")
        made = []
        for which, spec in enumerate(SPECS):
            began = time.process_time()
            made.append(catalogue.parse(spec).run(case, seed).evaluations)
            seconds[which] += time.process_time() - began
            evaluations[which] += made[-1]
        stopped += made[1] < made[0]
    savings = [f"{1 - less / whole:.0%}" for whole, less in (evaluations, seconds)]
    return [size, f"{stopped} of {len(FUNCTIONS) * len(SEEDS)}", *savings]


def main() -> None:
    print(machine(), end="\n\n")
    names = ["Variables", "Runs that stop", "Evaluations saved", "Time saved"]
    show("lshade on BBOB, with stop_at_error=1e-8", names, map(measure, SIZES))


if __name__ == "__main__":
    main()
