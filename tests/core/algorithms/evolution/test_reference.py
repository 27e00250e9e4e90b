"""The kernel and the NumPy reference have their own random numbers, and agree in distribution."""

import numpy as np
import pytest
from scipy import stats

import twoheads
from tests.core.algorithms.evolution.test_readings import ALL_READINGS, name_of
from tests.core.algorithms.evolution.watching import RARE, bit_case, parse, real_case, sphere
from tests.support.cases import random_auction
from twoheads_core import _native
from twoheads_core.algorithms import reference
from twoheads_core.algorithms.evolution.native import start_search

pytestmark = pytest.mark.slow

RIDES = twoheads.load_case("builtin:20x20")
CORNERED = real_case(lambda x: sphere((x - 4.5) * np.arange(1, 7)))
"""Its optimum is near the bounds, so the rule for leaving them matters."""
WEIGHTED_BITS = bit_case(lambda x: x @ np.arange(60) ** 2, 60)


def best_fitness(function, algorithm, seed):
    """Of an infeasible run too, which a result does not give."""
    improvements = np.frombuffer(_native.advance(start_search(function, algorithm, seed), 1_000))
    return improvements[-1] / function.compiled.scale


def assert_agreement(algorithm, case, seeds):
    function = case.fitness_function(algorithm.parameters["encoding"])
    theirs = [reference.evolve(function, algorithm, seed) for seed in range(seeds)]
    names = sorted(theirs[0][1].learned)

    def measures(fitness, result):
        learned = [np.ravel(result.learned[name])[0] for name in names]
        return [fitness, result.best_generation, result.evaluations, *learned]

    ours = []
    for seed in range(3 * seeds):
        result = algorithm.run(case, seed)
        fitness = best_fitness(function, algorithm, seed) if function.compiled else -result.value
        ours.append(measures(fitness, result))
    expected = [measures(*run) for run in theirs]
    for a, b in zip(np.transpose(ours), np.transpose(expected), strict=True):
        assert stats.ks_2samp(a, b, method="asymp").pvalue > RARE


@pytest.mark.parametrize(
    "spec",
    [
        "de(1)",
        "de(2,5)",
        "de(2,f_drawn=run)",
        "sansde(4,6)",
        "sansde(1,3)",
        "sansde(2,encoding=repair)",
    ],
)
def test_de_and_sansde_on_bits(spec):
    algorithm = parse(spec, {"generations": 40, "learning": 15})
    repair = algorithm.parameters["encoding"] == "repair"
    assert_agreement(algorithm, random_auction(1, 40, 25) if repair else RIDES, 100)


@pytest.mark.parametrize("reading", ALL_READINGS[1::5], ids=name_of)
def test_other_readings(reading):
    algorithm = parse("sansde(2,3,population=10,generations=25,learning=15)", reading)
    assert_agreement(algorithm, RIDES, 60)


@pytest.mark.parametrize(
    "spec",
    ["de(1,f=0.5,cr=0.9)", "sansde(2,3,learning=15)", "de(4,update=immediate,generations=15)"],
)
def test_de_and_sansde_on_real_vectors(spec):
    assert_agreement(parse(spec, {"population": 15, "generations": 60}), CORNERED, 80)


@pytest.mark.parametrize("case", [CORNERED, WEIGHTED_BITS, RIDES], ids=["reals", "bits", "rides"])
@pytest.mark.parametrize("family", ["jade", "lshade", "lshade(follow=code)", "sansde2008"])
def test_the_later_families(family, case):
    assert_agreement(parse(family, {"population": 30, "evaluations": 1_700}), case, 80)
