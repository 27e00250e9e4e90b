"""However a project is laid out, the code and the files that a plug-in uses are in its revision."""

import sys
from importlib.machinery import EXTENSION_SUFFIXES
from importlib.util import spec_from_file_location

import pytest

import twoheads
from twoheads_core.catalogue import Catalogue

MINE = "\ndef mine(problem, rng): problem.evaluate([[0] * problem.size] * rows())\n"
ROWS = "def rows(): return 3"


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True, parents=True)
        (folder / name).write_text(text)


def load(folder, *plugins):
    return Catalogue([folder / each for each in plugins or ["a/mine.py"]], with_installed=False)


def notices_edit(folder, name, *plugins):
    before = load(folder, *plugins).revisions["mine"]
    (folder / name).write_text((folder / name).read_text().replace("3", "4"))
    return load(folder, *plugins).revisions["mine"] != before


def evaluations(catalogue):
    return catalogue.parse("mine").run(twoheads.load_case("builtin:4x10"), 1).evaluations


@pytest.mark.parametrize("mapped", [False, True])
def test_a_package_that_is_installed_as_editable_is_the_users_own(folder, monkeypatch, mapped):
    class Editable:
        def find_spec(self, name, path, target=None):
            init = folder / "src/lab/__init__.py"
            return spec_from_file_location(name, init) if name == "other_name" else None

    if mapped:
        monkeypatch.setattr(sys, "meta_path", [*sys.meta_path, Editable()])
    else:
        sys.path.append(str(folder / "src"))
    package = "other_name" if mapped else "lab"
    files = {
        "src/lab/__init__.py": "from .sizes import rows\n__version__ = '1'",
        "pyproject.toml": "",
        "src/lab/sizes.py": ROWS,
    }
    write(folder, files | {"a/mine.py": f"from {package} import rows{MINE}"})
    first = load(folder)
    assert notices_edit(folder, "src/lab/sizes.py")
    assert f"{package}/sizes.py" in first.plugins[0].revision.sources
    (folder / "src/lab/__init__.py").write_text("1 / 0")
    assert evaluations(Catalogue([folder / "a/mine.py"], first.snapshot)) == 3


def test_a_clone_of_twoheads_around_a_plug_in_is_no_part_of_it(folder):
    write(folder, {"twoheads/__init__.py": ROWS, "mine.py": f"import twoheads\n{ROWS}{MINE}"})
    assert not notices_edit(folder, "twoheads/__init__.py", "mine.py")


@pytest.mark.parametrize("place", ["site-packages", "target", "cluster"])
def test_an_installed_library_is_not(folder, place):
    sys.path.append(str(folder / place))
    files = {
        f"{place}/lab.py": ROWS,
        "cluster/lab.py": f"__version__ = '1'\n{ROWS}",
        "target/lab-1.dist-info/METADATA": "Name: lab",
    }
    write(folder, files | {"a/mine.py": f"from lab import rows{MINE}"})
    assert not notices_edit(folder, f"{place}/lab.py")


@pytest.mark.parametrize(
    "top",
    [
        "import paths\nfrom far import rows",
        "if FAR not in sys.path: sys.path.append(FAR)\nfrom far import rows",
        "sys.path.insert(0, FAR)\nfrom far import rows\nsys.path.pop(0)",
    ],
)
def test_two_plug_ins_that_change_the_path_both_notice_what_lies_there(folder, top):
    far = f"import sys\nFAR = {str(folder / 'common')!r}\n"
    files = {"a/paths.py": f"{far}sys.path.append(FAR)", "common/far.py": ROWS}
    files |= {"a/mine.py": far + top + MINE, "a/first.py": far + top + MINE.replace("mine", "one")}
    write(folder, files)
    assert notices_edit(folder, "common/far.py", "a/first.py", "a/mine.py")
    assert (
        load(folder).revisions["mine"] == load(folder, "a/first.py", "a/mine.py").revisions["mine"]
    )


def test_projects_with_a_folder_of_one_name_load_one_after_another(folder):
    for name, rows in (("a", 3), ("b", 4)):
        files = {
            "mine.py": f"from ops.sizes import rows{MINE}",
            "ops/sizes.py": f"rows = lambda: {rows}",
        }
        write(folder / name, files)
        assert evaluations(load(folder, f"{name}/mine.py")) == rows


def test_a_helper_is_never_taken_for_another_plug_in_of_its_name(folder):
    files = {"b/sizes.py": "def rows(): return 5\ndef one(problem, rng): pass", "a/sizes.py": ROWS}
    write(folder, files | {"a/mine.py": f"from sizes import rows{MINE}"})
    with pytest.raises(twoheads.InputError, match=r"another sizes\.py"):
        load(folder, "b/sizes.py", "a/mine.py")


@pytest.mark.parametrize(
    ("top", "init"),
    [
        ("from ops import *", "__all__ = ['deep']"),
        ("import_module(NAME)", ""),
        ("import_module(name=NAME)", ""),
        ("import_module('ops.%s' % 'deep.sizes')", ""),
        ("import_module('.deep.sizes', 'ops')", ""),
        ("import_module('.deep.' + 'sizes', package='ops')", ""),
        ("from importlib import import_module as get\nget(NAME)", ""),
        ("__import__('ops.deep', fromlist=['sizes'])", ""),
        ("import ops", "import importlib\nimportlib.import_module(f'{__name__}.deep.sizes')"),
        ("import ops", "import pkgutil\nlist(pkgutil.walk_packages(__path__, 'ops.'))"),
    ],
)
def test_a_module_that_no_import_spells_out_counts(folder, top, init):
    start = "from importlib import import_module\nNAME = 'ops.deep.sizes'\n"
    files = {"a/ops/__init__.py": init, "a/ops/deep/__init__.py": "", "a/ops/deep/sizes.py": ROWS}
    write(folder, files | {"a/mine.py": start + top + MINE})
    assert notices_edit(folder, "a/ops/deep/sizes.py")


