"""A verdict as JSON has it."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, replace
from functools import cached_property
from typing import Any

from twoheads_dashboards.analysis.campaign import Analysis
from twoheads_dashboards.analysis.findings import Evidence, Finding
from twoheads_dashboards.analysis.pairwise import Comparison
from twoheads_dashboards.analysis.statistics.intervals import Estimate
from twoheads_dashboards.analysis.sweeps import ParameterEffect
from twoheads_dashboards.selected_runs import SelectedRuns
from twoheads_dashboards.text.escaping import for_terminal
from twoheads_dashboards.text.html import element
from twoheads_dashboards.text.verdict.display import as_html, as_text
from twoheads_dashboards.text.verdict.document import Document, Section, write_verdict
from twoheads_dashboards.text.verdict.evidence import outcome_of

Record = dict[str, Any]


class Verdict(Record):
    """The JSON of `twoheads verdict`, as a dict. It prints as text, and as tables in a notebook."""

    def __init__(
        self, record: Record, documents: Mapping[str, Document | Callable[[], Analysis]]
    ) -> None:
        """`documents` go by their headings. A verdict that is not in parts has one, with none.

        Where people see other names than the JSON has, what makes the analysis under those names
        stands in a document's place. It is called only if the text is wanted.
        """
        super().__init__(record)
        self._sources = documents

    @cached_property
    def _documents(self) -> dict[str, Document]:
        return {
            heading: source if isinstance(source, Document) else write_verdict(source())
            for heading, source in self._sources.items()
        }

    def brief(self) -> str:
        """The text of the answer, the warnings and the standings, without the questions."""
        return _text({key: replace(each, sections=()) for key, each in self._documents.items()})

    def __str__(self) -> str:
        return _text(self._documents)

    def _repr_html_(self) -> str:
        parts: list[str] = []
        for heading, document in self._documents.items():
            parts += [element("h3", heading)] if heading else []
            parts.append(as_html(document))
        return "".join(parts)


def _text(documents: Mapping[str, Document]) -> str:
    parts = []
    for heading, document in documents.items():
        parts += [f"== {for_terminal(heading)} =="] if heading else []
        parts.append(as_text(document))
    return "\n\n".join(parts)


def verdict_on(
    runs: SelectedRuns, control: str | None, margin: float | None, by: str | None
) -> Verdict:
    """The verdict on the selected runs; with `by`, a whole one for each value of that parameter."""
    if by is None:
        record, source = _judged(runs, control, margin)
        return Verdict(record, {"": source})
    parts: dict[str, Record] = {}
    sources = {}
    for part in runs.parts(by):
        record, sources[part.heading] = _judged(part.runs, control, margin)
        parts[part.heading] = {"value": part.value} | record
    record = {
        "campaign": record["campaign"],
        "control": record["control"],
        "answer": " ".join(f"{heading}: {each['answer']}" for heading, each in parts.items()),
        "warnings": [f"{key}: {text}" for key, each in parts.items() for text in each["warnings"]],
        "provisional": any(each["provisional"] for each in parts.values()),
        "by": by,
        "parts": list(parts.values()),
    }
    return Verdict(record, sources)


def _judged(
    runs: SelectedRuns, control: str | None, margin: float | None
) -> tuple[Record, Document | Callable[[], Analysis]]:
    analysis = runs.analysis(control, margin)
    document = write_verdict(analysis)
    source = runs.shown_analysis(control, margin) if runs.names.differ else document
    return _record(analysis, document), source


def verdict_of(analysis: Analysis) -> Verdict:
    """The verdict on an analysis."""
    document = write_verdict(analysis)
    return Verdict(_record(analysis, document), {"": document})


def _record(analysis: Analysis, document: Document) -> Record:
    return {
        "campaign": analysis.results.name,
        "control": analysis.control,
        "answer": " ".join(document.answer),
        "warnings": list(document.warnings),
        "provisional": analysis.provisional,
        "groups": analysis.groups,
        "margin": analysis.margin,
        "score": document.score_definition,
        "standings": [
            {"algorithm": each.label, "place": each.position, "mean_rank": each.mean_rank}
            | asdict(each.score)
            for each in analysis.standings.placings
        ],
        "ranking": asdict(analysis.ranking) if analysis.ranking else None,
        "questions": [
            _question(evidence, section, analysis)
            for evidence, section in zip(analysis.evidence, document.sections, strict=True)
        ],
    }


def _question(evidence: Evidence, section: Section, analysis: Analysis) -> Record:
    record: Record = {
        "question": section.question,
        "kind": evidence.question.topic,
        "main": evidence.question.main,
        "answer": " ".join(section.sentences),
        "comparisons": [_comparison(comparison) for comparison in evidence.comparisons],
    }
    if evidence.question.sweep:
        effect = analysis.parameter_effects.get(evidence.question.text)
        record["parameter"] = _parameter(effect, analysis.parameter_p(evidence)) if effect else None
    else:
        record["settings"] = [_finding(finding) for finding in evidence.findings]
        record["effects"] = {
            each.parameter: _estimates(each.effects) for each in evidence.influences()
        }
    return record


def _estimates(by_value: Mapping[str, Estimate]) -> Record:
    return {value: asdict(estimate) for value, estimate in by_value.items()}


def _comparison(comparison: Comparison) -> Record:
    return {
        "first": comparison.first,
        "second": comparison.second,
        "wins": comparison.wins,
        "ties": comparison.ties,
        "losses": comparison.losses,
        "p": comparison.p,
        "outcome": outcome_of(comparison),
        "as_good": comparison.as_good,
        "effect": asdict(comparison.effect),
        "a12": float(comparison.a12.mean()),
        "informative_cases": len(comparison.informative),
        "evaluations": list(comparison.evaluations),
    }


def _finding(finding: Finding) -> Record:
    return {
        "setting": dict(finding.setting),
        "effect": asdict(finding.effect),
        "never_worse": finding.never_worse,
        "better": finding.beats_all,
        "as_good": finding.as_good,
        "algorithms": [
            {
                "algorithm": each.label,
                "never_worse": each.never_worse,
                "better": each.beats_all,
                "as_good": each.as_good,
            }
            for each in finding.algorithms
        ],
    }


def _parameter(effect: ParameterEffect, p: float | None) -> Record:
    return {
        "family": effect.sweep.family,
        "name": effect.sweep.parameter,
        "settings": effect.settings,
        "scores": _estimates(effect.scores),
        "p": p,
        "best": effect.best,
        "contrasts": [asdict(contrast) for contrast in effect.contrasts],
    }
