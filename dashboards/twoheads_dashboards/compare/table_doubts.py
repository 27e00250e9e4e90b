"""Signs that a wide table means something else than it is read for."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import takewhile

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_core.notices import notices
from twoheads_core.tabular.text import quote
from twoheads_dashboards.compare.describing_columns import (
    ROWS_LOOKED_AT,
    are_whole,
    first_numbers,
    sums_up,
)
from twoheads_dashboards.compare.score_grid import Grid
from twoheads_dashboards.compare.score_labels import (
    is_algorithm_name,
    is_case_name,
    may_be_summary,
    mostly,
    stem,
)
from twoheads_dashboards.compare.score_measures import is_measure, partings
from twoheads_dashboards.compare.table_choices import algorithms_flag, flag

_WORD = re.compile(r"[^\W\d]|\d{3,}$|\d+(k|K|M|e\d)$")
"""A word, or a budget. A small number more often tells variants or sizes apart."""
_OF_THE_CASE = re.compile(
    r"(?i)(\b|_)(opt|[oó][pt]?tim(al|um|o|a)|known|bound|bks|target|ref|reference|true)(\b|_)"
)
_OF_THE_OTHERS = re.compile(r"(?i)[Δ∆]|(gain|delta|p.(wert|val(or|eur)))\W*$")


def warn_of_odd_columns(grid: Grid, names: Mapping[int, str]) -> None:
    """Warn of columns that are read as algorithms, but do not look like the others."""
    titles = list(names.values())
    table = first_numbers(grid, list(names))
    odd = [
        name for n, name in enumerate(titles) if _is_odd_title(name) or _has_odd_numbers(table, n)
    ]
    if (
        len(titles) > 3
        and not is_algorithm_name(titles[-1])
        and sums_up(table[:, -1], table[:, :-1])
    ):
        odd.append(titles[-1])
    # pandas saves a repeated title as Zeit, Zeit.1 and Zeit.2.
    repeated = [name for name in titles if f"{name}.1" in titles]
    odd += [name for name in titles if re.sub(r"\.\d+$", "", name) in repeated]
    odd = list(dict.fromkeys(_may_describe_cases(titles, table) + odd))
    if odd:
        others = [name for name in titles if name not in odd]
        notices.warning(
            "%s: read as algorithms, but perhaps none: %s. Name the rivals, as in %s",
            grid.sheet.label,
            ", ".join(map(quote, odd)),
            algorithms_flag(others if len(others) > 1 else titles),
        )
    if words := _shared_words(titles):
        message = "%s: each column is read as an algorithm. If its title holds a measure, add %s"
        notices.warning(message, grid.sheet.label, _score_flags(words))


def _may_describe_cases(titles: Sequence[str], table: Floats) -> list[str]:
    """The first columns, if they are titled by a letter, or are reached but never beaten."""
    if len(titles) < 3:
        return []
    letters = list(takewhile(lambda title: re.fullmatch(r"[^\W\d]\*?", title), titles))
    if 0 < len(letters) < len(titles) - 1:
        return letters
    table = table[~np.isnan(table).any(axis=1)]
    first, others = table[:, :1], table[:, 1:]
    is_bound = (first <= others).all() or (first >= others).all()
    is_reached = ((first == others) & (first != 0)).any()
    return [titles[0]] if is_bound and is_reached and not is_algorithm_name(titles[0]) else []


def warn_of_odd_rows(grid: Grid, label: int, columns: Sequence[int]) -> None:
    """Warn of rows that are read as cases, but may be checkpoints, measures or summaries."""
    labels = grid.values(label)
    table = grid.sheet.label
    numbered = list(takewhile(lambda one: stem(one) == stem(labels[0]), labels))
    last = labels[len(numbered) :]
    if not (len(numbered) > 2 * len(last) and all(stem(one) == one for one in last)):
        last = []
    odd = list(dict.fromkeys(last + _may_sum_up(grid, label, columns)))
    words = _shared_words(labels[:ROWS_LOOKED_AT])
    if grid.holds[label] == "checkpoint" and len(labels) > 1:
        message = "%s: each checkpoint is read as a case. To compare only the last, add %s"
        notices.warning(message, table, grid.where_flag(label, labels[-1]))
    elif odd:
        flags = " ".join(grid.where_flag(label, one, "!=") for one in odd)
        message = "%s: read as cases, but perhaps none: %s. To leave them out, add %s"
        notices.warning(message, table, ", ".join(map(quote, odd)), flags)
    elif any(6 * sum(one.endswith(word) for one in labels) >= len(labels) for word in words):
        message = "%s: each row is read as a case. If its label holds a measure, add %s"
        notices.warning(message, table, _score_flags(words))


def _may_sum_up(grid: Grid, label: int, columns: Sequence[int]) -> list[str]:
    """The labels of the first and last rows, if they hold the others' mean, ranks or wins."""
    table = first_numbers(grid, columns)
    count = len(columns)
    if not 3 < len(table) == len(grid.rows):
        return []
    sums = table.sum(axis=1)
    are_ranks = np.isclose(sums, count * (count + 1) / 2, rtol=0.02) & (table.min(axis=1) >= 1)
    # Wins sum to the number of cases, but for ties.
    are_wins = (table == table.round()).all(axis=1) & (abs(sums - len(table)) <= len(table) / 2)
    odd = []
    for n in 0, -2, -1:
        is_mean = np.allclose(table[n], np.delete(table, n, axis=0).mean(axis=0), rtol=2e-3, atol=0)
        is_mean &= bool((np.ptp(table, axis=0) > abs(table[n]) / 10).all())
        is_tally = any(kind[n] and kind.sum() == 1 for kind in (are_ranks, are_wins))
        if is_mean or is_tally:
            odd.append(grid.rows[n].cell(label))
    return [one for one in odd if stem(one) == one]


