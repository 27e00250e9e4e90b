"""The lists of algorithms and benchmarks in words."""

import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from twoheads_core.parameters import write_value
from twoheads_dashboards.text.escaping import for_terminal

_STRATEGIES = (
    "Strategies: 1 rand/1, 2 best/1, 3 rand/2, 4 best/2, 5 current-to-best/1, 6 current-to-rand/1."
)
_ADVICE = """\
A parameter shown without a value has no default. Name only what you change, as in
sansde(1,3,encoding=repair). evaluations or evaluations_per_variable replaces generations."""


def describe_algorithms(families: Sequence[Mapping[str, Any]]) -> str:
    """The families, and then what their strategies and choices mean."""
    choices = {name: values for family in families for name, values in family["choices"].items()}
    legend = [f"{name}: {', '.join(values)}" for name, values in choices.items()]
    return "\n".join([describe_entries(families), "", _STRATEGIES, *legend, _ADVICE])


def describe_entries(entries: Sequence[Mapping[str, Any]]) -> str:
    """Each algorithm or benchmark with its parameters, above its summary."""
    lines = []
    for entry in entries:
        words = ["STRATEGY, ..."] if entry.get("takes_strategies") else []
        words += [f"{key}={write_value(value)}" for key, value in entry["parameters"].items()]
        words += entry["without_default"]
        signature = f"{entry['name']}({', '.join(words)})" if words else entry["name"]
        lines += textwrap.wrap(signature, 100, subsequent_indent=" " * 8)
        lines.append(f"    {entry['summary']}".rstrip())
    return "\n".join(map(for_terminal, lines))
