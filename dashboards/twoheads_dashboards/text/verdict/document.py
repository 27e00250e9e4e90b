"""The one wording of a verdict, which the command, the API and the report all show."""

from collections.abc import Sequence
from dataclasses import dataclass

from twoheads_dashboards.analysis.campaign import Analysis
from twoheads_dashboards.analysis.findings import Evidence
from twoheads_dashboards.text.table_formats import Table
from twoheads_dashboards.text.verdict.answers import answer
from twoheads_dashboards.text.verdict.effects import score_definition, setting_name
from twoheads_dashboards.text.verdict.evidence import evidence_tables, standings_table
from twoheads_dashboards.text.verdict.headline import headline
from twoheads_dashboards.text.verdict.sweep_answers import (
    answer_on_parameter,
    answer_under_settings,
)
from twoheads_dashboards.text.verdict.verdict_warnings import warnings_of


@dataclass(frozen=True)
class Section:
    """One question, its answer and the tables under it."""

    question: str
    sentences: Sequence[str]
    tables: Sequence[Table]


@dataclass(frozen=True)
class Document:
    """A verdict in sentences and tables."""

    answer: Sequence[str]
    warnings: Sequence[str]
    standings: Table
    score_definition: str
    sections: Sequence[Section]
    """One for each of the analysis's `evidence`."""


def write_verdict(analysis: Analysis) -> Document:
    """Put an analysis into words."""
    return Document(
        headline(analysis),
        list(warnings_of(analysis)),
        standings_table(analysis.standings),
        score_definition(analysis.scores.of_optimum),
        [_section(analysis, evidence) for evidence in analysis.evidence],
    )


def _section(analysis: Analysis, evidence: Evidence) -> Section:
    question = evidence.question
    if question.sweep:
        sentences = list(answer_on_parameter(evidence, analysis))
    elif len(evidence.findings) > 1:
        sentences = list(answer_under_settings(evidence, analysis))
    else:
        (finding,) = evidence.findings
        sentences = list(answer(question, finding, analysis))
        if finding.setting:
            sentences.append(f"So far only {setting_name(finding.setting)} has results.")
    effect = analysis.parameter_effects.get(question.text)
    return Section(question.text, sentences, list(evidence_tables(evidence, effect)))
