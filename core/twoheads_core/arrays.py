"""The array types of the core, and lists of lists kept as one flat array with its starts."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Bools = NDArray[np.bool_]
Floats = NDArray[np.float64]
Int32s = NDArray[np.int32]
Int64s = NDArray[np.int64]
Indices = NDArray[np.signedinteger[Any]]


def starts_of(sizes: ArrayLike) -> Int32s:
    """Where each list begins, and then where the last one ends."""
    sizes = np.asarray(sizes)
    starts = np.zeros(len(sizes) + 1, np.int32)
    np.cumsum(sizes, dtype=np.int32, out=starts[1:])
    return starts


def owners_of(starts: Int32s) -> Int32s:
    """The list that each entry of the flat array belongs to."""
    return np.repeat(np.arange(len(starts) - 1, dtype=np.int32), np.diff(starts))


def gather(starts: Int32s, lists: Indices) -> tuple[Int32s, Indices]:
    """The starts of a selection of lists, and the places of their entries in the flat array."""
    sizes = starts[lists + 1] - starts[lists]
    new_starts = starts_of(sizes)
    return new_starts, np.repeat(starts[lists] - new_starts[:-1], sizes) + np.arange(new_starts[-1])


def group(keys: Indices, count: int) -> tuple[Int32s, Indices]:
    """Sort entries into `count` lists by key: the starts, and the order of the entries."""
    return starts_of(np.bincount(keys, minlength=count)), np.argsort(keys, kind="stable")
