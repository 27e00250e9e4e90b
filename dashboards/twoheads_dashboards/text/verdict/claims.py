"""Sentences that say what tests show.

"Better", "worse" and "beats" stand only where a test is significant, and never in a denial, so
that neither a hasty reader nor a script can take one for the other.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from twoheads_dashboards.analysis.campaign import Analysis
from twoheads_dashboards.analysis.findings import AlgorithmFinding, Finding
from twoheads_dashboards.analysis.pairwise import Comparison
from twoheads_dashboards.analysis.questions import Question
from twoheads_dashboards.analysis.varied_parameters import Setting
from twoheads_dashboards.text.phrases import count, listing, p_value
from twoheads_dashboards.text.verdict.limits import counted_cases

_MOST_NAMED = 3
_MOST_CLAUSES = 4
_OUTCOMES = {1: ("better", "than"), -1: ("worse", "than"), 0: ("not shown to differ", "from")}


def scope(comparisons: Sequence[Comparison], analysis: Analysis) -> str:
    """The start of a sentence, which says what the comparisons rest on."""
    if analysis.scores.groups == 1:
        return f"On {analysis.scores.cases[0]}"
    fewest = min(each.groups for each in comparisons)
    most = max(each.groups for each in comparisons)
    start = f"{fewest:,} to " if fewest < most else ""
    return f"Across {start}{counted_cases(most, analysis)}"


def each_pair_once(comparisons: Sequence[Comparison]) -> list[Comparison]:
    """The comparisons, without those that repeat or mirror an earlier one."""
    distinct: dict[frozenset[str], Comparison] = {}
    for each in comparisons:
        distinct.setdefault(frozenset((each.first, each.second)), each)
    return list(distinct.values())


def across_cases(comparisons: Sequence[Comparison], analysis: Analysis) -> str:
    """The outcomes of any comparisons, in one sentence."""
    comparisons = each_pair_once(comparisons)
    where = scope(comparisons, analysis)
    if len({each.first for each in comparisons}) > 1:
        return f"{where}, {_by_winner(comparisons)}."
    clauses = []
    for outcome, (words, preposition) in _OUTCOMES.items():
        if rivals := [each.second for each in comparisons if each.outcome == outcome]:
            clauses.append(f"{words} {preposition} {listing(rivals)}")
    p = f" ({p_value(comparisons[0].p)})" if len(comparisons) == 1 else ""
    return f"{where}, {comparisons[0].first} is {'; it is '.join(clauses)}{p}."


def _by_winner(comparisons: Sequence[Comparison]) -> str:
    beaten = defaultdict(list)
    for each in comparisons:
        if each.better:
            beaten[each.first].append(each.second)
        elif each.worse:
            beaten[each.second].append(each.first)
    pairs = len(comparisons)
    if not beaten:
        return f"no difference is shown in any of the {pairs:,} pairs of algorithms"
    winners = sorted(beaten, key=lambda label: -len(beaten[label]))
    clauses = [f"{label} is better than {listing(beaten[label])}" for label in winners]
    if unnamed := sum(len(beaten[label]) for label in winners[_MOST_CLAUSES:]):
        clauses[_MOST_CLAUSES:] = [f"a difference is shown in {count(unnamed, 'more pair')}"]
    if undecided := sum(each.outcome == 0 for each in comparisons):
        clauses.append(f"no difference is shown in {undecided:,} of the {pairs:,} pairs")
    return "; ".join(clauses)


def against_control(comparisons: Sequence[Comparison], analysis: Analysis) -> str:
    """The outcomes of several algorithms against the control, in one sentence."""
    clauses: list[str] = []
    for outcome, (words, preposition) in _OUTCOMES.items():
        if labels := [each.first for each in comparisons if each.outcome == outcome]:
            who = listing(labels)
            if clauses and outcome == 0 and len(labels) > _MOST_NAMED:
                who = f"the other {len(labels):,}"
            clause = f"{who} {'is' if len(labels) == 1 else 'are'} {words}"
            if not clauses:
                clause += f" {preposition} the control, {analysis.control}"
            clauses.append(clause)
    return f"{scope(comparisons, analysis)}, {'; '.join(clauses)}."


def shares(findings: Sequence[AlgorithmFinding | Finding]) -> list[tuple[str, int]]:
    """How many of the findings are better than all their rivals, than some, or worse than any."""
    several = any(len(each.comparisons) > 1 for each in findings)
    better = "better than each of them" if several else "better"
    worse = "worse than at least one of them" if several else "worse"
    partly = "better than only some of them"
    tally: Counter[str] = Counter()
    for finding in findings:
        if finding.beats_all:
            tally[better] += 1
        elif any(each.worse for each in finding.comparisons):
            tally[worse] += 1
        elif any(each.better for each in finding.comparisons):
            tally[partly] += 1
    return [(words, tally[words]) for words in (better, partly, worse) if tally[words]]


def case_by_case(comparisons: Sequence[Comparison]) -> str:
    """What the tests within single cases show."""
    comparisons = each_pair_once(comparisons)
    wins = [(each.wins, each.first, each.second, len(each.rows)) for each in comparisons]
    wins += [(each.losses, each.second, each.first, len(each.rows)) for each in comparisons]
    wins = sorted((each for each in wins if each[0]), key=lambda each: -each[0])
    tests = sum(len(each.rows) for each in comparisons)
    undecided = sum(each.ties for each in comparisons)
    if not wins:
        return f"Case by case, no difference is shown in any of {count(tests, 'test')}."
    clauses = [
        f"{winner} beats {loser} on {won:,} of {count(cases, 'case')}"
        for won, winner, loser, cases in wins[:_MOST_CLAUSES]
    ]
    if unnamed := sum(won for won, *_ in wins[_MOST_CLAUSES:]):
        clauses.append(f"a difference is shown in {count(unnamed, 'more test')}")
    if undecided:
        clauses.append(f"no difference is shown in {undecided:,} of the {tests:,} tests")
    return f"Case by case, {'; '.join(clauses)}."


def as_good(question: Question, algorithms: Sequence[AlgorithmFinding], margin: float) -> str:
    """Whether algorithms are as good as their rivals, which "not shown to differ" does not say."""
    size = f"{margin:g} point{'' if margin == 1 else 's'}"
    if len(algorithms) == 1:
        return _one_as_good(algorithms[0], size)
    tally = Counter(each.as_good for each in algorithms)
    shown, refuted = tally["shown"], tally["refuted"]
    several = len(algorithms[0].comparisons) > 1
    rivals = ("their" if shown > 1 else "its") + (" rivals" if several else " rival")
    sentence = (
        f"To within {size}, {shown or 'none'} of the {len(algorithms):,} choices of "
        f"{question.subject} {'are' if shown > 1 else 'is'} shown to be as good as {rivals}"
    )
    if refuted:
        sentence += f", and {refuted:,} {'is' if refuted == 1 else 'are'} worse by more than that"
    return f"{sentence}."


def _one_as_good(algorithm: AlgorithmFinding, size: str) -> str:
    for found, words in (
        ("refuted", "is worse than {} by more than " + size),
        ("not shown", "is not shown to be as good as {}, to within " + size),
    ):
        if rivals := [each.second for each in algorithm.comparisons if each.as_good == found]:
            return f"{algorithm.label} {words.format(listing(rivals))}."
    rivals = [each.second for each in algorithm.comparisons]
    return f"{algorithm.label} is shown to be as good as {listing(rivals)}, to within {size}."


def unlike_parameters(question: Question, algorithms: Sequence[AlgorithmFinding]) -> Iterator[str]:
    """How algorithms differ from rivals that were meant to differ only in their strategies."""
    unlike: dict[tuple[Setting, Setting], list[str]] = defaultdict(list)
    for each in algorithms:
        if each.plan.own_values or each.plan.rivals_values:
            unlike[each.plan.own_values, each.plan.rivals_values].append(each.label)
    clauses = [
        f"{labels[0] if len(labels) == 1 else question.subject} has {_values(own)}, where its "
        f"rivals have {_values(theirs)}"
        for (own, theirs), labels in unlike.items()
    ]
    if len(clauses) > _MOST_NAMED:
        clauses[_MOST_NAMED:] = ["and so on"]
    if clauses:
        yield f"They differ in more than their strategies: {'; '.join(clauses)}."


def _values(setting: Setting) -> str:
    return listing(f"{name}={value}" for name, value in setting) or "no such parameter"
