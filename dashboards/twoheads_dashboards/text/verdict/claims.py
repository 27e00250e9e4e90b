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
from twoheads_dashboards.text.verdict.effects import margin_in_words
from twoheads_dashboards.text.verdict.limits import counted_cases

_MOST_NAMED = 3
_MOST_WINS = 4
OUTCOMES = {1: "better than", -1: "worse than", 0: "not shown to differ from"}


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
    """The outcomes of any comparisons, with a sentence for each outcome or each winner."""
    comparisons = each_pair_once(comparisons)
    where = scope(comparisons, analysis)
    if len({each.first for each in comparisons}) > 1:
        return f"{where}, {_by_winner(comparisons)}."
    outcomes = []
    for outcome, words in OUTCOMES.items():
        if rivals := [each.second for each in comparisons if each.outcome == outcome]:
            outcomes.append(f"{words} {listing(rivals)}")
    p = f" ({p_value(comparisons[0].p)})" if len(comparisons) == 1 else ""
    return f"{where}, {comparisons[0].first} is {'. It is '.join(outcomes)}{p}."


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
    sentences = [f"{label} is better than {listing(beaten[label])}" for label in winners]
    if unnamed := sum(len(beaten[label]) for label in winners[_MOST_WINS:]):
        sentences[_MOST_WINS:] = [f"In {count(unnamed, 'more pair')}, a difference is shown too"]
    if undecided := sum(each.outcome == 0 for each in comparisons):
        sentences.append(f"No difference is shown in {undecided:,} of the {pairs:,} pairs")
    return ". ".join(sentences)


def against_control(comparisons: Sequence[Comparison], analysis: Analysis) -> str:
    """The outcomes of several algorithms against the control, with a sentence for each outcome."""
    sentences: list[str] = []
    for outcome, words in OUTCOMES.items():
        if labels := [each.first for each in comparisons if each.outcome == outcome]:
            who = listing(labels)
            if sentences and outcome == 0 and len(labels) > _MOST_NAMED:
                who = f"The other {len(labels):,}"
            control = analysis.control if sentences else f"the control, {analysis.control}"
            sentences.append(f"{who} {'is' if len(labels) == 1 else 'are'} {words} {control}")
    return f"{scope(comparisons, analysis)}, {'. '.join(sentences)}."


def shares(
    findings: Sequence[AlgorithmFinding | Finding], question: Question
) -> list[tuple[str, int]]:
    """How many of the findings are better than all their rivals, than some, or worse than any.

    Each number comes with its words, such as "worse than ga". Of several rivals, the first words
    give the names, and later ones say "them".
    """
    several = any(len(each.comparisons) > 1 for each in findings)
    better = "better than each of" if several else "better than"
    worse = "worse than at least one of" if several else "worse than"
    partly = "better than only some of"
    tally: Counter[str] = Counter()
    for finding in findings:
        if finding.beats_all:
            tally[better] += 1
        elif any(each.worse for each in finding.comparisons):
            tally[worse] += 1
        elif any(each.better for each in finding.comparisons):
            tally[partly] += 1
    rivals = question.against
    if several and question.topic == "variants":  # there `against` is no list, but a rule
        rivals = f"its rivals ({rivals})"
    found = []
    for words in (better, partly, worse):
        if tally[words]:
            found.append((f"{words} {rivals}", tally[words]))
            rivals = "them" if several else rivals
    return found


def case_by_case(comparisons: Sequence[Comparison]) -> str:
    """What the tests within single cases show."""
    comparisons = each_pair_once(comparisons)
    wins = [(each.wins, each.first, each.second, len(each.rows)) for each in comparisons]
    wins += [(each.losses, each.second, each.first, len(each.rows)) for each in comparisons]
    wins = sorted((each for each in wins if each[0]), key=lambda each: -each[0])
    tests = sum(len(each.rows) for each in comparisons)
    undecided = sum(each.ties for each in comparisons)
    if not wins:
        return "Case by case, no difference is shown."
    sentences = [
        f"{winner} beats {loser} on {won:,} of {count(cases, 'case')}"
        for won, winner, loser, cases in wins[:_MOST_WINS]
    ]
    if unnamed := sum(won for won, *_ in wins[_MOST_WINS:]):
        sentences.append(f"In {count(unnamed, 'more test')}, a difference is shown too")
    if undecided:
        sentences.append(f"No difference is shown in {undecided:,} of these {tests:,} tests")
    return f"Case by case, {'. '.join(sentences)}."


def as_good(question: Question, algorithms: Sequence[AlgorithmFinding], margin: float) -> str:
    """Whether algorithms are as good as their rivals, which "not shown to differ" does not say."""
    size = margin_in_words(margin)
    if len(algorithms) == 1:
        return _one_as_good(algorithms[0], size)
    tally = Counter(each.as_good for each in algorithms)
    shown, refuted = tally["shown"], tally["refuted"]
    several = len(algorithms[0].comparisons) > 1
    rivals = ("their" if shown > 1 else "its") + (" rivals" if several else " rival")
    if question.topic == "control":
        rivals = question.against
    text = (
        f"{choices(shown, len(algorithms), question)} shown to be as good as {rivals}. "
        f"As good means no more than {size} behind."
    )
    if refuted:
        verb = "is" if refuted == 1 else "are"
        text += f" Of the {len(algorithms):,}, {refuted:,} {verb} worse by more than that."
    return text[0].upper() + text[1:]


def choices(number: int, total: int, question: Question) -> str:
    """Some of a question's algorithms and a verb, as in "2 of the 6 choices of de(a,b) are"."""
    if total == 2 and number != 1:
        which = "both choices" if number else "neither choice"
    elif number == total:
        which = f"all {total:,} choices"
    else:
        which = f"{number or 'none'} of the {total:,} choices"
    return f"{which} of {question.subject} {'are' if number > 1 else 'is'}"


def _one_as_good(algorithm: AlgorithmFinding, size: str) -> str:
    rivals = defaultdict(list)
    for each in algorithm.comparisons:
        rivals[each.as_good].append(each.second)
    if rivals["refuted"]:
        return f"{algorithm.label} is worse than {listing(rivals['refuted'])} by more than {size}."
    if rivals["not shown"]:
        return (
            f"{algorithm.label} is not shown to be as good as {listing(rivals['not shown'])}: "
            f"the tests cannot rule out that it is more than {size} behind."
        )
    return (
        f"{algorithm.label} is shown to be as good as {listing(rivals['shown'])}: "
        f"if it is behind, it is by no more than {size}."
    )


def unlike_parameters(question: Question, algorithms: Sequence[AlgorithmFinding]) -> Iterator[str]:
    """How algorithms differ from rivals that were meant to differ only in their strategies."""
    unlike: dict[tuple[Setting, Setting], list[str]] = defaultdict(list)
    for each in algorithms:
        if each.plan.own_values or each.plan.rivals_values:
            unlike[each.plan.own_values, each.plan.rivals_values].append(each.label)
    clauses = [
        f"{labels[0] if len(labels) == 1 else question.subject} has {_values(own)}, but its "
        f"rivals have {_values(theirs)}"
        for (own, theirs), labels in unlike.items()
    ]
    if len(clauses) > _MOST_NAMED:
        clauses[_MOST_NAMED:] = ["and so on"]
    if clauses:
        yield f"The two sides differ in more than their strategies: {'; '.join(clauses)}."


def _values(setting: Setting) -> str:
    return listing(f"{name}={value}" for name, value in setting) or "no such parameter"
