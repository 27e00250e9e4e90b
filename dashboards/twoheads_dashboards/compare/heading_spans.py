"""Rows of titles, with each title put over the columns that it speaks of."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise, takewhile

from twoheads_dashboards.compare.score_labels import LABELS, column_holds, may_be_size

Heading = tuple[str, ...]
"""A column's title in each row of headings, from the top. One that spans columns is in each."""


def column_headings(
    rows: Sequence[list[str]], scored: Sequence[int], width: int, *, is_pasted: bool
) -> list[Heading]:
    """Each column's heading, with every title put over all the columns that it spans."""
    *upper, lowest = rows
    upper = list(map(_less_pandas_names, upper))
    corner: list[str] = []
    if upper and len(lowest) <= scored[0] and not is_pasted:
        corner, lowest = lowest, upper.pop()
    lowest = _shifted(lowest, scored, width, is_pasted=is_pasted)
    width = max(len(cells) for cells in (*upper, lowest))
    levels = [[*lowest, *[""] * (width - len(lowest))]]
    for cells in upper[::-1]:
        levels.insert(0, _spanned(cells, levels[0], scored[0], is_pasted=is_pasted))
    for column, title in enumerate(corner):
        levels[-1][column] = title
    return list(zip(*levels, strict=True))


def _less_pandas_names(titles: list[str]) -> list[str]:
    """Titles less those that pandas makes up for a merged cell: `Unnamed: 2`, or `GA.1`."""

    def is_made_up(title: str) -> bool:
        repeat = re.fullmatch(r"(.+)\.\d+", title)
        is_repeat = repeat is not None and repeat[1] in titles
        return title.startswith("Unnamed: ") or (is_repeat and all(titles[1:]))

    return ["" if is_made_up(title) else title for title in titles]


def _shifted(titles: list[str], scored: Sequence[int], width: int, *, is_pasted: bool) -> list[str]:
    """Titles over their columns, where the labels of rows have no titles and leave no gap.

    So it is in text from a PDF, and in what R's `write.table` saves.
    """
    missing = [""] * (width - len(titles))
    if len(titles) == len(scored) and titles[0] and column_holds(titles[0]) not in LABELS:
        return [*missing, *titles]
    labels = len(titles) - len(scored)
    return [*titles[:labels], *missing, *titles[labels:]] if is_pasted and labels > 0 else titles


def _spanned(titles: list[str], below: Sequence[str], first: int, *, is_pasted: bool) -> list[str]:
    """A row of titles, each repeated over its group of the titles below it."""
    # A group starts wherever the first title that repeats, such as Mean, comes round.
    times = Counter(filter(None, below))
    start = next((n for n in range(1, len(below)) if times[below[n]] > 1), 0)
    starts = [n for n in range(start, len(below)) if below[n] == below[start]] if start else []
    groups = list(pairwise([*starts, len(below)]))
    spanned = [*titles, *[""] * (len(below) - len(titles))]
    names = [title for title in titles[start:] if title]
    if is_pasted and len(titles) >= len(groups) > 0:  # with no gaps, the last titles are the names
        labels = list(takewhile(lambda title: column_holds(title) or may_be_size(title), titles))
        if len(titles) - max(len(labels), 1) <= len(groups):
            names = titles[-len(groups) :]
            spanned = [*titles[: -len(groups)], *[""] * len(below)][: len(below)]
    # A title may stand anywhere over its group, as a centred one does.
    if groups and len(names) == len(groups):
        for name, (left, right) in zip(names, groups, strict=True):
            spanned[left:right] = [name] * (right - left)
        return spanned
    for column in range(first + 1, len(below)):
        if not spanned[column] and below[column]:
            spanned[column] = spanned[column - 1]
    return spanned
