"""Finding the table of scores in a file: delimited text, a workbook, Markdown or LaTeX."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, pairwise
from pathlib import Path

from twoheads_core.errors import InputError, suggest
from twoheads_core.tabular.sheet import Row, Sheet, is_spreadsheet, text_sheet, workbook_sheets
from twoheads_core.tabular.text import TextFile, read_bytes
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
    file = TextFile.of(path, data)
    tables = markup_tables(file.read()) if len(data) <= _MAX_MARKUP_CHARACTERS else []
    if tables:
        sheets = [Sheet(path, rows.__iter__, "|") for rows in tables]
        return _pick_table([part for sheet in sheets for part in _parts(sheet, choices)], choices)
    sheet = text_sheet(file)
    rows = _rows_within_limits(sheet)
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
    choices: Choices, word: str, names: Sequence[str], path: Path
) -> tuple[int | None, Choices]:
    """Which of several tables `--where WORD=NAME` picks, if any; and the other choices."""
    condition = next((one for one in choices.where if one.column.casefold() == word), None)
    if not condition or len(names) < 2:
        return None, choices
    picked = [n for n, name in enumerate(names) if condition.allows(name)]
    if len(picked) != 1:
        advice = suggest(",".join(condition.wanted), names)
        raise InputError(f"{path}: --where must pick one {word}; {advice}")
    return picked[0], replace(choices, where=[one for one in choices.where if one is not condition])


def _pick_sheet(sheets: Sequence[Sheet], choices: Choices) -> tuple[Sheet, Choices]:
    picked, choices = _take(choices, "sheet", [sheet.name for sheet in sheets], sheets[0].path)
    if picked is not None:
        sheet = sheets[picked]
    else:
        sheet = next((sheet for sheet in sheets if width_of_scores(sheet.head) > 1), sheets[0])
        for other in sheets:
            if other is not sheet:
                other.note_unread(f"to read it instead, add {flag('where', f'sheet={other.name}')}")
    return sheet, choices


def _pick_table(tables: Sequence[Sheet], choices: Choices) -> tuple[Sheet, Choices]:
    """One of a document's tables. Those in a row that have one heading are parts of one table."""
    scored: list[Sheet] = []
    for table in tables:
        if width_of_scores(table.head) < 2:
            continue
        if scored and _continues(table, scored[-1]):
            scored[-1] = _with_rows(table, [*scored[-1].rows(), *table.rows()])
        else:
            scored.append(table)
    path = tables[0].path
    picked, choices = _take(choices, "table", [str(n + 1) for n in range(len(scored))], path)
    if picked is None and len(scored) > 1:
        lines = [f"{path}: has {len(scored)} tables of numbers. Add one of these:"]
        for number, table in enumerate(scored[:_MOST_OFFERED], 1):
            first = table.head[0]
            titles = ", ".join(filter(None, first.cells))[:70]
            lines.append(f"  --where table={number}  # line {first.line}: {titles!r}")
        raise InputError("\n".join(lines))
    table = (scored or tables)[picked or 0]
    _rows_within_limits(table)
    return table, choices


def _continues(table: Sheet, earlier: Sheet) -> bool:
    """Whether a table has the heading of an earlier one, and none of its cases."""
    heading = table.head[0].cells
    labels = {row.cells[0] for row in earlier.rows()} - {heading[0], ""}
    is_new = all(row.cells[0] not in labels for row in table.rows())
    return heading == earlier.head[0].cells and is_new
