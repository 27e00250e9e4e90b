"""An edit changes a revision if it can matter, and only then."""

import ast
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import twoheads
from twoheads_core.catalogue import Catalogue

MINE = '''"""A problem and two algorithms."""
import functools
import math
import twoheads
from shapes import bend

WIDTH = 101
LEAP = 102
SHARED = {"scale": 103}
TABLE = list(range(104))


@functools.cache
def _centre(size):
    """Where the bowl is lowest."""
    return [WIDTH / 105] * size


def _stride(step):
    return step * LEAP + 106


@twoheads.benchmark
def bowl(size: int = 107):
    return twoheads.Objective(lambda x: math.dist(x, _centre(size)), bounds=[(0, 108)] * size)


def hop(problem: twoheads.RealProblem, rng, step: float = 109):
    """Hop about."""
    label = f"{step:>{110}} of {SHARED['scale']!r}" "and\\n" f"{{more}}"
    while problem.remaining > 111:
        problem.evaluate(bend(_stride(step), label))


def skip(problem: twoheads.RealProblem, rng, times: int = 112):
    import late
    for _ in range(times + 113):
        hop(problem, rng, late.STEP)


def rest(problem: twoheads.RealProblem, rng):
    problem.evaluate([114 * SHARED["scale"]])


if __name__ == "__main__":
    print(hop, rest, bowl, 115)
'''
FILES = {
    "mine.py": MINE,
    "shapes.py": 'def bend(x, label):\n    """Bend it."""\n    return x + 116\n',
    "late.py": "STEP = 117\n",
}
PINNED = {
    "bowl": "cebbdefae826",
    "hop": "97ccf97a0542",
    "rest": "9fce3a766658",
    "skip": "e6a07bbba404",
}
ALL = {"bowl", "hop", "skip", "rest"}
HOPPING = {"hop", "skip"}
MATTERS_TO = {
    **dict.fromkeys([101, 105, 107, 108], frozenset({"bowl"})),
    **dict.fromkeys([102, 106, 109, 110, 111], HOPPING),
    **dict.fromkeys([112, 113, 117], frozenset({"skip"})),
    **dict.fromkeys([104, 116], ALL),
    103: {"hop", "skip", "rest"},
    114: {"rest"},
    115: set(),
}
"""By each number in the files, who must notice a change to it."""


