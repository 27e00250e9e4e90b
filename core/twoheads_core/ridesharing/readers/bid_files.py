"""Telling a file of ready-made bids from a table of requests, by how it begins."""

import re
from collections.abc import Callable

from twoheads_core.ridesharing.readers.auctions import (
    is_cats,
    is_set_packing,
    read_cats,
    read_set_packing,
)
from twoheads_core.ridesharing.ridesharing_case import RidesharingCase
from twoheads_core.tabular.text import TextFile

_CHARACTERS_TO_TELL_A_FORMAT = 100_000
_COMMENTS = re.compile(r"(?:\s*+(?:(?://|#|%|;|--)[^\n]*+|/\*.*?\*/))*+", re.DOTALL)
_OUR_FORMAT = re.compile(r'"format"\s*:\s*"twoheads-bids"')

Reader = Callable[[TextFile], RidesharingCase]


def read_bid_file(file: TextFile) -> RidesharingCase | None:
    """The case in a file of bids, which may begin with comments. None for any other file."""
    start = file.read(_CHARACTERS_TO_TELL_A_FORMAT)
    found = _COMMENTS.match(start)
    comments = found[0] if found else ""
    rest = start[len(comments) :]
    if comments and (read := _reader_after_comments(rest)):
        empty_lines = "\n" * comments.count("\n")  # so that a fault has its true line
        text = empty_lines + file.read()[len(comments) :]
        return read(TextFile(file.path, text.encode(), "utf-8"))
    # Our format's name anywhere makes it JSON, so that whatever stands before is the fault named.
    if re.match(r'\s*(\{|\[\s*[]{["\d])', start) or _OUR_FORMAT.search(rest):
        return _read_json(file)
    if is_cats(start):
        return read_cats(file)
    if is_set_packing(start):
        return read_set_packing(file)
    return None


def _reader_after_comments(text: str) -> Reader | None:
    """The reader for what follows the comments, if it is plainly bids.

    The comment may be a table's header, as in `#id,role`, so a brace or numbers are not enough.
    """
    if re.match(r'\s*(\[\s*)?\{\s*["/#]', text):
        return _read_json
    if is_cats(text):
        return read_cats
    if re.match(r"\s*\d+[ \t]+\d+[ \t]*\n", text) and is_set_packing(text):
        return read_set_packing
    return None


def _read_json(file: TextFile) -> RidesharingCase:
    # Only now, since pydantic is slow to import.
    from twoheads_core.ridesharing.readers.bids_json import read_bids_json

    return read_bids_json(file)
