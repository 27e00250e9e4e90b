"""What a reader must know before trusting a verdict, beyond what every table warns of."""

from collections import defaultdict
from collections.abc import Iterator

from twoheads_dashboards.analysis.campaign import Analysis
from twoheads_dashboards.analysis.shared_streams import on_shared_streams, seeds_like_parameters
from twoheads_dashboards.text.caveats import caveats
from twoheads_dashboards.text.phrases import count, listing
from twoheads_dashboards.text.verdict.headline import explained_in_answer, leader_loses
from twoheads_dashboards.text.verdict.overall import tied_cases


def warnings_of(analysis: Analysis) -> Iterator[str]:
    """Every warning of a verdict, a line each."""
    yield from caveats(analysis.results)
    yield from _of_identical_runs(analysis)
    yield from _of_streams(analysis)
    if analysis.repeated_cases:
        names = listing(f"{name} is {kept}" for name, kept in analysis.repeated_cases.items())
        yield f"A case counts once, however many names it has: {names}."
    if ranking := analysis.ranking:
        if analysis.scores.groups == len(analysis.scores.cases):
            yield from tied_cases(ranking)
        cases = len(analysis.results.cases)
        if (complete := len(analysis.scores.complete_cases)) < cases:
            yield (
                f"The standings count only the {complete:,} of {count(cases, 'case')} on which "
                "every algorithm has a score."
            )
    if not explained_in_answer(analysis):
        yield from leader_loses(analysis)


def _of_identical_runs(analysis: Analysis) -> Iterator[str]:
    by_label = defaultdict(list)
    for each in analysis.identical_runs:
        by_label[each.algorithm].append(each)
    if not by_label:
        return
    clauses = []
    for label, sets in by_label.items():
        example = max(sets, key=lambda each: len(each.seeds))
        clause = f"{label} with seeds {listing(map(str, example.seeds))} on {example.case}"
        if others := sum(len(each.seeds) for each in sets) - len(example.seeds):
            clause += f", and in {count(others, 'more run')}"
        clauses.append(clause)
    yield (
        "Different seeds gave identical traces and solutions, which can hardly be chance: "
        f"{'; '.join(clauses)}. The tests count such runs as several, though they are really one. "
        "Draw all random numbers from the run's `rng`. If a search draws none, one seed is enough."
    )


def _of_streams(analysis: Analysis) -> Iterator[str]:
    results = analysis.results
    labels = on_shared_streams(results)
    risks = []
    if labels and len(results.cases) > 1:
        risks.append(
            "A seed then gives the same random numbers on every case, so one lucky seed counts "
            "many times and can make a false difference."
        )
    if alike := seeds_like_parameters(results, labels):
        runs = listing(f"seed {seed} on {case}" for case, seed in alike)
        risks.append(
            "Where the seed equals a parameter of the benchmark, a search may draw the same "
            f"numbers that placed the optimum ({runs})."
        )
    if risks:
        yield f'The runs use shared streams. {" ".join(risks)} Add streams = "independent".'
