"""de and sansde on bits, under the default reading, watched one generation at a time."""

import zlib
from itertools import combinations, pairwise

import numpy as np
import pytest
from scipy import stats

import twoheads
from tests.core.algorithms.evolution import watching
from tests.core.algorithms.evolution.watching import RARE, parse, stack
from tests.support.cases import random_auction
from twoheads_core import _native
from twoheads_core.algorithms import reference
from twoheads_core.algorithms.evolution.families import PICKS
from twoheads_core.algorithms.evolution.native import start_search
from twoheads_core.ridesharing.reference import paper_fitness

CASE = twoheads.load_case("builtin:40x40")


def watch(spec, generations, seed=1):
    return watching.watch(spec, generations, CASE, seed)


@pytest.mark.parametrize("strategies", ["1", "2", "3", "4", "5", "6", "6,5,4,3,2,1"])
def test_each_mutant_equals_its_formula(cpu, strategies):
    states = list(watch(f"de({strategies},cr=1)", 10))
    for old, new in pairwise(states):
        for i, choice in enumerate(new.choice):
            strategy = int(strategies.split(",")[choice])
            v = reference.mutant(
                strategy,
                old.z[i],
                old.z[old.fitness.argmax()],
                old.z[new.picks[:, i]],
                new.scale[i],
            )
            assert np.array_equal(new.trial[i], v)


def test_a_trial_replaces_its_parent_when_at_least_as_fit(cpu):
    states = list(watch("sansde(1,3)", 300))
    ties = 0
    for old, new in pairwise(states):
        trial = paper_fitness(CASE, new.bits)
        success = trial >= old.fitness
        assert np.array_equal(new.z, np.where(success[:, None], new.trial, old.z))
        assert np.array_equal(new.fitness, np.maximum(old.fitness, trial))
        ties += np.count_nonzero(trial == old.fitness)
    assert ties


@pytest.mark.parametrize("population", [6, 17, 30])
def test_the_picks_are_distinct_and_uniform(cpu, population):
    picks = stack(list(watch(f"de(3,population={population})", 600))[1:], "picks")
    own = np.broadcast_to(np.arange(population), (600, 1, population))
    everyone = np.sort(np.concatenate([picks, own], axis=1), axis=1)
    assert (np.diff(everyone, axis=1) > 0).all()
    assert (everyone.min(), everyone.max()) == (0, population - 1)
    offsets = (picks - own) % population
    for a, b in combinations(range(5), 2):
        pairs = np.bincount((offsets[:, a] * population + offsets[:, b]).ravel())
        assert np.count_nonzero(pairs) == (population - 1) * (population - 2)
        assert stats.chisquare(pairs[pairs > 0]).pvalue > RARE


def test_the_start_is_uniform():
    z = stack([next(watch("de(1,vmax=3)", 0, seed)) for seed in range(20)], "z")
    assert stats.kstest(z.ravel(), stats.uniform(-3, 6).cdf).pvalue > RARE
    for axis in range(3):
        along = np.moveaxis(z, axis, 0)
        assert stats.pearsonr(along[1:].ravel(), along[:-1].ravel()).pvalue > RARE


def test_de_draws_f_uniformly_and_each_strategy_as_often():
    states = list(watch("de(1,2,3)", 2_000))[1:]
    assert stats.kstest(stack(states, "scale").ravel(), stats.uniform(0, 2).cdf).pvalue > RARE
    assert stats.chisquare(np.bincount(stack(states, "choice").ravel())).pvalue > RARE
    assert (stack(states, "cr") == 0.5).all()


@pytest.mark.parametrize("learning", [10, 9_999])
def test_sansde_draws_from_what_it_has_learned(learning):
    states = list(watch(f"sansde(2,3,learning={learning})", 3_000))[11:]
    fp, crm = states[-1].fp[0], states[-1].crm[0]
    assert (fp != 0.5) == (learning == 10)

    def mixture(x):
        return fp * stats.norm(0.5, 0.3).cdf(x) + (1 - fp) * stats.uniform.cdf(x)

    assert stats.kstest(stack(states, "scale").ravel(), mixture).pvalue > RARE
    assert stats.kstest(stack(states, "cr").ravel(), stats.norm(crm, 0.1).cdf).pvalue > RARE
    firsts = stack(states, "choice").ravel() == 0
    assert stats.binomtest(firsts.sum(), len(firsts), fp).pvalue > RARE