def _is_odd_title(name: str) -> bool:
    if _OF_THE_OTHERS.match(name):
        return True
    is_word = len(name) > 2
    return is_word and (is_measure(name) or may_be_summary(name) or bool(_OF_THE_CASE.search(name)))


def _has_odd_numbers(table: Floats, column: int) -> bool:
    """Whether a column is constant; or whole, and the others are not; or far from them."""
    table = table[~np.isnan(table).any(axis=1)]
    own = table[:, column]
    others = np.delete(table, column, axis=1)
    if others.shape[1] < 2 or len(own) < 2:
        return False
    if not np.ptp(own) and np.ptp(others, axis=0).any():
        return True
    # An error in the millions is whole too.
    is_size = are_whole(own) and np.median(abs(own)) <= 1e5
    if is_size and sum(not are_whole(other) for other in others.T) > 1:
        return True
    # Columns that describe come first, so the last ones show what scores are like.
    last = others[:, -3:]
    centre = np.median(last, axis=1)
    usual_distance = np.sort(abs(last - centre[:, None]), axis=1)[:, 1]
    is_far = abs(own - centre) > np.maximum(10 * usual_distance, abs(centre) / 2)
    # A poor algorithm is far from the others too, but its scores rise and fall with theirs.
    follows = np.mean(np.sign(np.diff(own)) == np.sign(np.diff(centre))) > 0.8
    return bool(is_far.mean() > 0.7 and (is_size or not follows))


def _shared_words(titles: Sequence[str]) -> list[str]:
    """A word from each end that may be a measure, where titles are as A NMI, A ARI and B NMI."""
    found = []
    for has_name in str.startswith, str.endswith:
        parted = [one for title in titles for one in partings(title) if has_name(title, one.name)]
        if has_name is str.endswith:  # in GA_1 and GA_2, the GA is no measure
            parted = [one for one in parted if _WORD.match(one.name)]
        names = Counter(name for name, _ in parted)
        words = Counter(word for name, word in parted if names[name] > 1 and _WORD.match(word))
        found += [word for word, times in words.items() if times > 1][:1]
    return list(filter(is_measure, found)) or found


def _score_flags(words: Sequence[str]) -> str:
    return " or ".join(flag("score", word) for word in words)


def check_orientation(grid: Grid, names: Mapping[int, str], label: int) -> None:
    """Refuse a table whose algorithms are plainly in its rows, and warn if they may be."""
    titles = list(names.values())
    rows = list(filter(None, grid.values(label)))
    is_titled = grid.holds[label] == "algorithm"
    if not rows or (grid.is_numeric(label) and not is_titled):
        return
    if mostly(is_case_name, rows) or mostly(is_algorithm_name, titles):
        return
    only_titles_are_numbered = len(set(map(stem, titles))) == 1 and len(set(map(stem, rows))) > 1
    varies_by_column = _varies_more_by_column(first_numbers(grid, list(names)))
    signs = sum(
        [
            only_titles_are_numbered and len(titles) > 2,
            len(titles) > len(grid.rows) > 1,
            varies_by_column,
            any(map(is_algorithm_name, rows)),
        ]
    )
    # Papers also put "Algorithm" in the corner as the title of the row that it starts.
    has_algorithms = is_titled and (mostly(is_algorithm_name, rows) or signs > 2)
    if mostly(is_case_name, titles) or has_algorithms:
        raise grid.refusal(
            f"the algorithms seem to be in the rows, as {quote(rows[0])} is. If so, add --transpose"
            f"\nIf they are the columns, add {algorithms_flag(titles)}"
        )
    is_denied = grid.holds[label] == "case" and signs < 2 and not varies_by_column
    if is_titled or (signs and not is_denied):
        notices.warning(
            "%s: the columns are read as the algorithms. If the rows are, add --transpose",
            grid.sheet.label,
        )


def _varies_more_by_column(table: Floats) -> bool:
    """Cases mostly differ far more in their scores than algorithms do."""
    table = table[~np.isnan(table).any(axis=1)]
    if min(table.shape) < 2 or not np.ptp(table.sum(axis=1)):  # ranks have one sum in every row
        return False
    sizes = np.log10(abs(table) + 1e-8)
    return bool(sizes.mean(axis=0).var() > 10 * sizes.mean(axis=1).var())
