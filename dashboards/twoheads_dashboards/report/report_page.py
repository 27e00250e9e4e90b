"""One page that needs no network: the verdict, then the evidence."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from itertools import chain
from pathlib import Path

from markupsafe import Markup

from twoheads_core import __version__
from twoheads_core.campaign_results import Results
from twoheads_dashboards.analysis.against_control import Correction
from twoheads_dashboards.analysis.campaign import Analysis
from twoheads_dashboards.analysis.runtimes import Searches, searches_in
from twoheads_dashboards.analysis.selection import EVERYTHING, Selection
from twoheads_dashboards.files import render_page, write_file, write_text
from twoheads_dashboards.page_sizes import Width
from twoheads_dashboards.report import report_tables
from twoheads_dashboards.report.figures import bars, heat_maps, sweep_figures
from twoheads_dashboards.report.figures.box_plots import box_charts
from twoheads_dashboards.report.figures.curve_figures import curve_charts
from twoheads_dashboards.report.figures.learned import learned_charts
from twoheads_dashboards.report.figures.ranks import rank_chart
from twoheads_dashboards.report.figures.style import MOST_SHOWN, Canvas, Chart, canvas_of, styled
from twoheads_dashboards.report.log_plots import read_log_plots
from twoheads_dashboards.report.plots import COLOURS, MOST_BANDS, Plot, for_script, plots
from twoheads_dashboards.selected_runs import open_selected
from twoheads_dashboards.shown_names import common_suite
from twoheads_dashboards.text.comparison import statistic_lines
from twoheads_dashboards.text.phrases import count
from twoheads_dashboards.text.verdict.document import Document, write_verdict
from twoheads_dashboards.text.verdict.effects import score_name, score_range
from twoheads_store.database import Store
from twoheads_store.reports import Provenance
from twoheads_store.status import Failure, read_status
from twoheads_store.stored_results import read_provenance

_MOST_HISTORIES = 50_000
"""The most runs that curves are drawn from. Those with the lowest seeds are taken."""


@dataclass(frozen=True)
class Contents:
    """All that a report is made from."""

    results: Results
    """The results, in the order of the campaign's file."""
    analysis: Analysis
    searches: Searches
    """The traces of the algorithms that are drawn."""
    hosts: dict[Provenance, int]
    failures: Sequence[Failure]
    correction: Correction = "holm"
    parts: Sequence[tuple[str, Document]] = ()
    """The verdict for each value of a parameter of the cases, under its heading."""
    logs: Sequence[Plot] = ()
    """A plot of each quantity that the runs logged."""

    @property
    def plots(self) -> list[Plot]:
        """Every plot against evaluations."""
        return [*plots(self.analysis.results, self.searches), *self.logs]


def write_report(
    contents: Contents, path: Path, figures: Path | None = None, width: Width | None = None
) -> None:
    """Write the page and, into the folder `figures`, every figure at this width."""
    write_text(path, page_of(contents))
    if figures:
        _save_figures(contents, figures, canvas_of(width))


def read_contents(
    store: Store,
    name: str,
    control: str | None = None,
    correction: Correction = "holm",
    margin: float | None = None,
    selection: Selection = EVERYTHING,
) -> Contents:
    """What the store holds for a campaign's report, under the names that people are shown."""
    with open_selected(store, name, selection) as runs:
        names = runs.names
        results = names.in_results(runs.results, control)
        analysis = runs.shown_analysis(control, margin)()
        drawn = [results.labels[shown] for shown in _drawn_labels(analysis)]
        searches = searches_in(names.in_histories(runs.histories(_drawn_seeds(analysis), drawn)))
        parts = [
            (part.heading, write_verdict(part.runs.shown_analysis(control, margin)()))
            for part in (runs.parts(selection.by) if selection.by else ())
        ]
    failures = list(map(names.in_failure, read_status(store, name).failures))
    logs = read_log_plots(store, results, searches)
    hosts = read_provenance(store, name)
    return Contents(results, analysis, searches, hosts, failures, correction, parts, logs)


def _drawn_labels(analysis: Analysis) -> list[str]:
    """The algorithms that figures show, best first. The control is always among them."""
    placed = [place.label for place in analysis.standings.placings]
    labels = list(dict.fromkeys([*placed, *analysis.scores.labels]))[:MOST_SHOWN]
    if analysis.control and analysis.control not in labels:
        labels[-1] = analysis.control
    return labels


