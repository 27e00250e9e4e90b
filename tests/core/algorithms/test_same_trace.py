"""Traces of one run from different versions."""

import pytest

from twoheads_core import __version__
from twoheads_core.algorithms.same_trace import is_same_trace

FINE = ((1, 9.0), (7, 5.0), (30, 4.0), (64, 2.0))


@pytest.mark.parametrize(
    ("released", "same"),
    [
        ([[30, 4], [90, 2]], True),
        (FINE, True),
        ([[30, 5], [90, 2]], False),
        ([[30, 4], [60, 2]], False),
        ([[30, 4]], False),
        ([[30, 4], [90, 2], [120, 1]], False),
        ([], False),
    ],
)
@pytest.mark.parametrize("version", ["0", "0.1.0", "0.2.0"])
def test_a_released_trace_is_the_same_if_the_finer_one_passes_through_it(version, released, same):
    assert is_same_trace(released, version, FINE, __version__) == same
    assert is_same_trace(FINE, __version__, released, version) == same


@pytest.mark.parametrize("version", ["0.2.0", __version__, "0.10.0"])
def test_traces_of_one_version_must_be_equal(version):
    assert is_same_trace(FINE, version, [list(point) for point in FINE], version)
    assert not is_same_trace([[30, 4], [90, 2]], version, FINE, version)


def test_a_run_that_was_never_feasible_has_no_trace_in_any_version():
    assert is_same_trace([], "0.2.0", (), __version__)
    assert not is_same_trace([[30, 4]], "0.2.0", (), __version__)
