"""jade and lshade against their papers' rules, one generation at a time."""

from itertools import pairwise

import numpy as np
import pytest
from scipy import stats

from tests.core.algorithms.evolution.watching import (
    RARE,
    bit_case,
    parse,
    real_case,
    sphere,
    stack,
    watch,
)

CASE = real_case(sphere)
STEPS = real_case(lambda x: np.floor(sphere(x)))
"""Has ties."""


def rastrigin(x):
    """Separable, so it drives cr to 0."""
    return sphere(x) - 10 * np.cos(2 * np.pi * x).sum(axis=1)


def lehmer_mean(values, weights):
    values = values.astype(float)
    return np.sum(weights * values**2) / np.sum(weights * values)


def as_set(rows):
    return {row.tobytes() for row in rows}


@pytest.mark.parametrize(("spec", "p", "fewest"), [("jade", 0.05, 1), ("lshade", 0.11, 2)])
def test_the_mutant_is_current_to_pbest_with_an_archive(cpu, spec, p, fewest):
    from_archive = 0
    ranks_used = []
    for old, new in pairwise(watch(spec, 60, CASE, defaults={"evaluations": 2_000})):
        if old.evaluations == 2_000:
            break
        own, pbest, _, r1, r2 = new.terms
        n = len(old.z)
        ranks = np.argsort(np.argsort(sphere(old.z)))[pbest]
        assert ranks.max() < max(fewest, int(p * n + 0.5))
        ranks_used.append(ranks.max() + 1 == max(fewest, int(p * n + 0.5)))
        assert ((r1 != own) & (r2 != own) & (r2 != r1) & (r1 < n)).all()
        f = new.scale[:, None].astype(float)
        pool = np.concatenate([old.z, old.archive])
        v = old.z + f * (old.z[pbest] - old.z) + f * (old.z[r1] - pool[r2])
        v = np.where(abs(v) > 5, (old.z + 5 * np.sign(v)) / 2, v)
        assert ((new.trial == v) | (new.trial == old.z)).all()
        assert (new.trial == v).any(axis=1).all()
        from_archive += np.count_nonzero(r2 >= n)
    assert from_archive > 500
    assert np.mean(ranks_used) > 0.9


def test_jade_keeps_a_parent_that_ties_and_adapts_by_a_tenth():
    ties = 0
    for old, new in pairwise(watch("jade", 40, STEPS)):
        improved = new.trial_fitness > old.fitness
        ties += np.count_nonzero(new.trial_fitness == old.fitness)
        assert np.array_equal(new.z, np.where(improved[:, None], new.trial, old.z))
        mean_f, mean_cr = old.memory_f, old.memory_cr
        if improved.any():
            mean_f = 0.9 * mean_f + 0.1 * lehmer_mean(new.scale[improved], 1)
            mean_cr = 0.9 * mean_cr + 0.1 * new.cr[improved].mean()
        assert new.memory_f == pytest.approx(mean_f)
        assert new.memory_cr == pytest.approx(mean_cr)
    assert ties


def test_the_archive_holds_beaten_parents_and_random_ones_go():
    kept_new = []
    expected = []
    for old, new in pairwise(watch("jade", 150, CASE)):
        beaten = as_set(old.z[new.trial_fitness > old.fitness])
        offered = as_set(old.archive) | beaten
        assert as_set(new.archive) <= offered
        assert len(as_set(new.archive)) == min(100, len(offered))
        kept_new.append(len(beaten & as_set(new.archive)))
        expected.append(len(beaten) * min(1, 100 / len(offered)))
    assert sum(kept_new) == pytest.approx(sum(expected), rel=0.03)


def test_f_is_cauchy_above_zero_and_capped_and_cr_is_normal():
    states = list(watch("jade(c=0)", 300, CASE))[1:]
    f = stack(states, "scale").ravel()
    cauchy = stats.cauchy(0.5, 0.1)
    assert stats.binomtest(np.sum(f == 1), len(f), cauchy.sf(1) / cauchy.sf(0)).pvalue > RARE
    spread = (cauchy.cdf(f[f != 1]) - cauchy.cdf(0)) / (cauchy.cdf(1) - cauchy.cdf(0))
    assert stats.kstest(spread, "uniform").pvalue > RARE
    assert stats.kstest(stack(states, "cr").ravel(), stats.norm(0.5, 0.1).cdf).pvalue > RARE


