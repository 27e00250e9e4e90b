"""Scores and their differences, as they stand in sentences and tables."""

from twoheads_dashboards.analysis.statistics.intervals import Estimate
from twoheads_dashboards.analysis.varied_parameters import Setting


def score_name(of_optimum: bool) -> str:
    """What a score is a percentage of."""
    return "of the optimum" if of_optimum else "of rivals' runs beaten"


def score_definition(of_optimum: bool) -> str:
    """What a score and a point are, in two sentences."""
    if of_optimum:
        return (
            "A score is the mean result of the runs, in per cent of the optimum; higher is better. "
            "A point is one per cent of the optimum."
        )
    return (
        "A score is the chance that a run beats a run of another algorithm on the same case, with "
        "a tie as a half; higher is better. Between two algorithms, the difference in points is "
        "the chance of a win less that of a loss, in per cent."
    )


def points(difference: float) -> str:
    """A difference in score as points, with its sign."""
    return f"{100 * difference:+z.1f}"


def interval(effect: Estimate) -> str:
    """An effect for a table, as in +3.1 (+1.0 to +5.2)."""
    return points(effect.mean) + _range(effect)


def points_with_interval(effect: Estimate) -> str:
    """An effect for a sentence, as in +3.1 points (+1.0 to +5.2)."""
    return f"{points(effect.mean)} points{_range(effect)}"


def _range(effect: Estimate) -> str:
    if effect.low is None or effect.high is None:
        return ""
    return f" ({points(effect.low)} to {points(effect.high)})"


def score_range(score: Estimate) -> str | None:
    """The interval of a score, in per cent. None if it has none."""
    if score.low is None or score.high is None:
        return None
    return f"{score.low:z.1%} to {score.high:z.1%}"


def setting_name(setting: Setting) -> str:
    """A setting as a spec would give it, as in cr=0.1, f=0.5."""
    return ", ".join(f"{name}={value}" for name, value in setting)
