"""Traces as rows, and in IOHprofiler's format as iohinspector reads it."""

import json

import ioh
import pandas as pd
import polars as pl
import pytest

import twoheads
from tests.support.by_hand import drain, submit
from twoheads import InputError
from twoheads_store.schema import open_store
from twoheads_store.stored_campaign import open_campaign

ODD = "../a.dat/<é>"


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    """Maximised and minimised; feasible at once, late and never; and `exact`, with no trace."""
    with open_store(str(tmp_path_factory.mktemp("traces") / "store.db"), create=True) as store:
        cases = [{"name": ODD, "file": "builtin:4x10"}, "builtin:40x40"]
        submit(store, "rides", cases=cases, algorithms=["de(1)", "greedy"], seeds=3)
        submit(store, "exact", cases=cases[:1], algorithms=["exact"], seeds=1)
        cases = ["bbob(function=1|8,size=2|3,instance=1|4)"]
        submit(store, "bbob", cases=cases, algorithms=["de(1)", "jade"], seeds=2, generations=40)
        cases = ["pbo(function=2,size=16,instance=1|3|60)", "cec2017(function=2,size=2)"]
        submit(store, "suites", cases=cases, algorithms=["de(1)"], seeds=1, generations=5)
        drain(store)
        submit(store, "waiting", algorithms=["de(4)"])
    return store.url


@pytest.mark.parametrize("name", ["rides", "exact", "bbob"])
def test_each_runs_trace_improves_up_to_its_result(db, name):
    rows = twoheads.traces(name, db=db)
    assert len(pl.DataFrame(rows)) == len(rows)
    by_run = pd.DataFrame(rows).groupby("run_id")
    results = twoheads.results(name, db=db)
    assert len(by_run) == len(results)
    for result in results:
        trace = by_run.get_group(result["run_id"])
        last = trace.iloc[-1]
        for column in ("case_name", "algorithm", "seed", "value", "feasible"):
            assert last[column] == result[column]
        assert last.evaluations <= last.total_evaluations == result["evaluations"]
        assert trace.evaluations.is_monotonic_increasing
        assert list(trace.value) == sorted(set(trace.value), reverse=not result["maximise"])


def inspected(db, name, tmp_path):
    from iohinspector import DataManager

    folder = twoheads.export(name, tmp_path / "ioh", format="ioh", db=db)
    assert list(tmp_path.iterdir()) == [folder]
    manager = DataManager()
    manager.add_folder(str(folder))
    return manager


@pytest.mark.parametrize("name", ["rides", "exact"])
def test_iohinspector_reads_our_final_values_and_no_invented_one(db, name, tmp_path):
    manager = inspected(db, name, tmp_path)
    loaded = manager.load(monotonic=False, include_meta_data=True)
    traces = pl.DataFrame(twoheads.traces(name, db=db))
    results = twoheads.results(name, db=db)
    assert len(manager.overview) == len(results)
    for result in results:
        # iohinspector numbers a cell's runs from 1, as these campaigns do their seeds.
        run = loaded.filter(
            function_name=result["case_name"],
            algorithm_name=result["algorithm"],
            run_id=result["seed"],
        ).sort("evaluations")
        assert run["raw_y"][-1] == run["best_y"][0] == result["value"]
        assert run["evaluations"][-1] == run["evals"][0] == max(1, result["evaluations"])
        ours = traces.filter(run_id=result["run_id"])
        reached = {max(1, made): value for made, value in ours["evaluations", "value"].rows()}
        expected = {1: 0} | reached | {run["evals"][0]: result["value"]}
        assert dict(run["evaluations", "raw_y"].rows()) == expected


def test_iohinspectors_expected_running_times_are_ours(db, tmp_path):
    from iohinspector.metrics import aggregate_running_time

    loaded = inspected(db, "bbob", tmp_path).load(monotonic=True, include_meta_data=True)
    assert loaded["raw_y"].is_finite().all()
    ours = twoheads.summary("bbob", layout="ert", db=db)
    assert {row["reached"] for row in ours} == {0, 1, 2}
    for row in ours:
        given = dict(item.split("=") for item in row["case_name"][5:-1].split(","))
        cell = loaded.filter(
            function_id=int(given["function"]),
            dimension=int(given["size"]),
            instance=int(given.get("instance", 1)),
            algorithm_name=row["algorithm"],
        )
        target = row["target"]
        theirs = aggregate_running_time(
            cell, f_min=target, f_max=2 * target, scale_f_log=False, eval_max=cell["evals"][0]
        )
        assert theirs["success_count"][0] == row["reached"]
        assert theirs["ERT"][0] == pytest.approx(row["ert"] or float("inf"))


@pytest.mark.parametrize(
    ("name", "suite", "function", "size", "instance"),
    [("bbob", "BBOB", 8, 3, 4), *(("suites", "PBO", 2, 16, instance) for instance in (1, 3, 60))],
)
def test_a_suites_run_is_written_as_iohexperimenter_writes_its_solution(
    db, tmp_path, name, suite, function, size, instance
):
    with open_store(db) as store, open_campaign(store, name) as campaign:
        wanted = {"function": function, "size": size, "instance": instance}
        case = next(case.name for case in campaign.cases if case.parameters == wanted)
        run = next(run for run in campaign.histories(solutions=True) if run.case == case)
    problem = ioh.get_problem(function, instance, size, getattr(ioh.ProblemClass, suite))
    logger = ioh.logger.Analyzer(root=str(tmp_path), folder_name="theirs")
    problem.attach_logger(logger)
    problem(run.solution if suite == "BBOB" else list(map(int, run.solution)))
    problem.reset()
    logger.close()
    (their_file,) = (tmp_path / "theirs").glob("*.json")
    folder = twoheads.export(name, tmp_path / "ours", format="ioh", db=db)
    our_file = min(folder.rglob(their_file.name))

    theirs, ours = (json.loads(file.read_text()) for file in (their_file, our_file))
    for key in ("function_id", "function_name", "maximization", "attributes"):
        assert ours[key] == theirs[key]
    (their_size,) = theirs["scenarios"]
    (our_size,) = (each for each in ours["scenarios"] if each["dimension"] == size)
    our_run = next(each for each in our_size["runs"] if each["instance"] == instance)
    assert our_size["path"] == their_size["path"]
    assert our_run["best"]["y"] == pytest.approx(their_size["runs"][0]["best"]["y"], abs=1e-10)


def test_two_suites_functions_of_one_number_stay_apart(db, tmp_path):
    overview = inspected(db, "suites", tmp_path).overview
    assert sorted(overview["suite", "function_id", "instance"].rows()) == [
        ("cec2017", 2, 1),
        *(("pbo", 2, instance) for instance in (1, 3, 60)),
    ]


def test_the_campaign_has_runs_that_began_infeasible_and_runs_that_stayed_so(db):
    rows = pd.DataFrame(twoheads.traces("rides", db=db))
    assert not rows.feasible.all()
    assert rows[rows.feasible].groupby("run_id").evaluations.min().max() > 1


def test_an_ioh_export_takes_only_a_new_or_empty_folder(db, tmp_path):
    (tmp_path / "empty").mkdir()
    with pytest.raises(InputError, match="no done run"):
        twoheads.export("waiting", tmp_path / "empty", format="ioh", db=db)
    twoheads.export("bbob", tmp_path / "empty", format="ioh", db=db)
    written = sorted(tmp_path.rglob("*"))
    with pytest.raises(InputError, match="no empty folder"):
        twoheads.export("rides", tmp_path / "empty", format="ioh", db=db)
    assert sorted(tmp_path.rglob("*")) == written