@pytest.mark.parametrize("name", ["f'op_{rng}'", "'op_%s' % rng", "'op_{}'.format(rng)"])
def test_a_computed_name_stands_only_for_modules_that_begin_as_it_does(folder, name):
    mine = f"import importlib\ndef mine(problem, rng): importlib.import_module({name})"
    write(folder, {"a/mine.py": mine, "a/op_one.py": ROWS, "a/plot.py": ROWS})
    assert notices_edit(folder, "a/op_one.py")
    assert not notices_edit(folder, "a/plot.py")


def test_a_compiled_module_of_the_project_counts(folder):
    compiled = f"a/lab/fast{EXTENSION_SUFFIXES[0]}"
    write(folder, {"a/mine.py": "def mine(problem, rng): from lab import fast", compiled: "3"})
    assert notices_edit(folder, compiled)


HIDE = "def hide(f): return lambda problem, rng: f(problem, rng)\n"
USES = "@twoheads.uses('data')\n"


@pytest.mark.parametrize(
    "source",
    [
        f"{HIDE}@hide\n{USES}def mine(problem, rng): pass",
        f"{HIDE}@hide\n@twoheads.uses('da' + 'ta')\ndef mine(problem, rng): pass",
        f"class A:\n {USES} def run(self): pass\ndef mine(problem, rng): A().run()",
        f"def mine(problem, rng):\n {USES} def read(): pass",
        "def mine(problem, rng):\n import helper\n helper.read()",
        "from helper import read as r\ndef mine(problem, rng): r()",
    ],
)
def test_uses_counts_wherever_it_stands(folder, source):
    helper = f"import twoheads\n{USES}def read(): pass\n@twoheads.uses('spare')\ndef idle(): pass"
    files = {"a/helper.py": helper, "a/data/x": "3", "a/spare": "3", "store/y": "3"}
    write(folder, files | {"a/mine.py": f"import twoheads\n{source}"})
    (folder / "a/data/linked").symlink_to(folder / "store")
    (folder / "store/circle").symlink_to(folder / "a/data")
    assert notices_edit(folder, "a/data/x")
    assert notices_edit(folder, "store/y")
    assert not notices_edit(folder, "a/spare")


def test_used_files_of_one_name_both_count(folder):
    start = f"import twoheads\n{USES}"
    files = {"a/lab/io.py": f"{start}def read(): pass", "a/lab/data": "3", "a/data": "3"}
    write(
        folder,
        files | {"a/mine.py": f"from lab.io import read\n{start}def mine(problem, rng): read()"},
    )
    assert notices_edit(folder, "a/data")
    assert notices_edit(folder, "a/lab/data")


def test_moving_a_project_that_uses_a_file_elsewhere_costs_nothing(folder):
    source = f"import twoheads\n@twoheads.uses({str(folder / 'big.npy')!r}){MINE}"
    write(folder, {"big.npy": "3", "a/mine.py": source, "b/c/mine.py": source})
    assert load(folder).revisions["mine"] == load(folder, "b/c/mine.py").revisions["mine"]


@pytest.mark.parametrize(
    ("expression", "unwatched"),
    [
        ("open('table.csv')", ["table.csv"]),
        ("open('top.csv')", ["../top.csv"]),
        ("HERE / 'data' / 'x1.tsp'", ["data"]),
        ("open(f'data/x{rng}.tsp')", ["data"]),
        ("__import__('lab.io')", ["lab/own.csv"]),
        ("'.', '', '/', '..', 'lab/..', 'no/such', 'mine.py', 'http://x'", []),
    ],
)
def test_files_that_the_code_mentions_are_pointed_out(folder, monkeypatch, expression, unwatched):
    monkeypatch.chdir(folder)
    files = dict.fromkeys(["a/table.csv", "top.csv", "a/data/x1.tsp", "a/lab/own.csv"], "")
    files |= {
        "a/lab/io.py": "open('own.csv')",
        "a/mine.py": f"def mine(problem, rng): {expression}",
    }
    write(folder, files)
    assert load(folder).plugins[0].code.unwatched_files() == unwatched


@pytest.mark.parametrize(
    ("source", "matters"),
    [
        ("class Rival:\n 'Doc.'\n size = 3\n @property\n def half(self): return 1", False),
        (
            "from dataclasses import dataclass\n@dataclass(frozen=True)\nclass R:\n n: int = 3",
            False,
        ),
        ("class Base: pass\nclass Rival(Base):\n size = 3", True),
        ("class Rival:\n print(3)", True),
        ("class Rival:\n size = 3\ndef rows(): return Rival.size", True),
    ],
)
def test_a_class_that_only_a_rival_uses_does_not_count(folder, source, matters):
    write(folder, {"a/mine.py": source + MINE})
    assert notices_edit(folder, "a/mine.py") == matters
