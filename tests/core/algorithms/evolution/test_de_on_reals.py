"""de and sansde on real vectors, watched one generation at a time."""

from itertools import pairwise

import numpy as np
import pytest
from scipy import stats

import twoheads
from tests.core.algorithms.evolution.watching import RARE, parse, real_case, sphere, stack, watch
from twoheads_core.algorithms import reference

BOUNDS = [(-5, 5), (0, 1), (-1e6, -3), (2, 2), (-1e-9, 1e-9)] * 7
CASE = real_case(sphere, bounds=BOUNDS)
LOW, HIGH = np.transpose(BOUNDS)


@pytest.mark.parametrize("update", ["generation", "immediate"])
@pytest.mark.parametrize("spec", ["de(1,f=0.7,cr=1)", "de(6,5,4,3,2,1,cr=1)"])
def test_a_trial_is_its_mutant_brought_midway_to_any_bound_that_it_passes(cpu, spec, update):
    algorithm = parse(spec)
    for old, new in pairwise(watch(spec, 8, CASE, defaults={"update": update})):
        z = old.z.copy()
        seen = z if update == "immediate" else old.z
        best = sphere(z).argmin()
        for i, choice in enumerate(new.choice):
            f = algorithm.parameters.get("f", float(new.scale[i]))
            strategy = algorithm.strategies[choice]
            u = reference.mutant(strategy, z[i], seen[best], seen[new.picks[:, i]], f)
            u = np.where(u < LOW, (z[i] + LOW) / 2, u)
            u = np.where(u > HIGH, (z[i] + HIGH) / 2, u)
            assert np.array_equal(new.trial[i], u)
            if update == "immediate" and sphere(u) < sphere(z[best]):
                best = i
            if sphere(u) <= sphere(z[i]):
                z[i] = u
        assert np.array_equal(new.z, z)


def test_the_start_is_uniform_within_the_bounds():
    z = stack([next(watch("de(1)", 0, CASE, seed)) for seed in range(20)], "z")
    free = LOW < HIGH
    assert (z[..., ~free] == 2).all()
    fractions = (z - LOW)[..., free] / (HIGH - LOW)[free]
    assert stats.kstest(fractions.ravel(), "uniform").pvalue > RARE
    for axis in range(3):
        along = np.moveaxis(fractions, axis, 0)
        assert stats.pearsonr(along[1:].ravel(), along[:-1].ravel()).pvalue > RARE


def crossovers(cr, size):
    case = real_case(sphere, size)
    runs = [watch(f"de(1,cr={cr},population=200)", 1, case, seed) for seed in range(20)]
    return np.concatenate([new.trial != old.z for old, new in runs])


def test_one_random_coordinate_always_crosses_over(cpu):
    crossed = crossovers(0, 37)
    assert (crossed.sum(axis=1) == 1).all()
    assert stats.chisquare(crossed.sum(axis=0)).pvalue > RARE


def test_the_others_cross_over_independently_with_chance_cr(cpu):
    crossed = crossovers(0.3, 37)
    others = crossed.sum(axis=1) - 1
    assert stats.binomtest(others.sum(), 36 * len(others), 0.3).pvalue > RARE
    assert others.var() == pytest.approx(36 * 0.3 * 0.7, rel=0.1)
    assert stats.pearsonr(1.0 * crossed[1:].ravel(), 1.0 * crossed[:-1].ravel()).pvalue > RARE


@pytest.mark.parametrize("ties", ["replace", "stay"])
def test_ties_go_as_asked_and_zero_ties_with_minus_zero(ties):
    flat = real_case(lambda x: 0.0 * x[:, 0])
    old, new = watch(f"de(1,ties={ties})", 1, flat)
    assert np.array_equal(new.z, new.trial if ties == "replace" else old.z)


@pytest.mark.parametrize(
    "reading", ["stored=clipped", "stored=bits", "init=unit", "parent=redrawn"]
)
@pytest.mark.parametrize("family", ["de", "sansde"])
def test_a_reading_about_bits_is_refused_with_the_reason(family, reading):
    with pytest.raises(twoheads.InputError, match=f"{reading} is only for bits: a real vector"):
        parse(f"{family}(1,{reading})").run(CASE, 1)
