"""The part of a campaign that a verdict, a summary or a report is asked about."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase

from twoheads_core.campaign_results import AlgorithmInfo, CaseInfo, Results
from twoheads_core.errors import InputError, suggest
from twoheads_core.parameters import Value, write_value
from twoheads_dashboards.analysis.varied_parameters import value_order


@dataclass(frozen=True)
class Cut:
    """The moment at which every run is judged."""

    amount: float
    per_cent: bool
    """Whether the amount is of each run's budget, rather than a number of evaluations."""

    def __str__(self) -> str:
        if self.per_cent:
            return f"{self.amount:g}% of its budget"
        return f"{self.amount:,.0f} evaluation{'' if self.amount == 1 else 's'}"

    def evaluations(self, budget: int) -> int:
        """How many evaluations a run with this budget had made by then."""
        if self.per_cent:
            return max(1, math.floor(round(budget * self.amount / 100, 6)))
        return int(self.amount)


def read_cut(given: object) -> Cut:
    """A number of evaluations such as 1000 or "1e3", or a share of the budget such as "10%"."""
    text = str(given).strip()
    per_cent = text.endswith("%")
    try:
        amount = float(text.removesuffix("%"))
    except ValueError:
        amount = math.nan
    if not (0 < amount <= 100 if per_cent else amount >= 1 and amount.is_integer()):
        raise InputError(
            "evaluations must be a whole number from 1 up, or a share of the budget up to 100%, "
            f"as in 5000 or 10%; not {given!r}"
        )
    return Cut(amount, per_cent)


@dataclass(frozen=True)
class Selection:
    """Which cases and algorithms to look at, and when. By default, all of them at their end."""

    cases: Sequence[str] = ()
    """Globs, of which a name must match one."""
    algorithms: Sequence[str] = ()
    cut: Cut | None = None
    by: str | None = None
    """A parameter of the cases, for each value of which there is an answer."""

    def of(self, results: Results, shown: Mapping[str, str] | None = None) -> Results:
        """The results of the chosen cases and algorithms. The cut is not made here.

        A glob may match a label, or the name that `shown` has for it.
        """
        shown = shown or {}
        names = [case.name for case in results.cases]
        names = _matching(self.cases, names, shown, f"case of {results.name!r}")
        labels = [algorithm.label for algorithm in results.algorithms]
        labels = _matching(self.algorithms, labels, shown, f"algorithm of {results.name!r}")
        cases = [case for case in results.cases if case.name in names]
        algorithms = [each for each in results.algorithms if each.label in labels]
        return restricted(results, cases, algorithms)


EVERYTHING = Selection()


def read_selection(
    cases: str | Iterable[str] | None,
    algorithms: str | Iterable[str] | None,
    evaluations: object,
    by: str | None,
) -> Selection:
    """The selection that a user's arguments make."""
    cut = None if evaluations is None else read_cut(evaluations)
    return Selection(_globs(cases), _globs(algorithms), cut, by)


def restricted(
    results: Results, cases: Sequence[CaseInfo], algorithms: Sequence[AlgorithmInfo]
) -> Results:
    """The results as if the campaign had only these. Its control goes if it is not among them."""
    labels = [algorithm.label for algorithm in algorithms]
    keys = [(case.name, label) for case in cases for label in labels]
    campaign_keys = dict(results.campaign_keys)
    if campaign_keys.get("control") not in labels:
        campaign_keys.pop("control", None)
    cells = {key: results.cells[key] for key in keys}
    return replace(
        results, campaign_keys=campaign_keys, cases=cases, algorithms=algorithms, cells=cells
    )


def split_by(results: Results, parameter: str) -> list[tuple[Value, Results]]:
    """Each value that the cases have of a parameter, in rising order, with their results."""
    known = sorted({name for case in results.cases for name in case.parameters})
    if parameter not in known:
        hint = suggest(str(parameter), known) if known else "only a benchmark's cases have any"
        raise InputError(f"no case of {results.name!r} has a parameter {parameter!r}; {hint}")
    by_value: dict[str, list[CaseInfo]] = {}
    for case in results.cases:
        if parameter not in case.parameters:
            raise InputError(
                f"the case {case.name!r} has no parameter {parameter!r}; choose those that have "
                "with --cases"
            )
        by_value.setdefault(write_value(case.parameters[parameter]), []).append(case)
    parts = (by_value[written] for written in sorted(by_value, key=value_order))
    return [
        (cases[0].parameters[parameter], restricted(results, cases, results.algorithms))
        for cases in parts
    ]


def _globs(given: str | Iterable[str] | None) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(map(str, given or ()))


def _matching(
    globs: Sequence[str], names: list[str], shown: Mapping[str, str], what: str
) -> list[str]:
    """The names that any glob matches, as they are or as they are shown. Each must match one."""
    kept = set()
    for glob in globs:
        found = [name for name in names if _fits(glob, name) or _fits(glob, shown.get(name, name))]
        if not found:
            raise InputError(f"no {what} matches {glob!r}; {suggest(glob, names)}")
        kept.update(found)
    return [name for name in names if name in kept or not globs]


def _fits(glob: str, name: str) -> bool:
    """A name fits itself even if it holds brackets, and de(1, 3) is written de(1,3) in a label."""
    return glob == name or fnmatchcase(name, glob) or fnmatchcase(name, "".join(glob.split()))
