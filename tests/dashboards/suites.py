"""Made-up results on a suite, of the sizes that papers have."""

from dataclasses import replace

import numpy as np

from tests.support.made_up import own_case, results_of
from twoheads_dashboards.shown_names import names_in

NAMES = ["Ours", "jSO", "L-SHADE", "CMA-ES", "EBOwithCMAR", "PSO", "JADE", "SaDE", "GWO", "MadDE"]


def suite_case(function, size=10, kind="cec2017", **more):
    parameters = {"function": function, "size": size, **more}
    written = ",".join(f"{key}={value}" for key, value in parameters.items())
    label = f"{kind}({written})".replace(",instance=1)", ")")
    case = own_case(label, optimum=0.0)
    return replace(case, name=label, kind=kind, parameters=parameters, variables=size)


def suite_results(algorithms, cases):
    """Ten runs of each, with errors of many sizes, under the names that people are shown."""
    rng = np.random.default_rng(0)
    results = results_of(
        [f"a{number}" for number in range(algorithms)],
        [suite_case(number + 1) for number in range(cases)],
        lambda _, case: 10 ** (case % 9 - 5 + rng.normal(0, 0.4) + rng.normal(0, 0.4, 10)),
        seeds=10,
        evaluations_of=lambda _: 100_000,
        names={f"a{number}": name for number, name in enumerate(NAMES)},
    )
    return names_in(results).in_results(results)
