"""What holds for each family, on real vectors, on users' bits and on ridesharing."""

import json
import zlib
from functools import partial

import numpy as np
import pytest

import twoheads
from tests.core.algorithms.evolution.watching import (
    bit_case,
    by_generation,
    parse,
    real_case,
    sphere,
)
from twoheads_core.deadline import Deadline

FAMILIES = [
    "de(1)",
    "sansde(2,3,learning=20)",
    "sansde2008",
    "jade",
    "lshade",
    "lshade(follow=code)",
]
READINGS = ["de(2,parent=redrawn)", "de(2,update=immediate,parent=redrawn)"]
RIDES = twoheads.load_case("builtin:5x11")


def recorded(make_case, function):
    """A case, and the list of the batches that its objective gets."""
    batches = []

    def objective(x):
        batches.append(x)
        return function(x)

    return make_case(objective), batches


def weighted_bits(x):
    return x @ np.arange(1, x.shape[1] + 1)


@pytest.mark.parametrize("budget", [1, 7, 100, 101, 1_234])
@pytest.mark.parametrize("spec", FAMILIES + READINGS)
def test_a_run_spends_its_budget_exactly_and_notes_each_best_when_it_saw_it(spec, budget):
    algorithm = parse(spec, {"evaluations": budget})
    assert algorithm.run(RIDES, 1).evaluations == budget
    problems = [(bit_case, weighted_bits)]
    if spec in FAMILIES:
        problems.append((real_case, sphere))
    for make_case, function in problems:
        case, batches = recorded(make_case, function)
        result = algorithm.run(case, 1)
        seen = np.concatenate(batches)
        assert result.evaluations == len(seen) == budget
        assert result.value == function(seen).min() == function(np.array([result.solution]))
        values, firsts = np.unique(np.minimum.accumulate(function(seen)), return_index=True)
        assert result.trace == tuple(zip(firsts + 1, values, strict=True))[::-1]


@pytest.mark.parametrize("spec", FAMILIES)
def test_a_budget_can_be_by_the_variable(spec):
    algorithm = parse(spec, {"evaluations_per_variable": 55})
    assert algorithm.run(real_case(sphere, 7), 1).evaluations == 385


@pytest.mark.parametrize(
    ("spec", "sizes"), [("sansde(1,3)", [30] * 6), ("de(1,parent=redrawn)", [30] + [60] * 5)]
)
def test_the_objective_is_called_once_a_generation(spec, sizes):
    case, batches = recorded(bit_case, weighted_bits)
    parse(spec, {"generations": 5}).run(case, 1)
    assert [len(batch) for batch in batches] == sizes


@pytest.mark.parametrize(
    "spec", [*FAMILIES, *READINGS, "sansde(4,5,update=immediate,stored=bits,ties=stay)"]
)
def test_a_fitness_gives_the_same_run_whether_it_is_compiled_or_called(spec):
    algorithm = parse(spec, {"evaluations": 2_001, "population": 35})
    function = RIDES.fitness_function("paper")
    called = algorithm.run(
        bit_case(lambda x: function.score(x)[0], function.size, maximise=True), 1
    )
    compiled = algorithm.run(RIDES, 1)
    assert compiled.trace
    assert compiled.trace == tuple((n, value / 1e6) for n, value in called.trace if value >= 0)
    assert compiled.learned == called.learned


@pytest.mark.parametrize("spec", FAMILIES)
def test_invalid_and_infeasible_vectors_spoil_no_mean(spec):
    def partly_undefined(x):
        return np.where(x[:, 0] > 0, np.nan, sphere(x + 1))

    def constrained(function):
        return real_case(function, violation=lambda x: 1e300 * np.maximum(0, x[:, 1]))

    case, batches = recorded(constrained, partly_undefined)
    result = parse(spec, {"evaluations": 9_000, "population": 30}).run(case, 1)
    assert result.invalid_evaluations == np.count_nonzero(np.concatenate(batches)[:, 0] > 0) > 0
    assert result.value < 1e-3
    json.dumps(result.learned, allow_nan=False)


@pytest.mark.parametrize("spec", FAMILIES)
def test_a_run_with_no_valid_vector_is_infeasible(spec):
    result = parse(spec, {"evaluations": 500}).run(real_case(lambda x: x[:, 0] * np.nan), 1)
    assert (result.feasible, result.invalid_evaluations) == (False, 500)


@pytest.mark.parametrize("spec", FAMILIES)
def test_the_widest_bounds_are_never_left(spec):
    case, batches = recorded(
        lambda f: real_case(f, bounds=[(-1e300, 1e300)] * 3), lambda x: x[:, 0]
    )
    assert parse(spec, {"evaluations": 9_000}).run(case, 1).value < -0.99e300
    assert abs(np.concatenate(batches)).max() <= 1e300