def _drawn_seeds(analysis: Analysis) -> int:
    cells = len(analysis.scores.cases) * len(_drawn_labels(analysis))
    return min(analysis.results.seeds, max(1, _MOST_HISTORIES // cells))


def _save_figures(contents: Contents, folder: Path, canvas: Canvas) -> None:
    """Write every figure as SVG and PDF, even one that says too little for the page."""
    analysis = contents.analysis
    with styled():
        charts = bars.overall_bars(canvas, analysis)
        charts += chain(_gallery(canvas, contents), *_settings_charts(canvas, analysis))
        for plot in contents.plots:
            charts += curve_charts(canvas, plot, _drawn_labels(analysis))
        for chart in charts:
            for suffix in ("svg", "pdf"):
                write_file(folder / f"{chart.name}.{suffix}", chart.save(suffix))


def _gallery(canvas: Canvas, contents: Contents) -> Iterator[Chart]:
    """The figures that the page may show under the heading Figures."""
    analysis = contents.analysis
    labels = _drawn_labels(analysis)
    yield from sweep_figures.parameter_charts(canvas, analysis)
    yield from rank_chart(canvas, analysis.ranking)
    yield from heat_maps.case_map(canvas, analysis, labels)
    yield from box_charts(canvas, analysis.results, labels)
    yield from bars.pair_bars(canvas, analysis)
    yield from heat_maps.strategy_map(canvas, analysis)
    yield from learned_charts(canvas, labels, contents.searches)


def _settings_charts(canvas: Canvas, analysis: Analysis) -> Iterator[list[Chart]]:
    """The figure of each question's effect under each setting, where it has one."""
    for number, evidence in enumerate(analysis.evidence, 1):
        yield sweep_figures.settings_chart(canvas, evidence, f"settings-{number}")


def _with_svg(charts: Iterable[Chart]) -> list[tuple[Chart, Markup]]:
    """The charts that belong on the page, each with its SVG."""
    files = ((chart, chart.save("svg")) for chart in charts if chart.on_page)
    return [(chart, Markup(svg[svg.index(b"<svg") :].decode())) for chart, svg in files]


def page_of(contents: Contents) -> str:
    """The HTML of the report."""
    analysis = contents.analysis
    results = contents.results
    verdict = write_verdict(analysis)
    canvas = canvas_of(None)
    with styled():
        figures = _with_svg(_gallery(canvas, contents))
        settings_figures = list(map(_with_svg, _settings_charts(canvas, analysis)))
    by_case = report_tables.by_case_tables(analysis)
    curves = contents.plots
    searched = {label for _, label in contents.searches}
    labels = [label for label in _drawn_labels(analysis) if label in searched]
    ranking = analysis.ranking
    sizes = {
        "case": len(results.cases),
        "algorithm": len(results.algorithms),
        "seed": results.seeds,
    }
    counts = [count(size, noun) for noun, size in sizes.items()]
    return render_page(
        "twoheads_dashboards.report",
        "report.html",
        name=results.name,
        facts=list(filter(None, [common_suite(results.cases), *counts, f"twoheads {__version__}"])),
        verdict=verdict,
        verdict_parts=contents.parts,
        analysis=analysis,
        score_name=score_name(analysis.scores.of_optimum),
        score_range=score_range,
        questions=list(zip(verdict.sections, settings_figures, by_case, strict=True)),
        plots=curves,
        curves=_script_data(curves, labels, analysis.control),
        curves_note=_curves_note(analysis),
        figures=figures,
        table_groups=report_tables.result_tables(
            results, contents.searches, analysis.control, contents.correction
        ),
        statistics=statistic_lines(asdict(ranking)) if ranking and ranking.test else [],
        record=report_tables.record_tables(results, contents.hosts),
        failures=contents.failures,
    )


def _script_data(
    curves: Sequence[Plot], labels: list[str], control: str | None
) -> dict[str, object]:
    best = labels[: len(COLOURS) - 1] if len(labels) > 10 else labels
    return {
        "labels": labels,
        "shown": [label in best or label == control for label in labels],
        "colours": COLOURS,
        "mostBands": MOST_BANDS,
        "plots": {plot.name: for_script(plot, labels) for plot in curves},
    }


def _curves_note(analysis: Analysis) -> str:
    limits = []
    if len(analysis.scores.labels) > MOST_SHOWN:
        limits.append(f"the best {MOST_SHOWN} of {len(analysis.scores.labels):,} algorithms")
    if (seeds := _drawn_seeds(analysis)) < analysis.results.seeds:
        limits.append(f"the lowest {count(seeds, 'seed')}")
    if not limits:
        return ""
    return f"Curves, running times and learned values come from {' and '.join(limits)}."