def test_the_draws_of_a_trial_are_independent_of_each_other_and_of_neighbours():
    states = list(watch("sansde(1,3,learning=0)", 3_000))[1:]
    scale, cr = stack(states, "scale"), stack(states, "cr")
    draws = [
        scale,
        cr,
        abs(scale - 0.5),
        abs(cr - 0.5),
        stack(states, "choice"),
        stack(states, "picks")[:, 0],
    ]
    for (m, a), (n, b) in combinations(enumerate(draws), 2):
        if (m, n) not in [(0, 2), (1, 3)]:  # a draw and its own size
            assert stats.pearsonr(a.ravel(), b.ravel()).pvalue > RARE
    for draw in draws[:5]:
        assert stats.pearsonr(draw[1:].ravel(), draw[:-1].ravel()).pvalue > RARE
        assert stats.pearsonr(draw[:, 1:].ravel(), draw[:, :-1].ravel()).pvalue > RARE


@pytest.mark.parametrize("vmax", [2, 4, 9])
def test_crossover_and_bits_have_their_chances_independently(cpu, vmax):
    runs = [list(watch(f"de(3,cr=0.3,vmax={vmax})", 1, seed)) for seed in range(150)]
    crossed = np.array([new.trial != old.z for old, new in runs])
    trials, bits = (stack([new for _, new in runs], field) for field in ("trial", "bits"))
    chance = 1 / (1 + np.exp(-trials.clip(-vmax, vmax)))
    assert stats.binomtest(crossed.sum(), crossed.size, 0.3).pvalue > RARE
    surprise = bits - chance
    for part in (crossed, ~crossed, trials >= vmax, trials <= -vmax, abs(trials) < 1):
        spread = np.sqrt((chance * (1 - chance))[part].sum())
        assert abs(surprise[part].sum()) < 4 * spread
    for noise in (surprise, 1.0 * crossed):
        assert stats.pearsonr(noise[..., 1:].ravel(), noise[..., :-1].ravel()).pvalue > RARE
        assert stats.pearsonr(noise[:, 1:].ravel(), noise[:, :-1].ravel()).pvalue > RARE


def test_no_coordinate_is_forced_to_cross_over():
    old, new = watch("de(1,cr=0)", 1)
    assert np.array_equal(new.trial, old.z)


@pytest.mark.parametrize("vmax", [0.5, 4, 4.01, 12, 1e6])
def test_the_sigmoid_is_within_a_thousandth(cpu, vmax):
    x = np.concatenate([np.linspace(-40, 40, 4_001), [-1e30, 1e30]])
    ours = np.array([_native.sigmoid(cpu, value, vmax) for value in x])
    assert abs(ours - stats.logistic.cdf(x.clip(-vmax, vmax))).max() < 1e-3


@pytest.mark.parametrize("strategies", ["1", "3,2", "1,2,3"])
def test_fp_and_crm_adapt_once_as_written(strategies):
    states = list(watch(f"sansde({strategies},learning=40)", 60))
    choice, cr = stack(states[1:41], "choice"), stack(states[1:41], "cr")
    success = stack(states[1:41], "trial_fitness") >= stack(states[:40], "fitness")
    rates = np.array([success[choice == k].mean() for k in range(choice.max() + 1)])
    assert (states[39].fp, states[39].crm) == (0.5, 0.5)
    for state in (states[40], states[60]):
        assert state.probabilities == pytest.approx(rates / rates.sum())
        assert state.fp == pytest.approx(rates[0] / rates.sum() if len(rates) == 2 else 0.5)
        assert state.crm == pytest.approx(cr[success].mean())
        assert (state.successes.sum(), state.trials.sum()) == (success.sum(), 40 * 30)


