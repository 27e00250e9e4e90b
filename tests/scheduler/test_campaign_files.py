import json
import re

import numpy as np
import pytest

import twoheads
from twoheads_scheduler.campaign_file import read_campaign
from twoheads_scheduler.planning import make_plan

FILE = """name = "été"
cases = [
  "builtin:?x1[01]",
  {name="town", file="data/requests.csv", trust ="data/trust.csv", from ="07:00", to=07:20:00},
]
algorithms = ["de(*)", "de(1)", "sansde(1,3,generations=7)"]
seeds = [5, 1, 5]
generations = 50
"""


@pytest.fixture
def plan(tmp_path):
    twoheads.generate(9, 15, folder=tmp_path / "data")

    def plan(text, encoding="utf-8"):
        (tmp_path / "c.toml").write_bytes(text.encode(encoding))
        return make_plan(read_campaign(tmp_path / "c.toml"))

    return plan


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("separator", ["/", "\\", "\\\\"])
def test_a_file_saved_anywhere_gives_the_same_grid(plan, encoding, separator):
    found = plan(FILE.replace("\n", "\r\n").replace("/", separator), encoding)
    assert (found.name, found.seeds) == ("été", [1, 5])
    assert [case.name for case in found.cases] == ["builtin:4x10", "builtin:5x11", "town"]
    assert 0 < len(found.cases[2].drivers) < 9
    assert list(found.algorithms) == [
        "de(1)",
        "de(2)",
        "de(3)",
        "de(4)",
        "sansde(1,3,generations=7)",
    ]
    assert found.algorithms["de(1)"].parameters["generations"] == 50


def test_a_fault_in_an_option_names_the_line_of_its_own_key(plan):
    entry = '[[cases]]\nfile = "data/requests.csv"\nspeed = {}\n'
    text = 'algorithms = ["ga"]\n' + entry.format(40) + entry.format('"fast"') + "trsut = 1\n"
    with pytest.raises(twoheads.InputError, match=r"line 8: data/requests.csv: unknown key"):
        plan(text)
    with pytest.raises(twoheads.InputError, match=r"line 7: data/requests.csv: speed: should"):
        plan(text.removesuffix("trsut = 1\n"))


