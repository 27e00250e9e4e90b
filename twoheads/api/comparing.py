"""The API for testing anyone's table of scores. It needs no store."""

import os
from pathlib import Path
from typing import Any

from twoheads_core.errors import InputError, suggest


def compare(
    table: object, *, lower_is_better: bool = False, control: str | None = None
) -> dict[str, Any]:
    """Run the tests across cases on any table with a row a case and a column an algorithm.

    Args:
        table: The path of a CSV file or a workbook, a pandas or Polars DataFrame, a dict of
            columns, or a list of records. In memory, the cases need no names; one column of text,
            or a first column with a heading such as "case" or "function", is taken for them.
        lower_is_better: For costs, errors or ranks.
        control: An algorithm's name. Only the pairs that hold it are tested and corrected for.

    Returns:
        The JSON of `twoheads compare` as a dict: `verdict`, `mean_ranks`, `test`, `friedman`,
        `friedman_tie_corrected`, `iman_davenport`, `critical_difference` and `wilcoxon`.

    Raises:
        InputError: The table cannot be read, a score is missing or is no number, or the control
            is not among the algorithms.
    """
    from twoheads_dashboards.analysis.score_table import analyse_table
    from twoheads_dashboards.compare.score_files import read_scores
    from twoheads_dashboards.compare.score_frames import scores_in_columns
    from twoheads_dashboards.text.comparison import comparison_record

    if isinstance(table, str | os.PathLike):
        names, scores = read_scores(Path(table))
        where = f"{Path(table)}: "
    else:
        names, scores = scores_in_columns(table)
        where = ""
    if control is not None and control not in names:
        raise InputError(
            f"{where}there is no algorithm {control!r}; {suggest(str(control), names)}"
        )
    analysis = analyse_table(names, scores, lower_is_better=lower_is_better, control=control)
    return comparison_record(analysis)
