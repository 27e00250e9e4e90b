"""One stored run in words."""

import textwrap
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from twoheads_core.published.published_runs import PUBLISHED
from twoheads_dashboards.text.escaping import for_terminal
from twoheads_dashboards.text.phrases import count

_MOST_VARIABLES = 200


def describe_run(run: Mapping[str, Any]) -> str:
    """The text of `twoheads show`, from the record that `twoheads.show` gives."""
    case = run["case_name"] or "a case that no campaign has now"
    lines = [f"Run {run['run_id']}: {run['algorithm']} on {case}, seed {run['seed']}"]
    lines += [f"{title + ':':13}{text}" for title, text in _facts(run)]
    sections = {
        "Log": "\n".join(_log_lines(run["log"])),
        "Output": run["output"].replace("\r\n", "\n").expandtabs().rstrip(),
        "Error": run["error"],
    }
    for title, text in sections.items():
        if text:
            lines += ["", f"{title}:", *textwrap.indent(text, "  ").split("\n")]
    return "\n".join(map(for_terminal, lines))


def _facts(run: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    yield "State", run["state"]
    if run["algorithm"].startswith(PUBLISHED):
        yield "Value", str(run["value"])
        yield "Evaluations", f"{run['evaluations']:,}"
        yield "Origin", "published by others, with no solution and no time"
        return
    yield "Revision", run["revision"]
    if run["state"] == "done":
        yield "Value", str(run["value"]) if run["feasible"] else "nothing feasible was found"
        yield "Evaluations", f"{run['evaluations']:,}, in {run['seconds']:.3g} s"
    if solution := run["solution"]:
        shown = " ".join(map(str, solution[:_MOST_VARIABLES]))
        is_cut = len(solution) > _MOST_VARIABLES
        yield "Solution", f"{shown} … (--format json has all)" if is_cut else shown
    if run["host"]:
        yield "Host", run["host"]
    if run["environment"]:
        yield "Environment", ", ".join(" ".join(each) for each in run["environment"].items())


def _log_lines(log: Sequence[Mapping[str, Any]]) -> Iterator[str]:
    by_name = defaultdict(list)
    for row in log:
        by_name[row["name"]].append(f"{row['value']:.6g} at evaluation {row['evaluations']:,}")
    for name, entries in by_name.items():
        course = entries[0] if len(entries) == 1 else f"from {entries[0]} to {entries[-1]}"
        yield f"{name}: {count(len(entries), 'value')}, {course}"
