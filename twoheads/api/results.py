"""The API for results. Records are lists of flat dicts, which pandas and Polars take as they are.

SciPy and Matplotlib are slow to import, so only the functions that need them do.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, get_args

from twoheads.api.locations import PathLike, database_url
from twoheads_core.campaign_results import History, Results
from twoheads_core.errors import InputError, check_choice
from twoheads_dashboards.analysis.runtimes import searches_in
from twoheads_dashboards.analysis.selection import read_selection
from twoheads_dashboards.files import check_writable
from twoheads_dashboards.page_sizes import Width
from twoheads_dashboards.selected_runs import SelectedRuns, open_selected
from twoheads_dashboards.text.caveats import caveats
from twoheads_dashboards.text.rows import Rows
from twoheads_dashboards.text.summary import means, runtime_layouts
from twoheads_dashboards.text.summary.cec_layout import cec_layout
from twoheads_dashboards.text.summary.joined_layouts import joined
from twoheads_dashboards.text.summary.layout import Layout, Summary
from twoheads_store.query import run_query
from twoheads_store.schema import open_store
from twoheads_store.stored_results import read_records

if TYPE_CHECKING:
    from twoheads_dashboards.text.verdict.record import Verdict

Records = list[dict[str, Any]]
LayoutName = Literal["cells", "grid", "paper", "article", "cec", "ert", "ert-pooled", "ecdf"]


def results(name: str, *, db: PathLike | None = None, solutions: bool = False) -> Records:
    """Read every run of a campaign, whatever its state.

    Args:
        name: The campaign's name.
        db: The store, as a URL or a path. Default: $TWOHEADS_DB, else .twoheads/results.db.
        solutions: Whether each record also has `solution`: the run's best vector, or for
            ridesharing its winning bids. It is None for a run that is not done.

    Returns:
        A record for each run, with the columns of the view run_results.

    Raises:
        InputError: There is no such store or campaign.
        ServiceError: The database is out of reach.
    """
    with open_store(database_url(db)) as store:
        return read_records(store, name, solutions=solutions)


def summary(
    name: str,
    *,
    db: PathLike | None = None,
    layout: LayoutName = "cells",
    control: str | None = None,
    correction: Literal["holm", "none"] = "holm",
    width: Width | None = None,
    cases: str | Sequence[str] | None = None,
    algorithms: str | Sequence[str] | None = None,
    evaluations: int | str | None = None,
    by: str | None = None,
) -> Summary:
    """Summarise a campaign's done runs, whether or not it has finished.

    Args:
        name: The campaign's name.
        db: The store, as a URL or a path. Default: $TWOHEADS_DB, else .twoheads/results.db.
        layout: What a record holds. "cells": every measure of one algorithm on one case.
            "grid": each algorithm's mean on one case. "paper": a sansde(a,b) beside de(a) and
            de(b) on one case. "article": a mean and standard deviation, tested against the
            control. "cec": the best, worst, median, mean and deviation of the error. "ert": the
            expected running time to one target. "ert-pooled": the same over a group's instances,
            with an interval. "ecdf": the fraction of COCO's targets that is reached within one
            number of evaluations.
        control: For "article", the label of the algorithm that every other is tested against.
            Default: the campaign's own, else the algorithm with the highest score.
        correction: For "article", how its tests are corrected for their number: "holm" or "none".
        width: For the LaTeX of "article" and "cec": IEEE's "column" or "page", or "springer".
            Default: a table that fits the layouts of both.
        cases: As for `verdict`.
        algorithms: As for `verdict`.
        evaluations: As for `verdict`.
        by: A parameter of the cases. Each value gets its own tables, and a record gains that key.

    Returns:
        A list of records. Its `notes` say what is missing, failed or otherwise in doubt, and its
        `render(style)` gives the text of "table", "csv", "json", "markdown" or "latex".

    Raises:
        InputError: There is no such store, campaign, layout or control, or the campaign lacks
            the algorithms or the optimum that the layout needs.
        ServiceError: The database is out of reach.
    """
    check_choice("layout", layout, get_args(LayoutName))
    _check_paper_options(correction, width)
    if control is not None and layout != "article":
        raise InputError(f"only the layout article has a control, and {layout} has none")
    if correction != "holm" and layout != "article":
        raise InputError(f"only the layout article has tests to correct, and {layout} has none")
    if width is not None and layout not in ("article", "cec"):
        raise InputError(f"only the layouts article and cec take a width, and not {layout}")
    selection = read_selection(cases, algorithms, evaluations, by)

    def laid_out(results: Results, runs: Sequence[History], its_control: str | None) -> Layout:
        match layout:
            case "cells":
                return means.cells_layout(results)
            case "grid":
                return means.grid_layout(results)
            case "paper":
                return means.paper_layout(results)
            case "article":
                from twoheads_dashboards.text.summary.article import article_layout

                return article_layout(results, its_control, correction, width)
            case "cec":
                return cec_layout(results, width)
            case "ert":
                return runtime_layouts.ert_layout(results, searches_in(runs))
            case "ert-pooled":
                return runtime_layouts.pooled_ert_layout(results, searches_in(runs))
            case "ecdf":
                return runtime_layouts.ecdf_layout(results, searches_in(runs))

    def both_layouts(runs: SelectedRuns) -> tuple[Layout, Layout]:
        """The layout under the labels, and under the names that people see."""
        names = runs.names
        histories = list(runs.histories()) if layout in ("ert", "ert-pooled", "ecdf") else []
        labelled = laid_out(runs.results, histories, names.label_of(control))
        if not names.differ:
            return labelled, labelled
        named = names.in_results(runs.results, control)
        return labelled, laid_out(named, names.in_histories(histories), None)

    with (
        open_store(database_url(db)) as store,
        open_selected(store, name, selection, tested=layout == "article") as runs,
    ):
        if by is None:
            labelled, named = both_layouts(runs)
        else:
            parts = runs.parts(by)
            layouts = zip(*(both_layouts(part.runs) for part in parts), strict=True)
            labelled, named = (joined(parts, each) for each in layouts)
    shown = Summary(named, caveats(runs.names.in_results(runs.results)))
    return Summary(labelled, caveats(runs.results), shown)


def _check_paper_options(correction: str, width: str | None) -> None:
    check_choice("correction", correction, ("holm", "none"))
    if width is not None:
        check_choice("width", width, get_args(Width))


def verdict(
    name: str,
    *,
    control: str | None = None,
    db: PathLike | None = None,
    margin: float | None = None,
    cases: str | Sequence[str] | None = None,
    algorithms: str | Sequence[str] | None = None,
    evaluations: int | str | None = None,
    by: str | None = None,
) -> "Verdict":
    """Answer each question that a campaign's algorithms pose, from the runs that are done.

    Args:
        name: The campaign's name.
        control: The label of the algorithm that every other is compared with. Default: the
            campaign's own `control`, if it names one.
        db: The store, as a URL or a path. Default: $TWOHEADS_DB, else .twoheads/results.db.
        margin: By how many points an algorithm may be worse, and still be as good. Default:
            the campaign's own, else 2 for shares of an optimum and 12 for chances of winning.
        cases: A glob, or several. Only the cases whose names match one are judged.
        algorithms: The same for the algorithms.
        evaluations: Judge each run as it stood after so many, or after a share of its budget
            such as "10%".
        by: A parameter of the cases, such as "size". Each of its values gets its own verdict.

    Returns:
        The JSON of `twoheads verdict` as a dict: `answer`, `warnings`, `provisional`, `standings`
        and `questions`, each with its `question`, `answer` and `comparisons`. With `by`, its
        `parts` hold one such dict for each `value`. `print` shows it as text, and a notebook as
        tables. Its `brief()` is that text without the questions.

    Raises:
        InputError: There is no such store or campaign, the control is not in the campaign, a glob
            matches nothing, or a case lacks the parameter `by`.
        ServiceError: The database is out of reach.
    """
    from twoheads_dashboards.text.verdict.record import verdict_on

    selection = read_selection(cases, algorithms, evaluations, by)
    with open_store(database_url(db)) as store, open_selected(store, name, selection) as runs:
        return verdict_on(runs, control, margin, by)


def query(sql: str, *, db: PathLike | None = None) -> Rows:
    """Read the store with SQL of your own, which cannot write.

    Args:
        sql: One SELECT statement.
        db: The store, as a URL or a path. Default: $TWOHEADS_DB, else .twoheads/results.db.

    Returns:
        A list with a record for each row. Its `columns` has their names, even with no row.

    Raises:
        InputError: There is no such store, or the statement is wrong or is no SELECT.
        ServiceError: The database is out of reach.
    """
    with open_store(database_url(db)) as store:
        return Rows(*run_query(store, sql))


def report(
    name: str,
    path: PathLike,
    *,
    db: PathLike | None = None,
    figures: PathLike | None = None,
    control: str | None = None,
    correction: Literal["holm", "none"] = "holm",
    width: Width | None = None,
    margin: float | None = None,
    cases: str | Sequence[str] | None = None,
    algorithms: str | Sequence[str] | None = None,
    evaluations: int | str | None = None,
    by: str | None = None,
) -> Path:
    """Write a campaign's verdict, figures and tables as one page that needs no network.

    Args:
        name: The campaign's name.
        path: The HTML file to write.
        db: The store, as a URL or a path. Default: $TWOHEADS_DB, else .twoheads/results.db.
        figures: A folder in which to save each figure, as PDF and SVG.
        control: As for `verdict`.
        correction: As for `summary`. With a control, the page has the layout "article".
        width: That of the saved figures: IEEE's "column" or "page", or "springer". Default: a
            column where that is enough, and else a page.
        margin: As for `verdict`.
        cases: As for `verdict`.
        algorithms: As for `verdict`.
        evaluations: As for `verdict`.
        by: A parameter of the cases. The page gives an answer for each of its values too.

    Returns:
        The path of the page.

    Raises:
        InputError: There is no such store, campaign or control; a file cannot be written; or
            `path` is an existing file that is not named .html.
        ServiceError: The database is out of reach.
    """
    from twoheads_dashboards.report.report_page import read_contents, write_report

    _check_paper_options(correction, width)
    selection = read_selection(cases, algorithms, evaluations, by)
    check_writable(Path(path))
    with open_store(database_url(db)) as store:
        contents = read_contents(store, name, control, correction, margin, selection)
    write_report(contents, Path(path), None if figures is None else Path(figures), width)
    return Path(path)
