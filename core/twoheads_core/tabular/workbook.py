"""The cells of an .xlsx file, as the text that a person would have typed."""

import datetime as dt
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

import openpyxl

from twoheads_core.errors import InputError
from twoheads_core.notices import notices
from twoheads_core.tabular.text import MAX_CELLS, MAX_COLUMNS, MAX_FILE_BYTES, too_many_cells

MAX_UNPACKED_BYTES = 2 * MAX_FILE_BYTES
MAX_SHARED_TEXT_BYTES = 50_000_000
_TITLE_ROWS = 200
_LAST_ROW = 1_048_576
"""Excel's last row. openpyxl makes up every empty row above one that is numbered higher."""
_CHUNK_BYTES = 1 << 22
_FORMULA = re.compile(rb"<(\w+:)?f[ >]")


def read_workbook(path: Path, data: bytes, max_rows: int) -> Iterator[tuple[str, list[str]]]:
    """Every row of each visible sheet, empty ones too, with the name of its sheet."""
    try:
        has_formulas = _inspect(path, zipfile.ZipFile(io.BytesIO(data)), max_rows)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            yield from _rows(path, data, has_formulas)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets every parser's own errors through
        raise InputError(f"{path}: not a readable .xlsx workbook ({error})") from None


def _inspect(path: Path, archive: zipfile.ZipFile, max_rows: int) -> bool:
    """Check the limits in the raw XML, since openpyxl is slow. Says whether there are formulas."""
    if "[Content_Types].xml" not in archive.namelist():
        raise InputError(
            f"{path}: a zip archive, and not a readable .xlsx workbook; "
            "unpack it, or save it as .xlsx or CSV"
        )
    parts = archive.infolist()
    unpacked = sum(part.file_size for part in parts)
    shared_text = sum(part.file_size for part in parts if "sharedStrings" in part.filename)
    for size, limit in (unpacked, MAX_UNPACKED_BYTES), (shared_text, MAX_SHARED_TEXT_BYTES):
        if size > limit:
            raise InputError(
                f"{path}: unpacks to more than the limit of {limit // 10**6} MB; split it"
            )
    has_formulas = False
    cells = 0
    for part in parts:
        if "worksheets/" not in part.filename:
            continue
        rows = 0
        with archive.open(part) as xml:
            while chunk := xml.read(_CHUNK_BYTES):
                has_formulas = has_formulas or bool(_FORMULA.search(chunk))
                # A row with a value has a <v> or an <is>. Others are only formatted.
                xml_rows = chunk.split(b"row>")
                rows += len([row for row in xml_rows[:-1] if b"v>" in row or b"is>" in row])
                widths = [row.count(b"</c>") for row in xml_rows]
                cells += sum(widths)
                if max(widths) > MAX_COLUMNS or cells > MAX_CELLS:
                    raise too_many_cells(path)
                if rows > max_rows + _TITLE_ROWS:
                    raise InputError(
                        f"{path}: a sheet has more than the limit of {max_rows:,} rows; split it"
                    )
    return has_formulas


def _rows(path: Path, data: bytes, has_formulas: bool) -> Iterator[tuple[str, list[str]]]:
    values = _sheets(data, data_only=True)
    formulas = _sheets(data, data_only=False) if has_formulas else []
    for n, sheet in enumerate(values):
        if sheet.sheet_state != "visible":
            notices.warning("%s: the hidden sheet %r was not read", path, sheet.title)
            continue
        rows_as_typed = formulas[n].rows if has_formulas else None
        for number, row in enumerate(sheet.rows, 1):
            if number > _LAST_ROW:
                raise InputError(f"{path}: a sheet goes on past row {_LAST_ROW:,}, the limit")
            if rows_as_typed:
                yield sheet.title, list(map(_value_or_formula, row, next(rows_as_typed)))
            else:
                yield sheet.title, list(map(_text, row))


def _sheets(data: bytes, *, data_only: bool) -> list[Any]:
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=data_only)
    sheets: list[Any] = book.worksheets
    for sheet in sheets:
        sheet.reset_dimensions()  # some programs state them wrongly
    return sheets


def _value_or_formula(cell: Any, as_typed: Any) -> str:
    """A program may save a formula without its value. It must not pass for an empty cell."""
    unsaved = cell.data_type == "n" and cell.value is None
    return _text(as_typed if unsaved else cell)


def _text(cell: Any) -> str:
    return "" if cell.value is None else _spell(cell.value, cell.number_format or "")


def _spell(value: object, number_format: str) -> str:
    match value:
        case dt.datetime() if value.year <= 1900:  # a time cell past 24:00
            return _spell(value - dt.datetime(1899, 12, 31), number_format)
        case dt.timedelta() if not dt.timedelta(0) <= value < dt.timedelta(days=1):
            return str(round(value.total_seconds(), 3) / 60)
        case dt.timedelta():
            minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
            return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
        case bool():
            return str(value)
        case int() | float() if _is_percentage(number_format):  # 0.5 shown as 50%
            return f"{Decimal(str(value)).scaleb(2):f}%"
        case float() if value.is_integer():
            return _spell(int(value), number_format)
        case int() if re.fullmatch("0+", number_format):  # 7 shown as 007
            return f"{value:0{len(number_format)}d}"
        case _:
            return str(value)


def _is_percentage(number_format: str) -> bool:
    """A sign that is quoted or escaped is only printed, and does not scale the number."""
    return "%" in number_format and "%" in re.sub(r'"[^"]*"|\\.', "", number_format)
