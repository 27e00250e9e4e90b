"""Finding plug-ins, their revisions, and that the code which runs is the code which was hashed."""

import os
import sys
import time

import pytest

import twoheads
from twoheads_core.catalogue import Catalogue

CASE = twoheads.load_case("builtin:8x14")


def test_editing_a_plug_in_or_a_module_beside_it_changes_its_revision(folder):
    source = """
from beside_it import RATE
def mine(problem, rng, rate: float = 1, fast=True): pass
def other(x, y): pass
"""
    (folder / "beside_it.py").write_text("RATE = 1")
    (folder / "mine.py").write_text(source)

    def revision():
        return Catalogue([str(folder / "mine.py")]).revisions["mine"]

    first = revision()
    assert revision() == first
    (folder / "mine.py").write_text(source.replace("pass", "None"))
    second = revision()
    (folder / "beside_it.py").write_text("RATE = 2")
    assert len({first, second, revision()}) == 3
    catalogue = Catalogue([str(folder / "mine.py")])
    assert "other" not in catalogue.families
    assert catalogue.parse("mine(rate=0.5,fast=false)").label({}) == "mine(rate=0.5,fast=false)"


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("x = 1", "no function of"),
        ("def mine(problem, rng, rate): pass", "rate needs a default"),
        ("def de(problem, rng): pass", "two algorithms are called de"),
        ("\n1 / 0", "line 2: ZeroDivisionError"),
        ("def mine(:", "SyntaxError.*line 1"),
    ],
)
def test_bad_plug_ins(folder, source, cause):
    (folder / "bad.py").write_text(source)
    with pytest.raises(twoheads.InputError, match=cause):
        Catalogue([str(folder / "bad.py")])


def test_an_entry_point_registers_a_plug_in_and_a_broken_one_is_skipped(folder, caplog):
    (folder / "idea-1.dist-info").mkdir()
    (folder / "idea-1.dist-info/METADATA").write_text("Name: idea\nVersion: 1\n")
    (folder / "idea-1.dist-info/entry_points.txt").write_text(
        "[twoheads.algorithms]\nidea = an_idea:search\nlost = nowhere:f\n"
    )
    (folder / "an_idea.py").write_text('def search(problem, rng, k=3):\n    """Mine."""')
    sys.path.append(str(folder))
    listed = {found["name"]: found for found in twoheads.algorithms()}
    assert (listed["idea"]["summary"], listed["idea"]["parameters"]["k"]) == ("Mine.", 3)
    assert "lost" not in listed
    assert "nowhere" in caplog.text


def late_importer(folder, statement, rows=3, name="mine"):
    """A plug-in that makes as many evaluations as a module beside it says."""
    folder.mkdir(exist_ok=True)
    (folder / "late.py").write_text(f"ROWS = {rows}")
    (folder / f"{name}.py").write_text(f"""
import importlib, sys
def {name}(problem, rng):
    {statement}
    problem.evaluate([[0] * problem.size] * late.ROWS)
""")
    return folder / f"{name}.py"


def evaluations(catalogue):
    return catalogue.parse("mine").run(CASE, 1).evaluations


@pytest.mark.parametrize("statement", ["import late", "late = importlib.import_module('late')"])
def test_a_module_that_is_imported_late_is_the_one_in_the_revision(folder, statement):
    plugin = late_importer(folder, statement)
    before = Catalogue([plugin])
    (folder / "late.py").write_text("ROWS = 4")
    assert evaluations(before) == 3
    after = Catalogue([plugin])
    assert evaluations(after) == 4
    assert after.revisions["mine"] != before.revisions["mine"]


def test_a_module_in_no_revision_is_refused_once_it_is_edited(folder):
    catalogue = Catalogue(
        [late_importer(folder, "exec('import late'); late = sys.modules['late']")]
    )
    os.utime(folder / "late.py", (time.time(),) * 2)
    with pytest.raises(ImportError, match="was written after its plug-in was loaded"):
        evaluations(catalogue)


def test_after_an_edit_a_plug_in_that_starts_processes_fails(folder):
    catalogue = Catalogue([late_importer(folder, "import late, multiprocessing")])
    assert evaluations(catalogue) == 3
    (folder / "late.py").write_text("ROWS = 4")
    with pytest.raises(twoheads.InputError, match="child processes may have run the new code"):
        evaluations(catalogue)


def test_modules_of_one_name_in_two_folders_are_never_confused(folder):
    first = late_importer(folder / "a", "import late", rows=3)
    second = late_importer(folder / "b", "import late", rows=5)
    assert [evaluations(Catalogue([plugin])) for plugin in (first, second, first)] == [3, 5, 3]
    other = late_importer(folder / "c", "import late", rows=6, name="other")
    with pytest.raises(twoheads.InputError, match=r"imports another late\.py"):
        Catalogue([first, other])


def test_a_plug_in_named_like_a_library_does_not_replace_it(folder):
    for name in ("random", "numpy"):
        library = sys.modules[name]
        (folder / f"{name}.py").write_text("def mine(problem, rng): pass")
        assert "mine" in Catalogue([folder / f"{name}.py"]).families
        assert sys.modules[name] is library


