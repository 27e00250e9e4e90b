"""The questions that a campaign can answer, and which of them are its main ones.

They depend on the algorithms alone. A headline that was picked after a look at the results would
be wrong far more often than its p-value says.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from twoheads_core.campaign_results import AlgorithmInfo
from twoheads_core.catalogue import BUILT_IN
from twoheads_dashboards.analysis import paper_questions
from twoheads_dashboards.analysis.questions import PlannedComparisons, Question, unordered
from twoheads_dashboards.analysis.varied_parameters import Sweep, by_family, settings_of, sweeps_in

_BASELINES = ("greedy", "exact")
_MOST_VALUES = 12
"""The most values of a parameter that are all compared. Beyond it, only neighbours are."""


def choose_questions(
    algorithms: Sequence[AlgorithmInfo], control: str | None = None
) -> list[Question]:
    """The questions, with the main ones first. Every algorithm is in one, unless it is alone."""
    tiers = [list(_about_control(algorithms, control))] if control else _about_families(algorithms)
    about_strategies = paper_questions.about_strategies(algorithms)
    tiers += [[question] for question in about_strategies]
    asked = unordered([pair for question in about_strategies for pair in question.pairs])
    about_sweeps = map(_about_sweep, sweeps_in(algorithms))
    tiers.append([each for each in about_sweeps if not unordered(each.pairs) <= asked])
    tiers.append([_about_the_others(algorithms, [each for tier in tiers for each in tier])])

    questions: list[Question] = []
    for tier in tiers:
        is_first = not questions
        questions += [replace(question, main=is_first) for question in tier if question.pairs]
    return questions


def _about_control(algorithms: Sequence[AlgorithmInfo], control: str) -> Iterator[Question]:
    for family, members in by_family(algorithms).items():
        labels = [member.label for member in members if member.label != control]
        subject = labels[0] if len(labels) == 1 else family
        plans = [PlannedComparisons(label, (control,)) for label in labels]
        text = f"How does {subject} compare with the control, {control}?"
        yield Question("control", text, plans, subject, control)


def _about_families(algorithms: Sequence[AlgorithmInfo]) -> list[list[Question]]:
    """The questions about plug-ins, and those about built-in families. None mirrors another."""
    families = {
        name: members
        for name, members in by_family(algorithms).items()
        if _has_own_question(name, members[0])
    }
    about_plugins: list[Question] = []
    about_built_in: list[Question] = []
    asked = []
    # Of two that mirror each other, the plug-in keeps its question, or else the larger sweep.
    for name in sorted(families, key=lambda name: (name in BUILT_IN, -len(families[name]))):
        question = _about_family(name, families[name], algorithms)
        if (pairs := unordered(question.pairs)) not in asked:
            asked.append(pairs)
            (about_built_in if name in BUILT_IN else about_plugins).append(question)
    return [about_plugins, about_built_in]


def _has_own_question(name: str, member: AlgorithmInfo) -> bool:
    """Whether a verdict asks about this family.

    Baselines and runs from the store are there only as rivals. The paper's have its own.
    """
    is_only_stored = name != member.family or member.published
    return not is_only_stored and name not in (*paper_questions.FAMILIES, *_BASELINES)


def _about_family(
    family: str, members: Sequence[AlgorithmInfo], algorithms: Sequence[AlgorithmInfo]
) -> Question:
    labels = [member.label for member in members]
    others = tuple(other.label for other in algorithms if other.label not in labels)
    settings = settings_of([member.parameters for member in members])
    plans = [
        PlannedComparisons(label, others, setting, family)
        for label, setting in zip(labels, settings, strict=True)
    ]
    subject = labels[0] if len(labels) == 1 else family
    against = others[0] if len(others) == 1 else "the other algorithms"
    text = f"How does {subject} compare with {against}?"
    return Question("family", text, plans, subject, against)


def _about_sweep(sweep: Sweep) -> Question:
    reach = len(sweep.values) if len(sweep.values) <= _MOST_VALUES else 1
    plans = []
    for setting, labels in sweep.groups.items():
        for place in range(1, len(labels)):
            earlier = labels[max(0, place - reach) : place]
            plans.append(PlannedComparisons(labels[place], tuple(earlier), setting))
    values = sweep.values
    shown = values if len(values) <= _MOST_VALUES else (*values[:2], "…", values[-1])
    text = f"What does {sweep.parameter} ({', '.join(shown)}) do in {sweep.family}?"
    return Question("sweep", text, plans, sweep.family, sweep=sweep)


def _about_the_others(algorithms: Sequence[AlgorithmInfo], asked: Sequence[Question]) -> Question:
    """Each algorithm that no question has taken up meets every other, once."""
    taken_up = {label for question in asked for pair in question.pairs for label in pair}
    waiting = [algorithm.label for algorithm in algorithms]
    left_out = [label for label in waiting if label not in taken_up]
    plans = []
    for label in left_out:
        waiting.remove(label)
        plans.append(PlannedComparisons(label, tuple(waiting)))
    which = "remaining algorithms" if taken_up else "algorithms"
    return Question("others", f"How do the {which} compare, pair by pair?", plans)
