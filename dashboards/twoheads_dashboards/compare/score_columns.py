"""The name and the measure in each heading of a wide table, and the choice of one measure."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from twoheads_core.tabular.text import quote
from twoheads_dashboards.compare.score_grid import Grid
from twoheads_dashboards.compare.score_labels import (
    column_holds,
    is_algorithm_name,
    is_setting,
    mostly,
)
from twoheads_dashboards.compare.score_measures import (
    Measured,
    choose_measure,
    is_measure,
    named_by,
    offers,
    part_titles,
    role_of,
    usual_score,
)
from twoheads_dashboards.compare.table_choices import Choices, algorithms_flag, flag

_NOTE = re.compile(r"[(\[]|$|.*\b(19|20)\d\d\b|.*et al")


class ScoreColumns(NamedTuple):
    """The columns that hold the score, each with its name; and what they call the score."""

    names: dict[int, str]
    measure: str


def part_headings(grid: Grid, columns: Sequence[int], score: str | None) -> dict[int, Measured]:
    """Each column's name and measure, from one row of headings or from several."""
    levels = list(zip(*(grid.headings[column] for column in columns), strict=False))
    levels = [level for level in levels if any(level)]
    if len(levels) < 2:
        titles = [grid.titles[column] for column in columns]
        return dict(zip(columns, part_titles(titles, score), strict=True))
    measures = _level_of_measures(levels, score)
    if measures is None:
        measures = ("",) * len(columns)
    else:
        # With three rows, as D=10 over Ant over Mean, two of them make the measure.
        extra = [one for one in levels if one is not measures and _qualifies(one)][
            : len(levels) - 2
        ]
        parts = [one for one in levels if one is measures or one in extra]
        levels = [one for one in levels if not any(one is part for part in parts)]
        measures = tuple(_joined(parts))
    # A heading over several algorithms, such as "Baselines", is no part of their names.
    lowest = [next(filter(None, parts[::-1]), "") for parts in zip(*levels, strict=True)]
    names = lowest if _are_distinct(list(zip(lowest, measures, strict=True))) else _joined(levels)
    # Under the names may be their units or their sources.
    if _are_distinct(levels[0]) and all(levels[0]) and mostly(_NOTE.match, levels[-1]):
        names = list(levels[0])
    parted = (
        Measured(name or measure, measure if name else "")
        for name, measure in zip(names, measures, strict=True)
    )
    return dict(zip(columns, parted, strict=True))


def _qualifies(level: Sequence[str]) -> bool:
    titles = set(filter(None, level))
    return len(titles) > 1 and (mostly(is_setting, titles) or mostly(is_measure, titles))


def _are_distinct(items: Sequence[object]) -> bool:
    return len(set(items)) == len(items)


def _joined(levels: Sequence[Sequence[str]]) -> list[str]:
    return [" ".join(dict.fromkeys(filter(None, parts))) for parts in zip(*levels, strict=True)]


def _level_of_measures(
    levels: Sequence[tuple[str, ...]], score: str | None
) -> tuple[str, ...] | None:
    """The row of headings that names measures, or settings that stand in their place."""
    titles = [list(filter(None, level)) for level in levels]
    for test in (
        lambda names: named_by(score, names),
        lambda names: mostly(is_measure, names),
        lambda names: mostly(is_setting, names),
    ):
        for level, names in zip(levels[::-1], titles[::-1], strict=True):
            if test(names):
                return level
    if _are_distinct(titles[-1]) or _are_distinct(titles[0]):
        return None
    return levels[0] if mostly(is_algorithm_name, titles[-1]) else levels[-1]


def choose_columns(
    grid: Grid, parted: Mapping[int, Measured], score: str | None, choices: Choices
) -> ScoreColumns:
    """Of the columns of each name, the one that holds the score."""
    families: dict[str, list[str]] = defaultdict(list)
    for name, measure in parted.values():
        families[name].append(measure)
    # An exact solver may have one column, where the others have their best and their mean.
    measured = [measures for measures in families.values() if any(measures)]
    measures = list(dict.fromkeys(measure for family in measured for measure in family))
    chosen = [""]
    if measures and score is None and not usual_score(measures):
        likeliest = offers(measures)[0]
        _check_all_have(grid, families, [likeliest], choices)
    if measures or score is not None:
        advice = _crossed_advice(parted)
        chosen = choose_measure(measures, score, grid.sheet.label, "columns", advice)
    _check_all_have(grid, families, chosen, choices)
    best = {name: next((one for one in chosen if one in own), "") for name, own in families.items()}
    names = {column: name for column, (name, measure) in parted.items() if measure == best[name]}
    _check_names(grid, names, choices)
    if score is None and not choices.algorithms and _differ_only_by_spread(grid, parted, names):
        names = {column: grid.titles[column] for column in names}
    return ScoreColumns(names, chosen[0])


def _crossed_advice(parted: Mapping[int, Measured]) -> str:
    """Where neither row of headings is known for measures, the other may be the one."""
    if any(role_of(measure) for _, measure in parted.values()):
        return ""
    first = next(iter(parted.values())).name
    return f"\nIf those are the algorithms, add {flag('score', first)}"


def _check_all_have(
    grid: Grid, families: Mapping[str, list[str]], chosen: Sequence[str], choices: Choices
) -> None:
    """Refuse a table in which some name has none of the chosen measures."""
    lacking = [name for name, own in families.items() if any(own) and not set(own) & set(chosen)]
    if not lacking:
        return
    faults = grid.sheet.faults()
    faults.add(grid.line, f"{quote(lacking[0])} has no column {quote(chosen[0] or lacking[0])}")
    stand_ins = [offers(families[name])[0] for name in lacking]
    having = [name for name in families if name not in lacking]
    may_leave_out = len(having) > 1 and not choices.transpose
    if not may_leave_out or all(role_of(measure) != "spread" for measure in stand_ins):
        measures = ",".join(dict.fromkeys(filter(None, [*chosen, *stand_ins])))
        faults.hint(f"To use another measure for it, add {flag('score', measures)}")
    if may_leave_out:
        score = f" {flag('score', chosen[0])}" if chosen[0] and not choices.score else ""
        faults.hint(f"To leave it out, add {algorithms_flag(having)}{score}")
    raise faults.error()


def _check_names(grid: Grid, names: Mapping[int, str], choices: Choices) -> None:
    faults = grid.sheet.faults()
    times = Counter(names.values())
    usable: dict[str, str] = {}
    for column, name in names.items():
        if not name:
            faults.add(grid.line, "a column has no name")
        elif times[name] > 1:
            faults.add(grid.line, f"two columns are named {quote(name)}")
            usable.setdefault(name, f"#{column + 1}")
        else:
            usable[name] = name
    if not choices.transpose:
        example = algorithms_flag(usable.values() or [f"#{column + 1}" for column in names])
        faults.hint(f"Choose columns by name or by number, as in {example}")
    faults.check()


def _differ_only_by_spread(
    grid: Grid, parted: Mapping[int, Measured], names: Mapping[int, str]
) -> bool:
    """Whether one row of headings has only `GA mean` and `GA SD`, and the like.

    Released versions named such an algorithm by its whole title, and programs look it up by that.
    """
    others = [grid.titles[column] for column in parted if column not in names]
    is_one_row = all(len(grid.headings[column]) == 1 for column in parted)
    return is_one_row and all(column_holds(title) == "spread" for title in others)
