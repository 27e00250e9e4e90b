"""Running a function as a plug-in, in this process."""

from twoheads import Objective
from twoheads_core.algorithms.algorithm_specs import algorithms_of
from twoheads_core.algorithms.plugin_family import plugin_family
from twoheads_core.problems.benchmarks import case_of
from twoheads_core.specs import split_spec


def run_plugin(function, case, seed=1, deadline=None, **parameters):
    """The Result on a case or an Objective, with these parameters at the top of its campaign."""
    family = plugin_family("mine", function, "1")
    (algorithm,) = algorithms_of(family, split_spec("mine"), parameters, sweeping=False)
    return algorithm.run(case_of(case) if isinstance(case, Objective) else case, seed, deadline)
