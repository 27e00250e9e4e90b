"""Runs that a seed does not decide: those with a budget in time, and a solver's that ran out."""

from collections.abc import Mapping
from typing import Any


def has_time_budget(parameters: Mapping[str, Any]) -> bool:
    """Whether an algorithm's runs end by the clock, and so cannot be repeated."""
    return isinstance(parameters.get("budget_seconds"), float)


def may_have_timed_out(parameters: Mapping[str, Any], seconds: float, case_is_proved: bool) -> bool:
    """Whether the result of a solver's run may depend on the speed of its machine.

    A run does not record why it ended. A case can be proved by a later run with more time, and
    a solver stops somewhat before its limit, so a run that used half of that is in doubt too.
    """
    return not case_is_proved or seconds >= float(parameters["seconds"]) / 2
