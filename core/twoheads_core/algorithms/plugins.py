"""A user's function as a family of algorithms."""

import inspect
import re
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from twoheads_core.algorithms.family import SEARCH_DEFAULTS, Algorithm, Family, Result, Value
from twoheads_core.algorithms.problem import BudgetSpent, Judge, Problem
from twoheads_core.case import Case
from twoheads_core.deadline import Deadline
from twoheads_core.errors import InputError

WORD = r"[^\s,()=*]+"
"""What a text parameter may be, so that it can stand in an algorithm's name."""


def plugin_family(name: str, function: Callable[..., object], revision: str) -> Family:
    if not name.isidentifier():
        raise InputError(f"plug-in {name!r}: its name must be letters, digits and underscores")
    own = _own_parameters(name, function)

    def run(case: Case, algorithm: Algorithm, seed: int, deadline: Deadline) -> Result:
        judge = Judge(case, algorithm, deadline)
        if judge.encoding.size == 0:
            judge.evaluate(np.zeros((1, 0), bool))
            return judge.result()
        with suppress(BudgetSpent):
            given = {key: algorithm.parameters[key] for key in own}
            function(Problem(judge), np.random.default_rng(seed), **given)
        return judge.result()

    summary = (inspect.getdoc(function) or "").partition("\n")[0]
    return Family(name, summary, revision, {**SEARCH_DEFAULTS, **own}, run)


def _own_parameters(name: str, function: Callable[..., object]) -> dict[str, Value]:
    parameters = list(inspect.signature(function).parameters.values())
    if len(parameters) < 2 or inspect.isgeneratorfunction(function):
        raise InputError(f"plug-in {name}: it must be a plain function of (problem, rng, ...)")
    defaults: dict[str, Value] = {}
    for parameter in parameters[2:]:
        default = parameter.default
        if isinstance(default, int) and parameter.annotation in (float, "float"):
            default = float(default)
        if not isinstance(default, Value) or not re.fullmatch(WORD, str(default)):
            raise InputError(
                f"plug-in {name}: the parameter {parameter.name} needs a default "
                "that is a number, a bool or a single word"
            )
        defaults[parameter.name] = default
    return defaults
