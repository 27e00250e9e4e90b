"""The runs of examples/paper.toml with no queue and no store: what the platform is held against."""

from functools import cache
from multiprocessing import Pool

import twoheads
from twoheads_core.algorithms.result import Result
from twoheads_core.catalogue import Catalogue
from twoheads_core.cpu import cores
from twoheads_core.ridesharing.readers.sources import BUILTIN

SPECS = ("de(*,streams=independent)", "sansde(*,*,streams=independent)")
ALGORITHMS = [each for text in SPECS for each in Catalogue().expand(text, {})]
load = cache(twoheads.load_case)


def one_run(case: str, algorithm: int, seed: int) -> Result:
    return ALGORITHMS[algorithm].run(load(f"builtin:{case}"), seed)


if __name__ == "__main__":
    with Pool(cores()) as pool:
        grid = [
            (case, n, seed)
            for case in BUILTIN
            for n in range(len(ALGORITHMS))
            for seed in range(1, 31)
        ]
        print(
            sum(round(result.value * 1e6) for result in pool.starmap(one_run, grid, chunksize=10))
        )