def test_lshade_shrinks_in_a_straight_line_and_the_worst_go():
    states = list(watch("lshade(evaluations=3000)", 200, STEPS))
    assert [len(states[0].z), len(states[-1].z)] == [18 * 6, 4]
    for old, new in pairwise(states):
        if new.evaluations == 3_000:
            break
        n = int(108 - 104 * new.evaluations[0] / 3_000 + 0.5)
        selected = np.where(
            (sphere(new.trial) // 1 <= sphere(old.z) // 1)[:, None], new.trial, old.z
        )
        fittest = np.argsort(sphere(selected) // 1, kind="stable")[:n]
        assert as_set(new.z) == as_set(selected[fittest])
        assert len(new.archive) <= int(2.6 * n + 0.5)
    assert any(len(state.archive) == int(2.6 * len(state.z) + 0.5) for state in states)


def test_lshade_sets_one_memory_a_generation_to_weighted_lehmer_means():
    for generation, (old, new) in enumerate(pairwise(watch("lshade", 20, CASE))):
        gain = np.maximum(0, sphere(old.z) - sphere(new.trial))
        memory_f = old.memory_f.copy()
        memory_cr = old.memory_cr.copy()
        memory_f[generation % 6] = lehmer_mean(new.scale, gain)
        memory_cr[generation % 6] = lehmer_mean(new.cr, gain)
        assert new.memory_f == pytest.approx(memory_f)
        assert new.memory_cr == pytest.approx(memory_cr)


def test_a_memory_whose_successes_all_had_no_cr_gives_none_for_good():
    states = list(watch("lshade(population=20,memories=1)", 600, real_case(rastrigin, 20)))
    first = next(g for g, state in enumerate(states) if state.memory_cr < 0)
    improved = states[first].trial_fitness > states[first - 1].fitness
    assert not states[first].cr[improved].any()
    assert first < 590
    assert not any(state.cr.any() for state in states[first + 1 :])


def test_in_tanabes_code_a_memory_without_cr_is_set_afresh_at_its_next_turn(cpu):
    recoveries = 0
    states = watch("lshade(population=20,follow=code)", 1_000, real_case(rastrigin, 20))
    for old, new in pairwise(states):
        for memory in np.flatnonzero(new.memory_f != old.memory_f):
            improved = rastrigin(new.trial) < rastrigin(old.z)
            assert (new.memory_cr[memory] < 0) == (not new.cr[improved].any())
            recoveries += old.memory_cr[memory] < 0 < new.memory_cr[memory]
    assert recoveries


def test_in_tanabes_code_the_archive_takes_the_trials_that_won(cpu):
    for old, new in pairwise(watch("lshade(follow=code,population=20)", 30, CASE)):
        winners = as_set(new.trial[sphere(new.trial) < sphere(old.z)])
        offered = as_set(old.archive) | winners
        assert as_set(new.archive) <= offered
        assert len(new.archive) == min(52, len(offered))


def test_lshade_has_the_budget_of_its_paper():
    assert parse("lshade").run(real_case(sphere, 2), 1).evaluations == 20_000


@pytest.mark.parametrize("vmax", [2, 7])
def test_on_bits_vmax_bounds_z_and_the_sigmoid_draws_the_bits(cpu, vmax):
    states = list(watch(f"jade(vmax={vmax})", 30, bit_case(lambda x: x.sum(axis=1))))
    trials = stack(states, "trial")
    assert 0.99 * vmax < abs(trials).max() <= vmax
    chance = stats.logistic.cdf(trials)
    surprise = stack(states, "bits") - chance
    for part in (trials > 1, trials < -1):
        assert abs(surprise[part].sum()) < 4 * np.sqrt((chance * (1 - chance))[part].sum())
    assert stats.pearsonr(surprise[1:].ravel(), surprise[:-1].ravel()).pvalue > RARE