def test_a_glob_names_each_file_apart(plan, tmp_path):
    twoheads.generate(3, 3, folder=tmp_path / "more")
    found = plan('cases = ["*/requests.csv"]\nalgorithms = ["greedy"]')
    assert (found.name, [case.name for case in found.cases]) == (
        "c",
        ["data/requests", "more/requests"],
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("seeds", "seed", "line 7: unknown key 'seed'; did you mean 'seeds'"),
        (
            "trust =",
            "loade =",
            "line 4: data/requests.csv: unknown key 'loade'; did you mean 'roads'",
        ),
        (
            "trust =",
            "trsut =",
            "line 4: data/requests.csv: unknown key 'trsut'; did you mean 'trust'",
        ),
        ('"de(1)"', '"ed(1)"', "line 6: algorithm 'ed(1)': unknown algorithm"),
        ("[5, 1, 5]", "0", "line 7: seeds: should be a count of 1 or more"),
        ("[5, 1, 5]", "true", "line 7: seeds: should be"),
        (
            "[5, 1, 5]",
            "2_000_000",
            "line 7: 3 cases × 5 algorithms × 2,000,000 seeds make 30,000,000 runs",
        ),
        ("= 50", '= "50"', "line 8: generations: write 50 without quotation marks"),
        ("= 50", "= 2.5", "line 8: generations must be a whole number"),
        ("= 50", "= {a = 1}", "line 8: generations: should be a number, a word"),
        ("= 50", "= 5\nmemories = 3", "line 9: unknown key 'memories'"),
        ("= 50", "= 5\nlerning = 3", "line 9: unknown key 'lerning'; did you mean 'learning'"),
        ("algorithms =", "algoritms =", "unknown key 'algoritms'; did you mean 'algorithms'"),
        ("= 50", "= -1", "line 8: generations must be"),
        ("= 50", "= ", "line 8: not valid TOML"),
        ('"été"', '" "', "line 1: name: should be text"),
        ("requests.csv", "lost.csv", "lost.csv: no such file"),
        ("requests.csv", "*.txt", "line 4: no file matches data/*.txt"),
        ("data/requests", "data\\monday", "write paths with /"),
        ('"07:00"', '"early"', "from: 'early' is not a time"),
        ("from =", "speed = 0, from =", "line 4: speed must be a number from"),
        ("?x1[01]", "1x1", "line 3: builtin:1x1: no such case"),
        ('"town"', '"builtin:4x10"', "two different cases are called 'builtin:4x10'"),
        ("algorithms =", "# algorithms =", "algorithms is missing"),
        ("= 50", "= []", "line 8: generations: should be a value, or a list"),
        ("= 50", '= [5, "6"]', "line 8: generations: write 6 without"),
        ("= 50", "= [5, -6]", "line 8: generations must be"),
        ("= 50", "= 5\nevaluations = 9", "line 9: generations and evaluations each set the budget"),
        ("= 50", '= 5\ncontrol = "de(5)"', "line 9: the control 'de(5)' must be one of"),
        ("= 50", '= 5\nencoding = "repiar"', "line 9: unknown encoding 'repiar'; did you mean"),
        pytest.param("= 50", "= " + "[" * 10**5, "nested too deeply", id="deep lists"),
        pytest.param("= 50", "= " + "{a=" * 10**5, "nested too deeply", id="deep tables"),
        pytest.param("= 50", ".a" * 10**5 + " = 1", "line 8: a key is nested", id="deep key"),
        pytest.param("= 50", "= " + "9" * 10**4, "line 8: a number has too many", id="long"),
        pytest.param("= 50", "= 0x" + "f" * 10**4, "line 8: a number has too many", id="long hex"),
    ],
)
def test_faults_name_the_line_and_the_cause(plan, old, new, message):
    with pytest.raises(twoheads.InputError, match=r"c\.toml.*" + re.escape(message)):
        plan(FILE.replace(old, new))


def test_numpys_integers_serve_as_seeds_and_idle_settings_get_a_notice(caplog):
    keys = {
        "name": "c",
        "cases": [twoheads.generate(3, 3, np.int64(2))],
        "algorithms": ["sansde(1)"],
    }
    found = make_plan(read_campaign(keys | {"seeds": np.arange(3), "cr": 0.9, "generations": 5}))
    assert json.dumps(found.seeds) == "[0, 1, 2]"
    assert caplog.messages == [
        "no algorithm of this campaign has cr",
        "sansde(1) ends before its learning does, so it never adapts",
    ]


def grid(**keys):
    return make_plan(read_campaign({"name": "c", "cases": ["builtin:4x10"]} | keys))


def test_a_list_at_the_top_sweeps_every_algorithm_that_names_no_value():
    found = grid(algorithms=["de(1)", "de(2,cr=0.3)", "greedy"], cr=[0.5, 0.9], population=[30, 8])
    assert list(found.algorithms) == [
        *("de(1)", "de(1,cr=0.9)", "de(1,population=8)", "de(1,population=8,cr=0.9)"),
        *("de(2,cr=0.3)", "de(2,population=8,cr=0.3)", "greedy"),
    ]


def test_an_algorithms_own_budget_overrules_the_campaigns():
    specs = ["ga", "ga(generations=10000)", "ga(evaluations_per_variable=7)", "ga(evaluations=9)"]
    found = grid(algorithms=specs, evaluations=500).algorithms
    budgets = {label: algorithm.budget(12) for label, algorithm in found.items()}
    assert budgets == dict(zip(specs, [500, 300_030, 84, 9], strict=True))
    assert found["ga"].spec == grid(algorithms=["ga(evaluations=500)"]).algorithms.popitem()[1].spec


