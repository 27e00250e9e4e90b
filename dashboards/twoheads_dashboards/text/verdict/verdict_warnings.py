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
        repeats = analysis.repeated_cases.items()
        names = listing(f"{name} is the same as {kept}" for name, kept in repeats)
        yield f"A case that is listed under several names counts only once: {names}."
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
        "An algorithm seems to ignore its seed. Different seeds gave identical traces and "
        "solutions, which can hardly be chance: "
        f"{'; '.join(clauses)}. The tests count such runs as several, though they are really one. "
        "Draw all random numbers from the run's `rng`. If a search draws none, one seed is enough."
    )


def _of_streams(analysis: Analysis) -> Iterator[str]:
    results = analysis.results
    labels = on_shared_streams(results)
    risks = []
    if labels and len(results.cases) > 1:
        risks.append(
            "A seed gives the same random numbers on every case, so one lucky seed counts many "
            "times, and can make equal algorithms seem to differ."
        )
    if alike := seeds_like_parameters(results, labels):
        runs = listing(f"seed {seed} on {case}" for case, seed in alike)
        risks.append(
            f"Some seeds equal a parameter of their case ({runs}). If the benchmark draws its "
            "optimum with that parameter as a seed, the search may draw the very same point."
        )
    if risks:
        yield (
            "The runs use shared streams, which means that their random numbers depend on the seed "
            f'alone. {" ".join(risks)} Put streams = "independent" in the campaign file.'
        )
