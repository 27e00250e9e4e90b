"""The cells of an .xlsx file, as the text that a person would have typed."""

import datetime as dt
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path

import openpyxl

from twoheads_core.errors import InputError
from twoheads_core.readers.text import MAX_FILE_BYTES

_MAX_UNPACKED_BYTES = 2 * MAX_FILE_BYTES


def read_workbook(path: Path, data: bytes) -> list[Iterator[tuple[int, list[str]]]]:
    """The numbered rows of each visible sheet."""
    try:
        unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
        if unpacked > _MAX_UNPACKED_BYTES:
            limit = _MAX_UNPACKED_BYTES // 10**6
            raise InputError(f"{path}: unpacks to more than the limit of {limit} MB; split it")
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            return [enumerate(rows, 1) for rows in _sheets(data)]
    except InputError:
        raise
    except Exception as error:  # openpyxl lets every parser's own errors through
        raise InputError(f"{path}: not a readable .xlsx workbook ({error})") from None


def _sheets(data: bytes) -> Iterator[list[list[str]]]:
    for sheet in openpyxl.load_workbook(
        io.BytesIO(data), read_only=True, data_only=True
    ).worksheets:
        if sheet.sheet_state == "visible":
            sheet.reset_dimensions()  # some programs state them wrongly
            yield [[_text(cell.value, cell.number_format) for cell in row] for row in sheet.rows]


def _text(value: object, number_format: str | None) -> str:
    match value:
        case None:
            return ""
        case dt.datetime() if value.year <= 1900:  # a time cell past 24:00
            return _text(value - dt.datetime(1899, 12, 31), number_format)
        case dt.timedelta() if not dt.timedelta(0) <= value < dt.timedelta(days=1):
            return str(round(value.total_seconds(), 3) / 60)
        case dt.timedelta():
            minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
            return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
        case float() if value.is_integer():
            return _text(int(value), number_format)
        case int() if re.fullmatch("0+", number_format or ""):  # 7 shown as 007
            return f"{value:0{len(number_format or '')}d}"
        case _:
            return str(value)
