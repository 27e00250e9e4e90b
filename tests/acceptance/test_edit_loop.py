"""A researcher's day: edit, run, compare with yesterday, and debug."""

import os
import shutil
import subprocess

import pytest

import twoheads
from tests.support.lab import COMMAND
from tests.support.places import ROOT

MINE = """
import twoheads
import ruler

@twoheads.benchmark
def bowl(size: int = 2):
    return twoheads.Objective(lambda x: (x * x).sum(axis=1), bounds=[(-5, 4)] * size, batch=True)

def hop(problem: twoheads.RealProblem, rng, spread: float = 4.0):
    problem.evaluate(rng.uniform(-spread, spread, (problem.budget, problem.size)))
    if spread == 3:
        raise ZeroDivisionError("three is cursed")
"""


def install_ruler(lab, version):
    """A library, which lies outside the project."""
    folder = lab.folder.with_name("libraries")
    folder.mkdir(exist_ok=True)
    (folder / "ruler.py").write_text(f"__version__ = {version!r}")
    lab.env |= {"PYTHONPATH": str(folder), "PYTHONDONTWRITEBYTECODE": "1"}


def run(lab, *algorithms, seeds=8, code=0):
    keys = {"cases": ["bowl(size=2..3)"], "generations": 1, "plugins": ["mine.py"]}
    file = lab.campaign(algorithms=algorithms, seeds=seeds, **keys)
    return lab.cli("run", file, "--no-flower", "--workers", 2, code=code)


@pytest.mark.slow
def test_only_edits_that_matter_cost_runs_and_yesterday_is_a_rival(lab):
    install_ruler(lab, "1.0")
    lab.write("mine.py", MINE)
    assert "c is new: 32 runs anew, 0 kept" in run(lab, "hop", "jade").stderr
    lab.write("mine.py", f'"""MIT licence."""\n{MINE}')
    assert "Nothing has changed: 0 runs anew, 32 kept" in run(lab, "hop", "jade").stderr
    assert lab.json("verify", "c", "--plugin", "mine.py")["same"]

    lab.write("mine.py", MINE.replace("4.0", "0.01"))
    assert "hop has changed: 16 runs anew, 16 kept" in run(lab, "hop", "jade").stderr
    old, new = lab.json("revisions", "hop")
    assert (old["runs"], new["runs"]) == (16, 16)
    assert old["first_seen"] <= new["first_seen"]

    install_ruler(lab, "2.0")
    yesterday = f"hop@{old['revision'][:6]}"
    run(lab, "hop", yesterday, seeds=9)
    verdict = twoheads.verdict("c", db=lab.db)
    assert [each["algorithm"] for each in verdict["standings"]] == ["hop", yesterday]
    warnings = " ".join(verdict["warnings"])
    assert f"1 run of {yesterday} on bowl" in warnings
    assert "ruler (1.0 and 2.0)" in warnings
    assert not verdict["provisional"]
    verified = lab.cli("verify", "c", "--plugin", "mine.py")
    assert "ruler was 1.0 where the run was made, and is 2.0 here" in verified.stdout
    assert {len(row["solution"]) for row in twoheads.results("c", db=lab.db, solutions=True)} == {
        2,
        3,
    }

    lab.cli("export", "c", "-o", "c.db")
    lab.cli("revisions", yesterday, "-o", "old", "--db", "c.db")
    assert (lab.folder / "old/mine.py").read_text() == MINE
    lab.cli("delete", "c", "--yes")
    assert lab.json("query", "SELECT COUNT(*) AS files FROM revision_files") == [{"files": 0}]


@pytest.mark.slow
def test_a_failed_run_is_made_again_in_the_foreground(lab):
    install_ruler(lab, "1.0")
    lab.write("mine.py", MINE)
    run(lab, "hop(spread=3)", seeds=1, code=1)
    replay = ["replay", str(lab.status().failures[0].run_id), "--plugin", "mine.py"]
    debugged = subprocess.run(
        [COMMAND, *replay, "--debug"],
        input="p spread * 111\n",
        cwd=lab.folder,
        env=os.environ | lab.env,
        capture_output=True,
        text=True,
    )
    assert debugged.returncode == 1
    assert "ZeroDivisionError: three is cursed" in debugged.stderr
    assert "333.0" in debugged.stdout
    lab.write("mine.py", MINE.replace("== 3", "== 5"))
    assert "had failed. Here it ends well" in lab.cli(*replay, code=1).stdout


def test_an_unknown_revision_is_refused_with_those_that_there_are(tmp_path):
    db = shutil.copy(ROOT / "tests/store/released/0001/sqlite.db", tmp_path)
    (known,) = twoheads.revisions("guess", db=db)
    campaign = {"name": "c", "cases": ["builtin:8x14"], "algorithms": ["guess@zz"]}
    with pytest.raises(twoheads.InputError, match=f"no revision guess@zz.*{known['revision']}"):
        twoheads.submit(campaign, db=db)
    with pytest.raises(twoheads.InputError, match="has no source"):
        twoheads.revisions(f"guess@{known['revision']}", tmp_path / "out", db=db)


def test_a_released_revision_is_a_rival_without_its_file(tmp_path):
    release = ROOT / "tests/store/released/0001"
    db = shutil.copy(release / "sqlite.db", tmp_path)
    (known,) = twoheads.revisions("guess", db=db)
    before = [row["run_id"] for row in twoheads.results("finished", db=db)]
    text = (
        (release / "finished.toml").read_text().replace('"guess"', f'"guess@{known["revision"]}"')
    )
    kept = [line for line in text.split("\n") if not line.startswith("plugins")]
    (tmp_path / "finished.toml").write_text("\n".join(kept))
    assert twoheads.submit(tmp_path / "finished.toml", db=db).state == "done"
    assert [row["run_id"] for row in twoheads.results("finished", db=db)] == before


def test_a_released_revisions_unknown_default_is_asked_for(tmp_path):
    db = shutil.copy(ROOT / "tests/store/released/0001/sqlite.db", tmp_path)
    (known,) = twoheads.revisions("guess", db=db)
    campaign = {"cases": ["builtin:8x14"], "algorithms": ["ga"], "seeds": 2, "generations": 150}
    for name in ("finished", "half"):  # now no label tells which of two densities was the default
        twoheads.submit(campaign | {"name": name}, db=db)
    campaign |= {"name": "c", "algorithms": [f"guess@{known['revision']}"]}
    with pytest.raises(twoheads.InputError, match="give a value for density"):
        twoheads.submit(campaign, db=db)
    twoheads.submit(campaign | {"density": 0.1}, db=db)
    assert len(twoheads.results("c", db=db)) == 2
