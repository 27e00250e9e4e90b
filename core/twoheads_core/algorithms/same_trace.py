"""Whether two traces are those of one run, though different versions may have recorded them."""

import re
from bisect import bisect_right
from collections.abc import Sequence

Trace = Sequence[Sequence[float]]
"""Evaluations made and value reached, at each improvement."""

_FINE_SINCE = [0, 3]
"""The first version with a point for each improvement.

Earlier versions noted only the best of each generation or batch, and noted it at its end.
"""


def is_same_trace(first: Trace, first_version: str, second: Trace, second_version: str) -> bool:
    """Whether the traces agree, as far as the versions of twoheads that recorded them can."""
    first_is_coarse = _is_coarse(first_version)
    if first_is_coarse == _is_coarse(second_version):
        return list(map(tuple, first)) == list(map(tuple, second))
    return _is_refined(first, second) if first_is_coarse else _is_refined(second, first)


def _is_coarse(version: str) -> bool:
    return [int(number) for number in re.findall(r"\d+", version)] < _FINE_SINCE


def _is_refined(coarse: Trace, fine: Trace) -> bool:
    """Whether `fine` stands at each value of `coarse` at its evaluation, and goes no further."""
    counts = [evaluations for evaluations, _ in fine]
    reached = 0
    for evaluations, value in coarse:
        reached = bisect_right(counts, evaluations)
        if reached == 0 or fine[reached - 1][1] != value:
            return False
    return reached == len(fine)
