"""The runs of a campaign that a user selects. Verdicts, summaries and reports start here."""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

from twoheads_core.campaign_results import History, Results
from twoheads_core.parameters import Value, write_value
from twoheads_dashboards.analysis.budgets import budgets_of
from twoheads_dashboards.analysis.common_budgets import (
    common_budgets,
    describe_common_budgets,
    without_published,
)
from twoheads_dashboards.analysis.cut_runs import cut_history, cut_results
from twoheads_dashboards.analysis.identical_runs import (
    IdenticalRuns,
    identical_runs,
    labels_with_equal_results,
)
from twoheads_dashboards.analysis.selection import Cut, Selection, split_by
from twoheads_dashboards.shown_names import ShownNames, names_in
from twoheads_store.database import Store
from twoheads_store.stored_campaign import StoredCampaign, open_campaign

if TYPE_CHECKING:
    from twoheads_dashboards.analysis.campaign import Analysis

_MOST_SEEDS_COMPARED = 100
"""Identical runs are sought among so many of the lowest seeds. A fault shows there if anywhere."""


@dataclass(frozen=True)
class SelectedRuns:
    """The selected runs of a campaign, as one snapshot of the store has them."""

    campaign: StoredCampaign
    results: Results
    """Their results, as they stood at the cut if there is one."""

    @cached_property
    def names(self) -> ShownNames:
        """What people are shown in place of the labels."""
        return names_in(self.results)

    def histories(
        self, most_seeds: int | None = None, labels: Collection[str] | None = None
    ) -> Iterator[History]:
        """The done runs, cut; perhaps only those with the lowest seeds, or of some algorithms."""
        if labels is None:
            labels = [algorithm.label for algorithm in self.results.algorithms]
        for run in self.campaign.histories(most_seeds, labels):
            cell = self.results.cells.get((run.case, run.algorithm))
            if cell and len(cell.value):
                yield run if cell.limit is None else cut_history(run, cell.limit)

    def analysis(self, control: str | None, margin: float | None) -> "Analysis":
        """The whole analysis, under the labels."""
        from twoheads_dashboards.analysis.campaign import analyse  # SciPy is slow to import

        control = self.names.label_of(control)
        return analyse(self.results, control, margin, self._identical_runs)

    def shown_analysis(self, control: str | None, margin: float | None) -> Callable[[], "Analysis"]:
        """What makes the same analysis under the shown names, even once the store is closed."""
        from twoheads_dashboards.analysis.campaign import analyse

        names = self.names
        identical = [
            replace(each, case=names.cases[each.case], algorithm=names.algorithms[each.algorithm])
            for each in self._identical_runs
        ]
        shown = names.in_results(self.results, control)
        return partial(analyse, shown, None, margin, identical)

    @cached_property
    def _identical_runs(self) -> list[IdenticalRuns]:
        labels = labels_with_equal_results(self.results)
        histories = self.campaign.histories(_MOST_SEEDS_COMPARED, labels, solutions=True)
        return list(identical_runs(self.results, histories))

    def parts(self, parameter: str) -> list["Part"]:
        """The runs on the cases with each value of a parameter."""
        return [
            Part(parameter, value, replace(self, results=results))
            for value, results in split_by(self.results, parameter)
        ]


@dataclass(frozen=True)
class Part:
    """The selected runs on the cases that have one value of a parameter."""

    parameter: str
    value: Value
    runs: SelectedRuns

    @property
    def heading(self) -> str:
        """The parameter and its value, as in size=10."""
        return f"{self.parameter}={write_value(self.value)}"


@contextmanager
def open_selected(
    store: Store, name: str, selection: Selection, *, tested: bool = True
) -> Iterator[SelectedRuns]:
    """The runs of the named campaign that the selection chooses, for use within the block.

    Runs that are to be `tested` against published ones are cut at a budget that both sides have.
    """
    with open_campaign(store, name) as campaign:
        whole = campaign.results()
        names = names_in(whole)
        results = selection.of(whole, {**names.cases, **names.algorithms})
        common = common_budgets(results, selection.cut) if tested or selection.cut else {}
        if selection.cut or common:
            results = _cut(campaign, results, selection.cut, common)
        yield SelectedRuns(campaign, results)


def _cut(
    campaign: StoredCampaign, results: Results, cut: Cut | None, common: Mapping[str, int | None]
) -> Results:
    """The results at the common budget of each case that has one, and elsewhere at the cut."""
    results = without_published(results, {case for case, budget in common.items() if not budget})
    limits = {}
    shortened = set()
    for key, budget in budgets_of(results).items():
        if limit := common.get(key[0]) or (cut and cut.evaluations(budget)):
            limits[key] = limit
            if limit < results.cells[key].evaluations.max(initial=0):
                shortened.add(key[1])
    results = cut_results(results, campaign.histories(labels=shortened), limits)
    published = describe_common_budgets(results)
    if not published:
        return replace(results, cut=str(cut or ""))
    if not (cut or shortened):
        return results
    if sum(map(bool, common.values())) < len(results.cases):
        elsewhere = f", and elsewhere after {cut}" if cut else ""
        published += f" on the cases with published runs{elsewhere}"
    return replace(results, cut=published)
