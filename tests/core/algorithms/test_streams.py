"""Each run has random numbers of its own, wherever its code draws them from."""

import random
import sys

import numpy as np
import pytest

import twoheads
from twoheads_core.algorithms.family import Algorithm
from twoheads_core.algorithms.plugin_family import plugin_family
from twoheads_core.catalogue import Catalogue
from twoheads_core.problems.benchmarks import Benchmark
from twoheads_core.randomness import derive_seed


def flat(instance: int = 1):
    return twoheads.Objective(lambda x: 0, bounds=[(0, 1)] * 3)


def make(benchmark=flat, **arguments):
    return Benchmark("b", benchmark, "1").kind.make(arguments)


def first_draws(draw, case, seed, **parameters):
    drawn = []

    def search(problem: twoheads.RealProblem, rng):
        drawn.append(draw(rng))
        problem.evaluate([0, 0, 0])

    family = plugin_family("search", search, "1")
    Algorithm(family, (), family.defaults | parameters).run(case, seed)
    return drawn[0]


def test_the_derivation_is_pinned():
    assert derive_seed("search", "b(instance=1)/3", 1) == 8438265439349575365


def test_shared_streams_are_as_released_and_independent_ones_are_apart():
    def draw(instance, seed, streams):
        return first_draws(lambda rng: rng.random(), make(instance=instance), seed, streams=streams)

    usual = [np.random.default_rng(seed).random() for seed in range(5)]
    assert draw(1, 3, "shared") == draw(2, 3, "shared") == usual[3]
    apart = {draw(instance, seed, "independent") for instance in range(5) for seed in range(5)}
    assert len(apart | set(usual)) == 30
    assert draw(1, 3, "independent") in apart


@pytest.mark.parametrize("name", ["de(1", "sansde(1,3", "jade(p=0.1", "ga(flips=2", "local("])
def test_every_search_takes_streams_and_keeps_its_spec(name):
    case = twoheads.load_case("builtin:40x40")
    start = name if name.endswith("(") else name + ","
    released, shared, independent = (
        Catalogue().parse(f"{start}evaluations=3000{streams})")
        for streams in ("", ",streams=shared", ",streams=independent")
    )
    assert "streams" not in shared.spec
    assert released.run(case, 1) == shared.run(case, 1) != independent.run(case, 1)
    assert independent.run(case, 1) == independent.run(case.renamed("other"), 1)


def test_the_global_generators_follow_the_seed_and_the_case_and_are_put_back():
    def draws(instance, seed):
        return first_draws(
            lambda rng: (np.random.random(), random.random(), rng.random()),
            make(instance=instance),
            seed,
        )

    np.random.seed(5)
    random.seed(5)
    expected = np.random.random(), random.random()
    np.random.seed(5)
    random.seed(5)
    assert draws(1, 1) == draws(1, 1)
    assert len({*draws(1, 1), *draws(1, 2), *draws(2, 1)[:2]}) == 8
    assert (np.random.random(), random.random()) == expected


def test_torch_is_seeded_even_if_the_run_imports_it(tmp_path, monkeypatch):
    (tmp_path / "torch.py").write_text(
        "state = 'unseeded'\n"
        "def get_rng_state(): return state\n"
        "def manual_seed(seed): globals()['state'] = seed\n"
        "set_rng_state = manual_seed\n"
        "class cuda: is_initialized = lambda: False\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setitem(sys.modules, "torch", None)
    del sys.modules["torch"]
    states = [first_draws(lambda _: __import__("torch").state, make(), seed) for seed in (1, 1, 2)]
    assert states[0] == states[1] != states[2]
    assert sys.modules["torch"].state == "unseeded"


def test_every_run_gets_the_same_instance_and_noise_of_its_own():
    made = []

    def drawn(rng, instance: int = 1):
        made.append((np.random.random(), random.random(), rng.random()))
        return flat()

    def seen(instance, seed):
        search = first_draws(lambda rng: rng.random(), make(drawn, instance=instance), seed)
        assert search not in made[-1]
        return made[-1]

    assert make(drawn, instance=2).name == "b(instance=2)"
    assert seen(1, 1) == seen(1, 1)
    assert np.equal(seen(1, 1), seen(1, 2)).tolist() == [True, True, False]
    assert not np.equal(seen(1, 1), seen(2, 1)).any()