def test_a_benchmark_is_found_and_revised_as_an_algorithm_is(folder):
    source = """
import twoheads
@twoheads.benchmark
def suite(problem: int = 1, scale: float = 2):
    return twoheads.Objective(sum, bits=problem)
"""
    (folder / "mine.py").write_text(source)
    (*_, listed) = twoheads.problems([folder / "mine.py"])
    assert (listed["name"], listed["parameters"]) == ("suite", {"problem": 1, "scale": 2.0})
    assert "suite" not in Catalogue([folder / "mine.py"]).families
    (folder / "mine.py").write_text(source.replace("sum", "max"))
    assert twoheads.problems([folder / "mine.py"])[-1]["revision"] != listed["revision"]


@pytest.mark.parametrize("has_init", [True, False])
@pytest.mark.parametrize("given", ["lab/search/mine.py", "lab.search.mine"])
@pytest.mark.parametrize("statement", ["from ..sizes import ROWS", "from lab.sizes import ROWS"])
def test_a_plug_in_in_a_package_loads_with_its_imports(
    folder, monkeypatch, has_init, given, statement
):
    monkeypatch.chdir(folder)
    (folder / "lab/search").mkdir(parents=True)
    for package in ("lab", "lab/search") if has_init else ():
        (folder / package / "__init__.py").touch()
    body = "def mine(problem, rng): problem.evaluate([[0] * problem.size] * ROWS)"
    (folder / "lab/search/mine.py").write_text(f"{statement}\n{body}")
    revisions = set()
    for rows in (3, 4):
        (folder / "lab/sizes.py").write_text(f"ROWS = {rows}")
        catalogue = Catalogue([given])
        assert evaluations(catalogue) == rows
        revisions.add(catalogue.revisions["mine"])
    assert len(revisions) == 2
    assert {"lab/sizes.py", "lab/search/mine.py"} <= catalogue.plugins[0].revision.sources.keys()


def test_a_package_offers_what_its_init_imports(folder, monkeypatch):
    monkeypatch.chdir(folder)
    late_importer(folder / "lab", "from . import late")
    (folder / "lab/__init__.py").write_text("from .mine import mine")
    assert evaluations(Catalogue(["lab"])) == 3


def test_a_folder_named_like_a_library_is_no_package(folder):
    plugin = late_importer(folder / "numpy", "import numpy, late; assert numpy.pi")
    assert evaluations(Catalogue([plugin])) == 3


def test_a_module_that_is_found_by_changing_the_path_is_in_the_revision(folder):
    plugin = late_importer(folder / "a", "pass")
    (folder / "common").mkdir()
    top = f"import sys\nsys.path.insert(0, {str(folder / 'common')!r})\nimport far as late\n"
    plugin.write_text(top + plugin.read_text())
    revisions = set()
    for rows in (5, 6, 5):
        (folder / "common/far.py").write_text(f"ROWS = {rows}")
        catalogue = Catalogue([plugin])
        assert evaluations(catalogue) == rows
        revisions.add(catalogue.revisions["mine"])
    assert len(revisions) == 2


def test_a_snapshot_loads_the_same_code_after_its_files_are_gone(folder):
    plugin = late_importer(folder, "import late")
    first = Catalogue([plugin])
    plugin.unlink()
    (folder / "late.py").unlink()
    again = Catalogue([plugin], first.snapshot)
    assert (evaluations(again), again.revisions) == (3, first.revisions)


def test_a_helper_that_takes_the_problem_does_not_spoil_its_file(folder):
    (folder / "mine.py").write_text("""
def repair(problem, vector, rate): return vector
def local(problem, start): return start
def mine(problem, rng): problem.evaluate(local(problem, repair(problem, [0] * problem.size, 1)))
""")
    catalogue = Catalogue([folder / "mine.py"])
    assert evaluations(catalogue) == 1
    assert catalogue.revisions["local"] == Catalogue().revisions["local"]
    with pytest.raises(twoheads.InputError, match="rate needs a default"):
        catalogue.parse("repair")


def test_what_a_file_draws_as_it_loads_is_the_same_every_time(folder):
    plugin = late_importer(folder, "import late")
    (folder / "late.py").unlink()
    plugin.write_text("""
import numpy as np
ROWS = np.random.randint(1, 10_000)
def mine(problem, rng): problem.evaluate([[0] * problem.size] * ROWS)
""")
    assert len({evaluations(Catalogue([plugin])) for _ in range(3)}) == 1


@pytest.mark.parametrize("package", ["lab", "numpy"])
def test_a_package_that_a_plug_in_does_not_need_is_not_run(folder, package):
    plugin = late_importer(folder / package, "import numpy, twoheads, common as late")
    (folder / package / "__init__.py").write_text("1 / 0")
    revisions = set()
    for rows in (5, 6):
        (folder / "common.py").write_text(f"ROWS = {rows}")
        catalogue = Catalogue([plugin])
        assert evaluations(catalogue) == rows
        revisions.add(catalogue.revisions["mine"])
    assert len(revisions) == 2