def revisions(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(text.encode())
    plugins = Catalogue([folder / "mine.py"], with_installed=False).plugins
    return {plugin.found.name: plugin.found.revision for plugin in plugins}


def changed(folder, before, after):
    old = revisions(folder, before)
    new = revisions(folder, after)
    return {name for name in old if old[name] != new[name]}


def on_a_line(edit):
    def edit_text(text, where):
        lines = text.split("\n")
        lines[where % len(lines)] = edit(lines[where % len(lines)])
        return "\n".join(lines)

    return edit_text


HARMLESS = [
    on_a_line(lambda line: f"{line}  # hop calls rest, with 7"),
    on_a_line(lambda line: f"\n# Copyright\n\n{line}"),
    on_a_line(lambda line: line.replace(", ", " ,  ")),
    on_a_line(lambda line: re.sub(r"\b(1\d\d)\b(?!})", r"(\1)", line)),
    on_a_line(lambda line: re.sub(r"^( +)(return|while|for) ", r"\1'rest, bowl'\n\1\2 ", line)),
    lambda text, _: re.sub(r'""".*"""', '"""Unlike rest, or bowl."""', text),
    lambda text, _: re.sub(r'(?m)^ *""".*"""$', "", text),
    lambda text, _: re.sub(r"(?m)^(    )+", lambda indent: "\t" * (len(indent[0]) // 4), text),
]
LAST = [
    lambda text: text,
    lambda text: text.replace("\n", "\r\n"),
    lambda text: ast.unparse(ast.parse(text)),
]


@settings(max_examples=60)
@given(
    numbers=st.sets(st.sampled_from(sorted(MATTERS_TO)), max_size=2),
    edits=st.lists(st.tuples(st.sampled_from(HARMLESS[:-1]), st.integers(0, 99)), max_size=6),
    tabs=st.booleans(),
    last=st.sampled_from(LAST),
    newcomer=st.booleans(),
)
def test_random_edits_change_just_the_revisions_that_they_can_matter_to(
    folder, numbers, edits, tabs, last, newcomer
):
    edited = {}
    for name, text in FILES.items():
        for number in numbers:
            text = text.replace(str(number), str(number + 800))
        for edit, where in [*edits, *[(HARMLESS[-1], 0)] * tabs]:
            text = edit(text, where)
        if newcomer and name == "mine.py":
            text += "\nPACE = 3\ndef newcomer(problem, rng): hop(problem, rng, PACE)\n"
        edited[name] = last(text)
    now = revisions(folder, edited)
    assert {name for name in ALL if now[name] != PINNED[name]} == set().union(
        *map(MATTERS_TO.get, numbers)
    )


def test_revisions_are_the_same_on_every_python_and_in_every_later_twoheads(folder):
    assert revisions(folder, FILES) == PINNED


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("import math", "import cmath as math"),
        ("import math", "import math, json"),
        ("from shapes import bend", "from math import copysign as bend"),
        ("TABLE = ", "math.pi = 3.141592653589793\nTABLE = "),
    ],
)
def test_a_change_to_what_runs_on_loading_matters_to_all(folder, old, new):
    assert changed(folder, FILES, FILES | {"mine.py": MINE.replace(old, new)}) == ALL


@pytest.mark.parametrize(
    "way",
    [
        "def mine(problem, rng): globals()['ot' + 'her'](problem, rng)",
        "def mine(problem, rng): eval('ot' + 'her')(problem, rng)",
        "import sys\ndef mine(problem, rng): vars(sys.modules[__name__])",
        "from sys import modules as m\ndef mine(problem, rng): m[__name__].other(problem, rng)",
        "def mine(problem, rng):\n import mine\n mine.other(problem, rng)",
        "def mine(problem, rng):\n import mine\n getattr(mine, 'ot' + 'her')(problem, rng)",
        "def mine(problem, rng):\n import beside\n beside.call(problem, rng)",
        "ALL = [other]\ndef mine(problem, rng): ALL[0](problem, rng)",
        "class A:\n run = other\ndef mine(problem, rng): A.run(problem, rng)",
        "ALL = []\nALL.append(other)\ndef mine(problem, rng): ALL[0](problem, rng)",
        "def mine(problem, rng): numexpr.evaluate('2 * other')",
        "def __getattr__(name): return other\ndef mine(problem, rng): pass",
    ],
)
def test_every_way_to_reach_another_algorithm_counts(folder, way):
    def files(number):
        other = f"def other(problem, rng): return {number}\n"
        return {"mine.py": other + way, "beside.py": "from mine import other as call"}

    assert "mine" in changed(folder, files(1), files(2))


@pytest.mark.parametrize(
    "source",
    [
        "ALL = []\n@ALL.append\ndef other(problem, rng): 1\ndef mine(problem, rng): ALL",
        "S = [5, 6]\ndef other(problem, rng, k=S.pop(1)): pass\ndef mine(problem, rng): S",
        "S = iter([5, 6])\nT = 1 in S\ndef mine(problem, rng): S",
        "'''1'''\ndef mine(problem, rng): float(__doc__)",
        "def mine(problem, rng): problem.serve([python, __file__])\nif __name__ == '__main__': 1",
        "def mine(problem, rng): return f'{problem:1}'",
        "def mine(problem, rng): return {**rng, 1: None}",
    ],
)
def test_what_may_matter_does(folder, source):
    assert "mine" in changed(folder, {"mine.py": source}, {"mine.py": source.replace("1", "0")})


@pytest.mark.parametrize(
    ("old", "new"), [("1", "1.0"), ("1", "True"), ("'a'", "b'a'"), ("0", "-0")]
)
def test_equal_constants_of_other_types_differ(folder, old, new):
    source = "def mine(problem, rng): return {}"
    assert changed(folder, {"mine.py": source.format(old)}, {"mine.py": source.format(new)})


def test_swapping_two_modules_matters_and_so_does_one_with_a_computed_name(folder):
    mine = "import a, b, importlib\ndef mine(problem, rng): importlib.import_module(f'ops.{rng}')"
    files = {"mine.py": mine, "a.py": "X = 1", "b.py": "X = 2", "ops/c.py": "X = 3"}
    assert changed(folder, files, files | {"a.py": "X = 2", "b.py": "X = 1"})
    assert changed(folder, files, files | {"ops/c.py": "X = 4"})
    assert not changed(folder, files, files | {"plot.py": "X = 4"})


USING = {
    "mine.py": """
import twoheads
@twoheads.uses("mine.so", "data/*.tsp")
def mine(problem, rng): problem.evaluate([0] * problem.size)
def caller(problem, rng): mine(problem, rng)
def other(problem, rng): pass
@twoheads.benchmark
@twoheads.uses("data")
def tours(): return twoheads.Objective(sum, bits=3)
""",
    "mine.so": "1",
    "data/a.tsp": "1",
}


def test_files_that_are_used_are_part_of_the_revision(folder):
    assert changed(folder, USING, USING | {"mine.so": "2"}) == {"mine", "caller"}
    assert changed(folder, USING, USING | {"data/notes.txt": "2"}) == {"tours"}
    assert changed(folder, USING, USING | {"data/b.tsp": "1"}) == {"mine", "caller", "tours"}


def test_a_run_fails_if_a_used_file_changed_after_loading(folder):
    revisions(folder, USING)
    algorithm = Catalogue([folder / "mine.py"]).parse("mine")
    case = twoheads.load_case("builtin:4x10")
    algorithm.run(case, 1)
    (folder / "mine.so").write_text("2")
    with pytest.raises(twoheads.InputError, match=r"mine\.so has changed"):
        algorithm.run(case, 1)


@pytest.mark.parametrize("lost", ["mine.so", "data/a.tsp"])
def test_a_used_file_that_is_missing_is_named(folder, lost):
    revisions(folder, USING)
    (folder / lost).unlink()
    with pytest.raises(twoheads.InputError, match=r"plug-in mine: .*(mine\.so|data/\*\.tsp)"):
        Catalogue([folder / "mine.py"]).parse("mine")