def test_with_no_success_nothing_adapts():
    learned = [
        parse("sansde(2,5,population=3,learning=1,generations=2)").run(CASE, seed).learned
        for seed in range(60)
    ]
    failures = [
        (each["fp"], each["crm"], each["shares"]) for each in learned if not any(each["successes"])
    ]
    assert failures
    assert all(each == (0.5, 0.5, [0.5, 0.5]) for each in failures)


def test_the_trace_holds_each_improvement():
    best = stack(watch("sansde(1,3)", 3_000), "fitness").max(axis=1)
    result = parse("sansde(1,3,generations=3000)").run(CASE, 1)
    rises = np.flatnonzero(np.diff(best) > 0) + 1
    by_generation = {(evaluation - 1) // 30: value for evaluation, value in result.trace}
    assert by_generation == {g: best[g] / 1e6 for g in rises if best[g] >= 0}
    assert (result.value, result.best_generation, result.evaluations) == (
        best[-1] / 1e6,
        rises[-1],
        30 * 3_001,
    )


@pytest.mark.parametrize("spec", ["de(3)", "sansde(4,6,vmax=1000000)"])
def test_nothing_becomes_infinite_in_50000_generations(cpu, spec):
    search = start_search(
        random_auction(0, 3, 2).fitness_function("repair"), parse(spec, {"generations": 50_000}), 1
    )
    _native.advance(search, 50_001)
    z = np.frombuffer(_native.read_search(search, "rows"), "f4")
    assert abs(z).max() == np.float32(1e30)


# A change in any of these needs a new revision of its family. Then, and only then, pin them anew.
PINNED = {
    "de(1)": [(43869903, 1969), (38927813, 686), (55889401, 1889)],
    "de(4,5,cr=0.9)": [(0, 1760), (0, 1852), (0, 393)],
    "sansde(1,3)": [(43366963, 1877), (33111782, 319), (41061996, 1987)],
    "sansde(6,2,vmax=6)": [(23141815, 1799), (45172389, 1660), (0, 179)],
    "sansde(1,3,encoding=repair)": [(59971268, 0), (59971268, 0), (59971268, 0)],
    "greedy": [(58748894, 0), (58748894, 0), (58748894, 0)],
}


@pytest.mark.parametrize("spec", PINNED)
def test_results_are_pinned_on_every_path(cpu, spec):
    algorithm = parse(spec, {"generations": 2_000})
    results = [algorithm.run(CASE, seed) for seed in (0, 1, 2**63 - 1)]
    assert (
        algorithm.family.revision,
        [(round(r.value * 1e6), r.best_generation) for r in results],
    ) == (
        "1",
        PINNED[spec],
    )


# Of the real vectors after 200 generations, so that gcc and clang are held to the last bit.
CHECKSUMS = {
    "sansde(1,2,3,4,5,6,population=19,learning=20)": 2313590592,
    "de(2,vmax=7,population=33)": 2172671526,
}


@pytest.mark.parametrize("spec", CHECKSUMS)
def test_every_path_gives_the_same_bits(spec, monkeypatch):
    finals = []
    for path in _native.cpu_paths():
        monkeypatch.setenv("TWOHEADS_CPU", path)
        *_, last = watch(spec, 200)
        finals.append({name: value.tobytes() for name, value in vars(last).items()})
    assert all(final == finals[0] for final in finals)
    assert zlib.crc32(finals[0]["z"]) == CHECKSUMS[spec]


@pytest.mark.parametrize("strategy", PICKS)
def test_the_smallest_population_of_each_strategy_works(cpu, strategy):
    population = PICKS[strategy] + 1
    assert (
        parse(f"de({strategy},population={population},generations=9)").run(CASE, 1).evaluations
        == 10 * population
    )
    with pytest.raises(twoheads.InputError, match=f"needs a population of {population}"):
        parse(f"de({strategy},population={population - 1})")