@pytest.mark.parametrize("spec", FAMILIES)
def test_a_case_with_no_variables_is_searched(spec):
    nobody_fits = twoheads.generate(1, 1, seed=1)
    assert nobody_fits.fitness_function("repair").size == 0
    assert parse(spec, {"encoding": "repair", "generations": 3}).run(nobody_fits, 1).value == 0


@pytest.mark.parametrize(
    "disguise",
    [
        list,
        np.ndarray.tolist,
        lambda y: y.astype(">f8"),
        lambda y: np.repeat(y, 2)[::2],
        np.ma.array,
    ],
    ids=["list", "floats", "big-endian", "strided", "subclass"],
)
def test_the_form_in_which_an_objective_gives_its_values_changes_nothing(disguise):
    algorithm = parse("jade(generations=9)")
    disguised = real_case(lambda x: disguise(sphere(x)))
    assert algorithm.run(disguised, 1) == algorithm.run(real_case(sphere), 1)


def test_nan_in_a_list_of_floats_is_invalid():
    listed = real_case(lambda x: [*sphere(x)[1:].tolist(), float("nan")])
    assert parse("de(1,evaluations=90)").run(listed, 1).invalid_evaluations == 3


def test_masked_values_are_invalid():
    masked = real_case(lambda x: np.ma.masked_greater(sphere(x), -1))
    assert parse("de(1,evaluations=90)").run(masked, 1).invalid_evaluations == 90


def test_an_objective_that_changes_its_batch_changes_no_search():
    def scribble(x):
        values = sphere(x)
        x[:] = 0
        return values

    algorithm = parse("de(1,generations=9)")
    assert algorithm.run(real_case(scribble), 1) == algorithm.run(real_case(sphere), 1)


def test_a_deadline_stops_a_users_objective_with_the_best_so_far():
    deadline = Deadline()
    deadline.stop.set()
    result = parse("jade(generations=1000000000)").run(real_case(sphere), 1, deadline)
    assert result.feasible
    assert result.evaluations < 10**7


def test_an_objective_that_raises_midway_fails_the_run():
    calls = iter(range(3))
    with pytest.raises(twoheads.InputError, match="raised StopIteration"):
        parse("de(1)").run(real_case(lambda x: sphere(x) + next(calls)), 1)


def test_a_population_that_would_not_fit_in_memory_is_refused_beforehand():
    with pytest.raises(twoheads.InputError, match="at 90,000 × 5,000; lower population"):
        parse("lshade").check_case(bit_case(weighted_bits, 5_000))


# Checksums of the results on reals, on bits and on ridesharing. A change in any needs a new
# revision of its family. Then, and only then, pin them anew.
PINNED = {
    "de(1,f=0.5,cr=0.9)": [2533257848, 2224577843, 940683769],
    "de(4,6,update=immediate,ties=stay)": [2178707754, 4279621573, 668500992],
    "sansde(2,3,learning=20)": [1125038598, 4036913746, 3702724631],
    "sansde2008": [1644833615, 1900670849, 2959422894],
    "jade": [1977352338, 670315983, 3658108711],
    "lshade(vmax=6)": [3584896793, 3363168633, 4000299140],
    "lshade(follow=code)": [1210855527, 2144744427, 2844239421],
}


@pytest.mark.parametrize("spec", PINNED)
def test_results_are_pinned_on_every_path(cpu, spec):
    algorithm = parse(spec, {"evaluations": 3_000, "population": 37})
    checksums = []
    for case in (real_case(sphere, 35), bit_case(weighted_bits, 75), RIDES):
        result = algorithm.run(case, 2**63 - 1)
        trace = by_generation(result.trace, algorithm, case, 2**63 - 1)
        checksums.append(zlib.crc32(repr([result.solution, trace, result.learned]).encode()))
    assert (algorithm.family.revision, checksums) == ("1", PINNED[spec])


# From version 0.3.0, which made a row for every trial, however long.
PINNED_ON_LONG_VECTORS = {
    "sansde(1,3,learning=20)": 222673319,
    "de(2,5,vmax=9,stored=clipped)": 4022868956,
    "de(4,stored=bits,ties=stay)": 346268777,
    "de(6,parent=redrawn)": 904252388,
}


@pytest.mark.parametrize("spec", PINNED_ON_LONG_VECTORS)
def test_results_on_long_vectors_are_pinned_on_every_path(cpu, spec):
    algorithm = parse(spec, {"evaluations": 9_000, "population": 37})
    checksum = 0
    for size in (256, 301):
        case, batches = recorded(partial(bit_case, size=size), weighted_bits)
        algorithm.run(case, 1)
        checksum = zlib.crc32(np.concatenate(batches), checksum)
    assert checksum == PINNED_ON_LONG_VECTORS[spec]
