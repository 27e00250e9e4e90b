"""Finding the table of scores in a file: delimited text, a workbook, Markdown or LaTeX."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, pairwise
from pathlib import Path

from twoheads_core.errors import InputError, suggest
from twoheads_core.tabular.sheet import Row, Sheet, is_spreadsheet, text_sheet, workbook_sheets
from twoheads_core.tabular.text import TextFile, quote, read_bytes
from twoheads_dashboards.compare.markup_tables import markup_tables
from twoheads_dashboards.compare.pasted_rows import mend_pasted
from twoheads_dashboards.compare.score_headings import (
    find_headings,
    later_headings,
    width_of_scores,
)
from twoheads_dashboards.compare.table_choices import Choices, flag

MAX_ROWS = 200_000
MAX_CELLS = 2_000_000
_MAX_MARKUP_CHARACTERS = 5_000_000
_MOST_OFFERED = 20
_MOST_PARTS = 100


def find_table(path: Path, choices: Choices) -> tuple[Sheet, Choices]:
    """The table that is meant, and the choices less the one that picked it."""
    data = read_bytes(path)
    if is_spreadsheet(data):
        sheet, choices = _pick_sheet(workbook_sheets(path, data, MAX_ROWS), choices)
        return _pick_table(_parts(sheet, choices), choices)
    file = TextFile.of(path, data, choices.encoding)
    tables = markup_tables(file.read()) if len(data) <= _MAX_MARKUP_CHARACTERS else []
    if tables:
        sheets = [Sheet(path, rows.__iter__, "|") for rows in tables]
        return _pick_table([part for sheet in sheets for part in _parts(sheet, choices)], choices)
    sheet = text_sheet(file)
    rows = [row for row in _rows_within_limits(sheet) if not row.cells[0].startswith("```")]
    if sheet.delimiter == " ":
        rows = mend_pasted(rows)
    return _pick_table(_parts(_with_rows(sheet, rows), choices), choices)


def _with_rows(sheet: Sheet, rows: list[Row]) -> Sheet:
    return replace(sheet, rows=rows.__iter__)


def _parts(sheet: Sheet, choices: Choices) -> list[Sheet]:
    """The tables that stand one under another in a sheet, each with algorithms of its own."""
    try:
        starts = [row.line for row in later_headings(sheet, find_headings(sheet, choices))]
    except InputError:  # it will be raised again, if this is the table that is meant
        return [sheet]
    if not starts or len(starts) > _MOST_PARTS:
        return [sheet]
    return [
        _with_rows(sheet, [row for row in sheet.rows() if top <= row.line < bottom])
        for top, bottom in pairwise([0, *starts, math.inf])
    ]


def _rows_within_limits(sheet: Sheet) -> list[Row]:
    rows = []
    cells = 0
    for row in islice(sheet.rows(), MAX_ROWS + 2):
        rows.append(row)
        cells += len(row.cells)
        if len(rows) > MAX_ROWS + 1 or cells - len(rows[0].cells) > MAX_CELLS:
            limit = f"{MAX_ROWS:,} rows or {MAX_CELLS:,} cells"
            raise InputError(f"{sheet.label}: more than the limit of {limit}")
    return rows


def _take(
    choices: Choices, word: str, names: Sequence[str], tables: Sequence[Sheet]
) -> tuple[int | None, Choices]:
    """Which of the names of several tables `--where WORD=NAME` picks; and the other choices."""
    condition = next((one for one in choices.where if one.column.casefold() == word), None)
    if not condition or len(tables) < 2:
        return None, choices
    picked = [n for n, name in enumerate(names) if condition.allows(name)]
    if len(picked) != 1:
        advice = suggest(",".join(condition.wanted), names)
        raise InputError(f"{tables[0].path}: --where must pick one {word}; {advice}")
    return picked[0], replace(choices, where=[one for one in choices.where if one is not condition])


def _pick_sheet(sheets: Sequence[Sheet], choices: Choices) -> tuple[Sheet, Choices]:
    picked, choices = _take(choices, "sheet", [sheet.name for sheet in sheets], sheets)
    if picked is not None:
        sheet = sheets[picked]
    else:
        sheet = next((sheet for sheet in sheets if width_of_scores(sheet.head) > 1), sheets[0])
        for other in sheets:
            if other is not sheet:
                other.note_unread(f"to read it instead, add {flag('where', f'sheet={other.name}')}")
    return sheet, choices


def _pick_table(tables: Sequence[Sheet], choices: Choices) -> tuple[Sheet, Choices]:
    """The one table of numbers among these, or that of `--where table=N`."""
    scored = [table for table in tables if width_of_scores(table.head) > 1] or tables[:1]
    numbers = [str(n + 1) for n in range(len(scored))]
    may_join = all(
        table.head[:1] and table.head[0].cells == scored[0].head[0].cells for table in scored
    )
    picked, choices = _take(choices, "table", numbers + ["each"] * may_join, scored)
    if picked is None and len(scored) > 1:
        raise _several_tables(scored, may_join=may_join)
    table = _joined(scored) if picked == len(scored) else scored[picked or 0]
    _rows_within_limits(table)
    return table, choices


def _several_tables(tables: Sequence[Sheet], *, may_join: bool) -> InputError:
    lines = [f"{tables[0].label}: has {len(tables)} tables of numbers"]
    for number, table in enumerate(tables[:_MOST_OFFERED], 1):
        first = table.head[0]
        titles = quote(", ".join(filter(None, first.cells)))
        lines.append(f"For that of {table.unit} {first.line}, {titles}, add --where table={number}")
    if may_join:
        lines.append("For the cases of them all, add --where table=each")
    return InputError("\n".join(lines))


def _joined(tables: Sequence[Sheet]) -> Sheet:
    """Tables with one heading as the sections of one, so that a case may be in several."""
    rows = []
    for number, table in enumerate(tables, 1):
        # Later headings are dropped as repeats, which leaves their lines free.
        line = table.head[0].line - (number == 1)
        rows.append(Row(line, [f"table {number}"]))
        rows += table.rows()
    return _with_rows(tables[0], rows)
