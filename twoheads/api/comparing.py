"""The API for testing anyone's table of scores. It needs no store."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, Literal

from twoheads_core.errors import InputError, check_choice, suggest


def compare(
    table: object,
    *,
    lower_is_better: bool = False,
    control: str | None = None,
    algorithms: Iterable[str] | str | None = None,
    score: str | None = None,
    where: Mapping[str, object] | Iterable[str] | str | None = None,
    transpose: bool = False,
    skip_incomplete: bool = False,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
) -> dict[str, Any]:
    """Run the tests across cases on any table of algorithms' scores.

    Args:
        table: The path of a CSV, .xlsx, Markdown or LaTeX file; a pandas or Polars DataFrame; a
            dict of columns; or a list of records. In memory, the cases need no names.
        lower_is_better: For costs, errors or ranks.
        control: An algorithm's name. Only the pairs that hold it are tested and corrected for.
        algorithms: Only these are rivals: a list, or one text such as "A,B,C".
        score: The column, or the kind of row, that holds the score.
        where: Only these rows: `{"dim": 30}`, `{"dim": [30, 50]}`, or texts such as "case!=F2".
        transpose: The algorithms are in the rows, and the cases in the columns.
        skip_incomplete: Leave out the cases that lack a score. A notice names them.
        decimal: The decimal mark, where the table leaves open what 1,234 is.
        encoding: The charset of a text file that is not UTF-8 or UTF-16, such as "cp1251".

    Returns:
        The JSON of `twoheads compare` as a dict. `algorithms`, `cases` and `measure` say what was
        read. The results are `verdict`, `mean_ranks`, `test`, `friedman`,
        `friedman_tie_corrected`, `iman_davenport`, `critical_difference` and `wilcoxon`.

    Raises:
        InputError: The table cannot be read, or can be read in two ways; a score is missing or is
            no number; or the control is not among the algorithms. The message names the flag
            that settles it, whose twin here has the same name.
    """
    from twoheads_core.tabular.decoding import check_charset
    from twoheads_dashboards.analysis.score_table import analyse_table
    from twoheads_dashboards.compare.score_reading import read_scores
    from twoheads_dashboards.compare.table_choices import Choices, as_texts, conditions
    from twoheads_dashboards.text.comparison import comparison_record

    if decimal is not None:
        check_choice("decimal mark", decimal, ["point", "comma"])
    if encoding is not None:
        check_charset(encoding)
    choices = Choices(
        algorithms=as_texts(algorithms),
        score=None if score is None else str(score),
        where=conditions(where),
        transpose=transpose,
        skip_incomplete=skip_incomplete,
        decimal=decimal,
        encoding=encoding,
        lower_is_better=lower_is_better,
    )
    names, scores, measure = read_scores(table, choices)
    if control is not None and control not in names:
        file = f"{os.fspath(table)}: " if isinstance(table, str | os.PathLike) else ""
        raise InputError(f"{file}there is no algorithm {control!r}; {suggest(str(control), names)}")
    analysis = analyse_table(names, scores, lower_is_better=lower_is_better, control=control)
    return comparison_record(analysis, measure)
