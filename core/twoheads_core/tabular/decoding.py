"""Which character set a file's bytes are in."""

import codecs
from typing import NamedTuple

from twoheads_core.errors import InputError

_CHUNK_BYTES = 1 << 20
_BINARY_FORMATS = {
    b"\x1f\x8b": "compressed by gzip; unpack it",
    b"\xfd7zXZ\0": "compressed by xz; unpack it",
    b"\x28\xb5\x2f\xfd": "compressed by zstd; unpack it",
    b"PAR1\x15": "a Parquet file; save it as CSV",
}


class Charset(NamedTuple):
    """How a file's bytes stand for text, and whether we had to guess that."""

    name: str
    guessed: bool = False


def check_charset(name: object) -> None:
    """Raise InputError unless Python knows a character set of this name."""
    try:
        "a".encode(str(name)).decode(str(name))
    except (LookupError, ValueError):
        raise InputError(
            f"encoding must name a text encoding, such as cp1251 or shift_jis, not {name!r}"
        ) from None


def find_charset(data: bytes, given: str | None) -> Charset:
    """What the bytes show, else what the user gave, else Windows-1252. ValueError if none fits."""
    for start, cause in _BINARY_FORMATS.items():
        if data.startswith(start):
            raise ValueError(cause)
    if marked := _marked_charset(data):
        if not _is_text(data, marked):
            raise ValueError(f"it starts as {marked}, but is not valid text in that")
        return Charset(marked)
    # Accented text in another character set is hardly ever valid UTF-8 by chance.
    if not (given and data.isascii()) and _is_text(data, "utf-8"):
        return Charset("utf-8")
    if given:
        if not _is_text(data, given):
            raise ValueError(f"not text in the encoding {given}")
        return Charset(given)
    if not _is_text(data, "cp1252"):
        raise ValueError(
            "not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8, or give its --encoding"
        )
    return Charset("cp1252", guessed=True)


def _is_text(data: bytes, charset: str) -> bool:
    # In chunks: decoded whole, a file can take four times its size.
    chunks = (data[at : at + _CHUNK_BYTES] for at in range(0, len(data), _CHUNK_BYTES))
    try:
        return not any("\0" in text for text in codecs.iterdecode(chunks, charset))
    except UnicodeError:
        return False


def _marked_charset(data: bytes) -> str | None:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if data.startswith(codecs.BOM_UTF8):
        return "utf-8"
    # With no mark, UTF-16 still shows: in Latin text, every other byte is zero.
    even = data[0:400:2]
    odd = data[1:400:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    return None
