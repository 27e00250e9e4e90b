"""A benchmark's parameter that names a file."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import twoheads
from twoheads_core.catalogue import Catalogue
from twoheads_core.notices import notices
from twoheads_core.parameters import Parameter
from twoheads_core.problems.benchmarks import Benchmark
from twoheads_core.problems.case_specs import benchmark_cases
from twoheads_core.specs import read_arguments, split_spec, write_spec

SOURCE = """
from pathlib import Path
import twoheads

def _objective(text):
    return twoheads.Objective(lambda x: float(text), bits=2)

@twoheads.benchmark
def opens(file="data/a.txt"):
    return _objective(open(file).read())

@twoheads.benchmark
def joins(file: str = "data/a.txt"):
    return _objective((Path(__file__).parent / file).read_text())

@twoheads.benchmark
def takes_path(file=Path("data/a.txt")):
    return _objective(file.read_text())
"""


@pytest.fixture
def catalogue(folder):
    (folder / "data").mkdir()
    for number, name in enumerate(["a", "b (1), it's", "c10", "c9"]):
        (folder / f"data/{name}.txt").write_text(str(number))
    (folder / "mine.py").write_text(SOURCE)
    return Catalogue([folder / "mine.py"])


def cases(catalogue, folder, text):
    return [make() for _, make in benchmark_cases(text, catalogue.kinds, folder)]


@pytest.mark.parametrize("name", ["opens", "joins", "takes_path"])
@pytest.mark.parametrize("glob", ["data/*.txt", '"data/*.txt"', "'data/[ab]*' | data/c*"])
def test_a_glob_is_a_sweep_from_whatever_folder(catalogue, folder, name, glob):
    found = cases(catalogue, folder, f"{name}(file={glob})")
    assert [case.name.removeprefix(name) for case in found] == [
        "",
        '(file="data/b (1), it\'s.txt")',
        "(file=data/c9.txt)",
        "(file=data/c10.txt)",
    ]
    search = catalogue.parse("ga(evaluations=2)")
    thawed = [case.kind.thaw("", case.freeze().content) for case in found]
    assert [search.run(case, 1).value for case in thawed] == [0, 1, 3, 2]
    (again,) = cases(catalogue, folder, found[1].name)
    assert again.freeze() == found[1].freeze()


def test_an_edit_changes_that_case_alone_and_fails_its_old_runs(catalogue, folder):
    before = [case.freeze() for case in cases(catalogue, folder, "opens(file=data/*.txt)")]
    (folder / "data/a.txt").write_text("7")
    after = [case.freeze() for case in cases(catalogue, folder, "opens(file=data/*.txt)")]
    assert [old == new for old, new in zip(before, after, strict=True)] == [False, True, True, True]
    old_case = catalogue.kinds["opens"].thaw("", before[0].content)
    with pytest.raises(twoheads.InputError, match=r"data/a\.txt differs"):
        catalogue.parse("ga").run(old_case, 1)


def test_a_glob_that_matches_nothing_is_refused(catalogue, folder):
    with pytest.raises(twoheads.InputError, match=r"no file matches data/\*\.tsp"):
        cases(catalogue, folder, "opens(file=data/*.tsp)")


@given(st.lists(st.text("a ,()=*'.") | st.text('a ,(="'), min_size=1, max_size=3))
def test_any_text_survives_a_spec(texts):
    values = {f"p{place}": text for place, text in enumerate(texts)}
    parameters = dict.fromkeys(values, Parameter(str))
    read = read_arguments(split_spec(write_spec("f", (), values)), parameters, sweeping=False)
    assert read == {key: [text] for key, text in values.items()}


def test_a_case_that_was_stored_without_its_files_digest_has_not_changed(
    folder, monkeypatch, caplog
):
    (folder / "mine.py").write_text(
        "import twoheads\n@twoheads.benchmark\n"
        "def tour(file: str = 'a.tsp'): return twoheads.Objective(sum, bits=3)"
    )
    (folder / "a.tsp").write_text("1")
    campaign = {"name": "c", "plugins": [str(folder / "mine.py")], "cases": ["tour"]}
    campaign |= {"algorithms": ["ga"], "seeds": 1}
    with monkeypatch.context() as as_released:
        as_released.setattr(Benchmark, "named_files", lambda *_: {})
        twoheads.submit(campaign, db=folder / "c.db")
    with caplog.at_level("INFO", notices.name):
        twoheads.submit(campaign, db=folder / "c.db")
    assert "c resumes: 1 run anew" in caplog.text


def test_parameters_that_name_what_no_revision_covers_are_pointed_out(folder, caplog):
    (folder / "mine.py").write_text(
        "import twoheads\ndef mine(problem, rng, table='none'): pass\n@twoheads.benchmark\n"
        "def tour(place='none'): return twoheads.Objective(sum, bits=3)"
    )
    (folder / "tours").mkdir()
    for name in ("a.tsp", "rates.csv"):
        (folder / name).touch()
    campaign = {"name": "c", "plugins": [str(folder / "mine.py")], "seeds": 1}
    campaign |= {"cases": ["tour(place=tours|a.tsp)"], "algorithms": ["mine(table=rates.csv)"]}
    twoheads.submit(campaign, db=folder / "c.db")
    assert 'uses("tours")' in caplog.text
    assert 'uses("rates.csv")' in caplog.text
