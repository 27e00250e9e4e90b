"""What a campaign must hold in the end, worked out with no queue and no store."""

import twoheads
from tests.support.by_hand import CATALOGUE
from twoheads_core.algorithms.family import Algorithm
from twoheads_core.algorithms.plugin_family import plugin_family


def _guess(problem, rng):
    """What each plug-in of plugins.py does when it behaves."""
    problem.evaluate(rng.random((problem.budget, problem.size)) < 0.1)


def assert_undisturbed(lab, name="c", generations=50):
    """Every run is done, with one record, and with the result that it has when run alone."""
    status = lab.wait(lambda status: status.finished, name)
    rows = lab.rows(name)
    assert (status.state, len({row["run_id"] for row in rows})) == ("done", status.total)
    cases = {case: twoheads.load_case(case) for case in {row["case_name"] for row in rows}}
    for row in rows:
        if row["algorithm"].isalpha():
            family = plugin_family("guess", _guess, "")
            algorithm = Algorithm(family, (), {**family.defaults, "generations": generations})
        else:
            algorithm = CATALOGUE.parse(row["algorithm"], {"generations": generations})
        alone = algorithm.run(cases[row["case_name"]], row["seed"])
        assert [row[key] for key in ("state", "savings", "best_generation", "evaluations")] == [
            "done",
            alone.value,
            alone.best_generation,
            alone.evaluations,
        ]
        assert row["savings"] <= row["optimum"]
    return rows
