"""The readings of the paper, each replayed one comparison at a time."""

import zlib
from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest
from scipy import stats

import twoheads
from tests.core.algorithms.evolution.watching import (
    RARE,
    by_generation,
    parse,
    real_case,
    sphere,
    watch,
)
from twoheads_core.algorithms import reference
from twoheads_core.algorithms.evolution import OPEN_POINTS

CASE = twoheads.load_case("builtin:20x20")
ALL_READINGS = [
    dict(zip(OPEN_POINTS, values, strict=True))
    for values in product(*(reading.choices for reading in OPEN_POINTS.values()))
]


def name_of(reading):
    return "-".join(reading.values())


@pytest.mark.parametrize("reading", ALL_READINGS, ids=name_of)
def test_a_generation_equals_its_comparisons_made_in_order(reading):
    strategies = (1, 2, 4, 5)
    spec = "de(1,2,4,5,cr=1,population=37)"  # more than one block of out_of_order.h
    function = CASE.fitness_function("paper")
    for old, new in pairwise(watch(spec, 25, CASE, defaults=reading)):
        z = old.z.copy()
        fitness = old.fitness.copy()
        trial = function.score(new.bits)[0]
        redrawn = function.score(new.redrawn_bits)[0]
        best = fitness.argmax()
        seen = z if reading["update"] == "immediate" else old.z
        for i, choice in enumerate(new.choice):
            others = seen[new.picks[:, i]]
            u = reference.mutant(strategies[choice], z[i], seen[best], others, new.scale[i])
            if reading["parent"] == "redrawn":
                fitness[i] = redrawn[i]
            if trial[i] > fitness[i] or (trial[i] == fitness[i] and reading["ties"] == "replace"):
                if reading["update"] == "immediate" and trial[i] > fitness[best]:
                    best = i
                kept = {"raw": u, "clipped": u.clip(-4, 4), "bits": np.where(new.bits[i], 4, -4)}
                z[i] = kept[reading["stored"]]
                fitness[i] = trial[i]
        assert np.array_equal(new.z, z)
        assert np.array_equal(new.fitness, fitness)


@pytest.mark.parametrize(
    ("stored", "low", "high"), [("raw", 0, 1), ("clipped", 0, 0.5), ("bits", -0.5, 0.5)]
)
def test_a_unit_start_is_stored_as_any_later_vector_is(stored, low, high):
    (start,) = watch(f"de(1,init=unit,vmax=0.5,stored={stored})", 0, CASE)
    assert [start.z.min(), start.z.max()] == pytest.approx([low, high], abs=0.01)


@pytest.mark.parametrize("case", [CASE, real_case(sphere)], ids=["bits", "reals"])
def test_an_f_that_is_drawn_once_gives_the_run_of_that_fixed_f(cpu, case):
    drawn = parse("de(1,4,f_drawn=run,generations=50)").run(case, 1)
    assert drawn.learned == {"f": 1.8614023475198478}  # pinned, on every path
    fixed = parse("de(1,4,generations=50)", drawn.learned).run(case, 1)
    assert replace(drawn, learned={}) == fixed


def test_an_f_that_is_drawn_once_is_uniform_over_the_seeds():
    algorithm = parse("de(1,f_drawn=run,evaluations=1)")
    drawn = [algorithm.run(CASE, seed).learned["f"] for seed in range(500)]
    assert stats.kstest(drawn, stats.uniform(0, 2).cdf).pvalue > RARE


def test_an_f_cannot_be_both_fixed_and_drawn():
    with pytest.raises(twoheads.InputError, match="f fixes F, and f_drawn=run draws it"):
        parse("de(1,f=0.5,f_drawn=run)")


def test_an_f_for_each_trial_is_the_algorithm_as_released():
    assert "f_drawn" not in parse("de(1,f_drawn=trial)").spec


# A change needs a new revision of the family. Then, and only then, pin them anew.
@pytest.mark.parametrize(("encoding", "pinned"), [("paper", 3425419105), ("repair", 3902177802)])
def test_every_reading_is_pinned_on_every_path(cpu, encoding, pinned):
    checksum = 0
    for reading in ALL_READINGS:
        algorithm = parse(f"sansde(3,2,generations=300,learning=99,encoding={encoding})", reading)
        result = algorithm.run(CASE, 1)
        assert result.evaluations == 30 * (601 if reading["parent"] == "redrawn" else 301)
        outcome = [
            result.solution,
            by_generation(result.trace, algorithm, CASE, 1),
            result.learned["crm"],
        ]
        checksum = zlib.crc32(repr(outcome).encode(), checksum)
    assert checksum == pinned