def test_the_control_may_be_written_in_any_way_that_names_it():
    found = grid(algorithms=["de(1,cr=0.1|0.9)"], control="DE(1, cr=.90, vmax=4)", margin=5)
    assert found.campaign_keys["margin"] == 5
    assert found.campaign_keys["control"] == "de(1,cr=0.9)"


def test_cases_sweep_as_algorithms_do():
    found = grid(cases=["bbob(function=1..2,size=2|3,instance=1)"], algorithms=["de(1)"])
    assert [case.name for case in found.cases] == [
        f"bbob(function={function},size={size})" for function in (1, 2) for size in (2, 3)
    ]


@pytest.mark.parametrize(
    ("case", "algorithm", "message"),
    [
        ("bbob(function=1,size=2)", "ga", "ga cannot run on bbob(function=1,size=2): it searches"),
        ("pbo(function=1,size=9)", "exact", "exact cannot run on pbo(function=1,size=9): it runs"),
        ("bbob(function=25,size=2)", "de(1)", "function must be a number from 1 to 24, not 25"),
        ("bbob(function=1)", "de(1)", "bbob needs a value for size"),
        ("bbob(1,2)", "de(1)", "write it like"),
        ("bbbo(function=1)", "de(1)", "unknown benchmark 'bbbo'"),
        ("pbo(function=23,size=10)", "ga", "pbo(function=23,size=10): For this function"),
        ({"file": "pbo(function=1,size=4)", "speed": 3}, "ga", "speed cannot be set for a bench"),
        (twoheads.Objective(sum, bits=3), "ga", "put the benchmark's file in plugins"),
    ],
)
def test_a_bad_benchmark_case_or_pairing_is_refused(case, algorithm, message):
    with pytest.raises(twoheads.InputError, match=re.escape(message)):
        grid(cases=[case], algorithms=[algorithm])


def test_a_file_named_like_a_benchmark_is_still_a_file(plan, tmp_path):
    (tmp_path / "bbob").write_text("1 1\n5\n1 1\n")
    (case,) = plan('cases = ["bbob"]\nalgorithms = ["greedy"]').cases
    assert case.kind.name == "ridesharing"


def test_a_plug_ins_own_parameters_are_its_own_whatever_their_names(plan, tmp_path):
    (tmp_path / "own.py").write_text("def own(problem, rng, seconds=2.5, evaluations=7): pass")
    keys = 'cases = ["builtin:4x10"]\nplugins = ["own.py"]\nalgorithms = ["own"]\ngenerations = 1'
    algorithm = plan(keys).algorithms["own"]
    assert (algorithm.parameters["seconds"], algorithm.budget(12)) == (2.5, 60)


def test_any_parameter_of_the_campaigns_algorithms_may_stand_at_the_top(plan, tmp_path):
    (tmp_path / "own.py").write_text("def own(problem, rng, step=0.5, init='zero', top=1.0): pass")
    keys = """cases = ["builtin:4x10"]\nplugins = ["own.py"]
        step = [0.1, 0.2]\ninit = "sobol"\nevaluations = 1e5\nmemories = 3\ntop = inf\n"""
    found = plan(keys + 'algorithms = ["own", "lshade", "de(1,init=wide)"]')
    assert list(found.algorithms) == ["own(step=0.1)", "own(step=0.2)", "lshade", "de(1,init=wide)"]
    own, _, lshade, _ = found.algorithms.values()
    assert (own.parameters["init"], lshade.parameters["memories"]) == ("sobol", 3)
    assert {each.budget(12) for each in found.algorithms.values()} == {100_000}
    assert json.dumps(found.campaign_keys, allow_nan=False)
    with pytest.raises(twoheads.InputError, match=r"algorithm 'de\(1\)': unknown init 'sobol'"):
        plan(keys + 'algorithms = ["own", "lshade", "de(1)"]')
