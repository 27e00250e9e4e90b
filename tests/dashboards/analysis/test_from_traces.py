"""What is made of traces: runs cut short, identical runs, running times and curves."""

from dataclasses import replace

import numpy as np
import pytest

from tests.support.made_up import cell_of, histories_of, own_case, results_of
from twoheads_core.campaign_results import History
from twoheads_core.errors import InputError
from twoheads_dashboards.analysis.curves import convergence, targets_reached
from twoheads_dashboards.analysis.cut_runs import cut_results
from twoheads_dashboards.analysis.identical_runs import identical_runs
from twoheads_dashboards.analysis.pooled_runtimes import pooled_times
from twoheads_dashboards.analysis.runtimes import searches_in
from twoheads_dashboards.analysis.selection import read_cut
from twoheads_dashboards.text.summary import runtime_layouts

CASE = own_case(0, optimum=0.0)


def run(trace, seed=0, solution=None, evaluations=1_000, case="f0"):
    value = trace[-1][1] if trace else None
    return History(case, "a", seed, evaluations, trace, {}, value, bool(trace), seed, solution)


@pytest.mark.parametrize(
    ("given", "of_700"),
    [(50, 50), ("1e2", 100), (1e3, 1_000), ("10%", 70), ("0.01%", 1), ("29%", 203)],
)
def test_a_cut_is_a_number_or_a_share_of_the_budget(given, of_700):
    assert read_cut(given).evaluations(700) == of_700


@pytest.mark.parametrize("given", [0, -5, 1.5, "inf", "nan", "0%", "101%", "many", "", True])
def test_any_other_cut_is_refused(given):
    with pytest.raises(InputError, match="as in 5000 or 10%"):
        read_cut(given)


def test_a_cut_run_has_what_it_had_found_by_then():
    results = results_of(["a"], [CASE], lambda *_: np.array([0, 0, 3]), seeds=3)
    runs = [run([[5, 9], [100, 0]], 0), run([[5, 9], [101, 0]], 1), run([[101, 3]], 2)]
    (cell,) = cut_results(results, runs, {("f0", "a"): 100}).cells.values()
    np.testing.assert_array_equal(cell.value, [0, 9, np.nan])
    assert (cell.success.tolist(), cell.infeasible, set(cell.evaluations)) == ([1, 0, 0], 1, {100})


def test_a_noisy_run_is_not_judged_by_its_luckiest_draw():
    results = results_of(["a"], [CASE], lambda *_: 0.14, seeds=1)
    with pytest.raises(InputError, match="noisy objective"):
        cut_results(results, [replace(run([[5, -3.27]]), value=0.14)], {("f0", "a"): 100})


@pytest.mark.parametrize(
    ("trace", "solution", "variables", "warned"),
    [
        ([[1, 8.5], [7, 0.3]], [0.123, -4.56], 2, True),
        ([[1, 9], [8, 7], [90, 5], [700, 4]], [1, 4, 20], 30, True),
        ([[1, 2], [3, 1], [9, 0]], [1, 2], 4, False),  # a tiny space
        ([[30, 0]], [0.25, 0.75], 2, False),  # the optimum at once
        ([[1, 5.5]], [0.25, 0.75], 2, False),  # no search, or a start that was never bettered
        ([[1, 5.5], [2, 0]], [5.12, -5.12], 2, False),  # a corner
    ],
)
def test_identical_runs_are_found_unless_they_may_be_chance(trace, solution, variables, warned):
    results = results_of(["a"], [replace(CASE, variables=variables)], lambda *_: 1)
    runs = [run(trace, 1, solution), run(trace, 2, [9, *solution]), run(trace, 3, solution)]
    assert [each.seeds for each in identical_runs(results, runs)] == ([(1, 3)] if warned else [])


def test_running_times_are_pooled_over_instances_and_a_failed_run_reaches_nothing():
    cases = [
        replace(own_case(n, optimum=0.0), parameters={"size": 2, "instance": n}) for n in (0, 1)
    ]
    results = results_of(["a", "b"], cases, lambda *_: 0, seeds=1)
    results.cells["f1", "a"] = replace(results.cells["f1", "a"], failed=1)
    for case in cases:
        results.cells[case.name, "b"] = replace(cell_of(case, np.empty(0)), failed=2)
    searches = searches_in([run([[20, 0]]), run([[60, 0]], case="f1")])

    def last_target(layout):
        return [each for each in layout(results, searches).flat.records() if each["target"] == 1e-8]

    ours, failing = last_target(runtime_layouts.pooled_ert_layout)
    keys = ("case_name", "instances", "runs", "reached", "ert")
    assert [ours[key] for key in keys] == ["own(size=2)", 2, 3, 2, (20 + 60 + 1_000) / 2]
    assert ours["low"] < ours["ert"] < ours["high"]
    assert [failing[key] for key in ("runs", "reached", "ert", "low")] == [4, 0, None, None]
    assert [each["ert"] for each in last_target(runtime_layouts.ert_layout)] == [
        20,
        None,
        1_060,
        None,
    ]


def test_a_run_that_stops_near_the_optimum_has_spent_its_budget_on_harder_targets():
    results = results_of(["a"], [CASE], lambda *_: 0, seeds=2, evaluations_of=lambda _: 50)
    stopping = replace(results.algorithms[0], parameters={"evaluations": 900, "stop_at_error": 0.5})
    runs = [run([[50, 0.4]], evaluations=50), run([[50, 0]], evaluations=50)]
    layout = runtime_layouts.ert_layout(replace(results, algorithms=[stopping]), searches_in(runs))
    assert [each["ert"] for each in layout.flat.records()] == [50, 50, *[950] * 5]


@pytest.mark.parametrize(("instances", "seeds", "mean"), [(5, 1, 100), (5, 3, 700), (2, 10, 3_000)])
def test_the_interval_of_a_pooled_running_time_covers(instances, seeds, mean):
    """Where the wait has no memory, restarts gain nothing, and the true ERT is its mean."""
    rng = np.random.default_rng(0)
    held = []
    for _ in range(200):
        waits = rng.geometric(1 / mean, (instances, seeds)).tolist()
        runs = [(CASE, [run([[wait, 0]] * (wait <= 1_000)) for wait in own]) for own in waits]
        time = pooled_times(runs)[0]
        if time.reached:
            held.append(time.low <= mean <= time.high)
    assert np.mean(held) >= 0.93


@pytest.mark.parametrize("draw", [convergence, targets_reached])
def test_curves_stop_at_each_cases_budget(draw):
    cases = [CASE, own_case(1, optimum=0.0)]
    results = results_of(["a"], cases, lambda *_: 1, seeds=3)
    results.cells["f1", "a"] = cell_of(cases[1], np.ones(3), evaluations=50_000)
    searches = searches_in(histories_of(results))
    ends = {each.case.name: each.evaluations[-1] for each in draw(results, searches) if each.case}
    assert ends == {"f0": 1_000, "f1": 50_000}
    rows = runtime_layouts.ecdf_layout(results, searches).flat.records()
    assert [row["evaluations"] for row in rows if row["case_name"] == "f0"] == [10, 100, 1_000]
