"""Scores and their differences, as they stand in sentences and tables."""

from twoheads_dashboards.analysis.statistics.intervals import Estimate
from twoheads_dashboards.analysis.varied_parameters import Setting


def score_name(of_optimum: bool) -> str:
    """What a score is a percentage of."""
    return "of the optimum" if of_optimum else "of rivals' runs beaten"


def score_definition(of_optimum: bool) -> str:
    """What a score and a point are, in a few sentences."""
    if of_optimum:
        return (
            "A score is the mean result of the runs, in per cent of the optimum. Higher is better. "
            "A point is one per cent of the optimum."
        )
    return (
        "A score is the chance that a run beats a run of another algorithm on the same case. A tie "
        "counts as half a win, and higher is better. An algorithm that wins 60% of the time "
        "against another, and loses 40%, is 20 points ahead of it."
    )


def points(difference: float) -> str:
    """A difference in score as points, with its sign."""
    return f"{100 * difference:+z.1f}"


def margin_in_words(margin: float) -> str:
    """The margin, which is in points already, as in 2 points."""
    return f"{margin:g} point{'' if margin == 1 else 's'}"


def interval(effect: Estimate) -> str:
    """An effect for a table, as in +3.1 (+1.0 to +5.2)."""
    return points(effect.mean) + _range(effect)


def points_with_interval(effect: Estimate) -> str:
    """An effect for a sentence, as in +3.1 points (95% interval: +1.0 to +5.2)."""
    return f"{points(effect.mean)} points{_range(effect, '95% interval: ')}"


def _range(effect: Estimate, label: str = "") -> str:
    if effect.low is None or effect.high is None:
        return ""
    return f" ({label}{points(effect.low)} to {points(effect.high)})"


def lead_over(rival: str, effect: Estimate) -> str:
    """An effect without signs, as in 3.1 points behind ga (95% interval: 1.0 to 5.2)."""
    side = "behind" if effect.mean < 0 else "ahead of"
    text = f"{_size(effect.mean)} points {side} {rival}"
    if effect.low is None or effect.high is None:
        return text
    if effect.low < 0 < effect.high:
        return f"{text} (95% interval: {_size(effect.low)} behind to {_size(effect.high)} ahead)"
    near, far = sorted((effect.low, effect.high), key=abs)
    return f"{text} (95% interval: {_size(near)} to {_size(far)})"


def _size(difference: float) -> str:
    return f"{100 * abs(difference):.1f}"


def score_range(score: Estimate) -> str | None:
    """The interval of a score, in per cent. None if it has none."""
    if score.low is None or score.high is None:
        return None
    return f"{score.low:z.1%} to {score.high:z.1%}"


def setting_name(setting: Setting) -> str:
    """A setting as a spec would give it, as in cr=0.1, f=0.5."""
    return ", ".join(f"{name}={value}" for name, value in setting)
