"""When two numbers are equal but for rounding, and ranks that allow for it."""

import numpy as np

from twoheads_core.arrays import Floats

# Room for the rounding of a decimal, a mean and a subtraction; about 4e-15.
_TOLERANCE = 16 * float(np.finfo(np.float64).eps)


def rounding_error(values: Floats) -> Floats:
    """How far rounding may have moved each value. It follows the value's own size alone."""
    return np.where(np.isfinite(values), _TOLERANCE * np.abs(values), 0.0)


def differences(first: Floats, second: Floats) -> Floats:
    """`first - second`, with exactly 0 where they tie."""
    difference = first - second
    error = np.maximum(rounding_error(first), rounding_error(second))
    return np.where(np.abs(difference) <= error, 0.0, difference)


def ranks(values: Floats, error: Floats | None = None) -> Floats:
    """The ranks of the values.

    Along the last axis, from 1 for the lowest. Ties take their mean rank, and NaN stays NaN.

    Two values tie if they are within the larger of their errors, by default `rounding_error`.
    """
    if error is None:
        error = rounding_error(values)
    order = np.lexsort((error, values))
    ascending = np.take_along_axis(values, order, axis=-1)
    error = np.take_along_axis(error, order, axis=-1)
    margin = np.maximum(error[..., :-1], error[..., 1:])
    with np.errstate(over="ignore"):  # next to the largest float, infinity is the right answer
        tied = ascending[..., 1:] <= ascending[..., :-1] + margin

    size = values.shape[-1]
    places = np.broadcast_to(np.arange(1.0, size + 1), values.shape)
    # The first and the last place of each value's stretch of ties.
    first = places.copy()
    first[..., 1:][tied] = 0
    first = np.maximum.accumulate(first, axis=-1)
    last = places.copy()
    last[..., :-1][tied] = size
    last = np.minimum.accumulate(last[..., ::-1], axis=-1)[..., ::-1]

    ranked = np.empty(values.shape)
    np.put_along_axis(ranked, order, (first + last) / 2, axis=-1)
    return np.where(np.isnan(values), np.nan, ranked)
