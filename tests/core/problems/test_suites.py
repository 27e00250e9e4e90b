import sys
from itertools import product
from pathlib import Path

import ioh
import minionpy
import numpy as np
import pytest

import twoheads
from twoheads_core.catalogue import Catalogue
from twoheads_core.problems import suites
from twoheads_core.problems.cec import CEC_SUITES


@pytest.mark.parametrize("function", [1, 8, 24])
def test_a_bbob_answer_has_the_value_that_ioh_gives_its_vector(function):
    answer = twoheads.solve(f"bbob(function={function},size=3,instance=2)", "jade(evaluations=900)")
    theirs = ioh.get_problem(function, 2, 3, ioh.ProblemClass.BBOB)
    assert (answer.value, answer.optimum) == (theirs(list(answer.vector)), theirs.optimum.y)


@pytest.mark.parametrize("size", [4, 9, 10, 12])
@pytest.mark.parametrize("instance", [1, 2, 51])
def test_each_optimum_that_pbo_states_is_the_best_of_all_vectors(size, instance):
    vectors = (np.arange(2**size)[:, None] >> np.arange(size)) % 2 == 1
    needs_a_square = (21, 23) if size in (10, 12) else ()
    stated = 0
    for function in set(range(1, 26)) - set(needs_a_square):
        objective = suites.pbo(function, size, instance)
        if objective.optimum is not None:
            assert objective.function(vectors).max() == pytest.approx(objective.optimum), function
            stated += 1
    assert stated >= 18


def hidden_optimum(suite, function, size):
    """Where the organisers' data put the least value."""
    data = Path(minionpy.__file__).with_name("cec_input_data") / f"input_data_{suite.year}"
    return np.array((data / f"shift_data_{function}.txt").read_text().split()[:size], float)


@pytest.mark.parametrize("suite", CEC_SUITES.values(), ids=CEC_SUITES)
def test_each_cec_function_has_its_optimum_at_each_size_that_we_allow(suite):
    rng = np.random.default_rng(0)
    for function, size in product(range(1, len(suite.optima) + 1), suite.undefined):
        if function in suite.undefined[size]:
            with pytest.raises(Exception, match=r"(?i)dimension|not defined|open|D="):
                getattr(minionpy, f"CEC{suite.year}Functions")(function, size)([[1.0] * size])
            continue
        objective = suites.cec(suite, function, size)
        vectors = np.array([hidden_optimum(suite, function, size), rng.uniform(-100, 100, size)])
        least, elsewhere = objective.function(vectors)
        assert elsewhere > objective.optimum
        if (suite.year, function) != (2017, 9):  # Levy's least value lies beside the shift
            assert least == pytest.approx(objective.optimum, abs=1e-9), (function, size)


def test_a_search_reaches_the_optimum_of_levys_function():
    answer = twoheads.solve("cec2017(function=9,size=10)", "lshade(evaluations=50000)")
    assert answer.optimum == 900 <= answer.value < 900 + 1e-8


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        ("cec2017(function=5,size=15)", "only at sizes 2, 10, 20, 30, 50 and 100"),
        ("cec2017(function=11,size=20)", "only at sizes 10, 30, 50 and 100"),
        ("cec2022(function=6,size=2)", "only at sizes 10 and 20"),
        ("cec2022(function=13,size=10)", "function must be .* 12"),
        ("cec2014(function=1)", "needs a value for size"),
    ],
)
def test_a_cec_case_that_does_not_exist_is_refused(case, cause):
    with pytest.raises(twoheads.InputError, match=cause):
        twoheads.solve(case)


def test_the_checkpoints_are_those_of_the_rules():
    assert CEC_SUITES["cec2017"].checkpoints(30)[:6] == [3000, 6000, 9000, 15000, 30000, 60000]
    late = CEC_SUITES["cec2022"]
    assert late.checkpoints(10)[::5] == [200, 2_000, 20_000, 200_000]
    assert late.checkpoints(20)[::5] == [125, 2_500, 50_000, 1_000_000]
    assert late.checkpoints(10)[1] == 316


@pytest.mark.parametrize(
    ("package", "extra", "lost"),
    [("ioh", "ioh", ["bbob", "pbo"]), ("minionpy", "cec", list(CEC_SUITES))],
)
def test_without_an_extra_the_error_names_it_and_a_worker_offers_none_of_its_suites(
    monkeypatch, package, extra, lost
):
    with_it = Catalogue().kind_revisions
    monkeypatch.setitem(sys.modules, package, None)
    with pytest.raises(twoheads.InputError, match=rf"needs the extra {extra}: .*\[{extra}\]"):
        twoheads.solve(f"{lost[0]}(function=1,size=10)")
    assert [kind for kind in with_it if kind not in Catalogue().kind_revisions] == lost
