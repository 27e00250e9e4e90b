"""What a table of runs says of its own values: which way is better, and which are infeasible."""

import re

from twoheads_core.notices import notices
from twoheads_core.tabular.sheet import plain_title
from twoheads_core.tabular.text import quote
from twoheads_dashboards.compare.score_grid import Grid

_OF_THE_OBJECTIVE = re.compile("(?i)value|objective|fitness")
"""Its error or its time may be better when lower, whichever way the objective is."""
_TRUTH_FOR_HIGHER = {"maximise": True, "maximize": True, "minimise": False, "minimize": False}
"""By a column's title: what it holds where higher values are better."""
_TRUTHS = {"1": True, "true": True, "t": True, "0": False, "false": False, "f": False}


def check_stated_facts(grid: Grid, measure: str, *, lower_is_better: bool) -> None:
    """Refuse to rank an objective's values the wrong way round, and warn of infeasible ones."""
    if not _OF_THE_OBJECTIVE.search(measure):
        return
    for column in grid.columns:
        title = plain_title(grid.titles[column])
        if title in _TRUTH_FOR_HIGHER:
            _check_direction(grid, column, _TRUTH_FOR_HIGHER[title], lower_is_better)
        elif title == "feasible" and False in (cells := _cells_by_truth(grid, column)):
            notices.warning(
                "%s: infeasible runs are read like any other, and may seem to be the best. "
                "To leave them out, add %s",
                grid.sheet.label,
                grid.where_flag(column, cells[False], "!="),
            )


def _check_direction(
    grid: Grid, column: int, truth_for_higher: bool, lower_is_better: bool
) -> None:
    cells = _cells_by_truth(grid, column)
    says = f"the column {quote(grid.titles[column])} says that"
    if len(cells) > 1:
        maximised = grid.where_flag(column, cells[truth_for_higher])
        minimised = grid.where_flag(column, cells[not truth_for_higher])
        raise grid.refusal(
            f"{says} some cases are maximised and others minimised. Add {maximised}, "
            f"or {minimised} --lower-is-better"
        )
    if lower_is_better and truth_for_higher in cells:
        raise grid.refusal(f"{says} higher values are better; leave out --lower-is-better")
    if not lower_is_better and (not truth_for_higher) in cells:
        raise grid.refusal(f"{says} lower values are better; add --lower-is-better")


def _cells_by_truth(grid: Grid, column: int) -> dict[bool, str]:
    """How the column spells true and false, as far as it has each."""
    return {_TRUTHS[cell.lower()]: cell for cell in grid.values(column) if cell.lower() in _TRUTHS}
