"""Commands that read results."""

from pathlib import Path
from typing import Annotated, Literal

import typer

import twoheads
from twoheads.cli.options import Db, Name, RowFormat, TableOrJson
from twoheads.console import say

app = typer.Typer()

Control = Annotated[
    str | None,
    typer.Option(
        metavar="LABEL",
        help="The algorithm that every other is compared with. Default: the campaign's control.",
    ),
]
Correction = Annotated[
    Literal["holm", "none"],
    typer.Option(help="How the marks of the layout article are corrected for their number."),
]
Width = Annotated[
    Literal["column", "page", "springer"] | None,
    typer.Option(help="Fit LaTeX tables or saved figures to IEEE's column or page, or Springer's."),
]
Margin = Annotated[
    float | None,
    typer.Option(
        metavar="POINTS",
        help="By how much an algorithm may be worse, and still be as good. Default: the "
        "campaign's margin, else 2 for shares of an optimum and 12 for chances of winning.",
    ),
]
Cases = Annotated[
    list[str] | None, typer.Option(metavar="GLOB", help="Only the cases that match. Repeatable.")
]
Algorithms = Annotated[
    list[str] | None,
    typer.Option(metavar="GLOB", help="Only the algorithms that match. Repeatable."),
]
Evaluations = Annotated[
    str | None,
    typer.Option(
        metavar="N|N%",
        help="Judge each run as it stood after so many evaluations, or that share of its budget.",
    ),
]
By = Annotated[
    str | None,
    typer.Option(
        metavar="PARAMETER",
        help="One answer for each value of a parameter of the cases, such as size.",
    ),
]


@app.command()
def summary(
    name: Name,
    style: Annotated[
        Literal["table", "csv", "json", "markdown", "latex"],
        typer.Option("--format", help="How to print."),
    ] = "table",
    layout: Annotated[
        Literal["cells", "grid", "paper", "article", "cec", "ert", "ert-pooled", "ecdf"],
        typer.Option(
            help="cells: every measure of each algorithm on each case. grid: means alone. "
            "paper: each pair beside its two strategies, as in Hsieh's Tables 5 to 11. "
            "article: mean ± sd, marked against the control, ready for a paper of your own. "
            "cec: best, worst, median, mean and sd of the error. "
            "ert: expected running times to fixed targets. ert-pooled: the same, over each "
            "problem's instances. ecdf: COCO's targets reached."
        ),
    ] = "cells",
    control: Control = None,
    correction: Correction = "holm",
    width: Width = None,
    cases: Cases = None,
    algorithms: Algorithms = None,
    evaluations: Evaluations = None,
    by: By = None,
    db: Db = None,
) -> None:
    """Print a campaign's results by case and algorithm.

    \b
    Example:
      twoheads summary starter --format latex --layout article
    """
    found = twoheads.summary(
        name,
        db=db,
        layout=layout,
        control=control,
        correction=correction,
        width=width,
        cases=cases,
        algorithms=algorithms,
        evaluations=evaluations,
        by=by,
    )
    print(found.render(style))
    if style in ("csv", "json"):  # which have no room for notes
        for note in found.notes:
            say(f"note: {note}")


@app.command()
def verdict(
    name: Name,
    control: Control = None,
    style: Annotated[
        Literal["text", "json"], typer.Option("--format", help="How to print.")
    ] = "text",
    margin: Margin = None,
    cases: Cases = None,
    algorithms: Algorithms = None,
    evaluations: Evaluations = None,
    by: By = None,
    db: Db = None,
) -> None:
    """Say which algorithms are better, by how much, and under which settings.

    \b
    Example:
      twoheads verdict starter --control "de(1)" --evaluations 10%
    """
    from twoheads_dashboards.text.table_formats import to_json

    found = twoheads.verdict(
        name,
        control=control,
        db=db,
        margin=margin,
        cases=cases,
        algorithms=algorithms,
        evaluations=evaluations,
        by=by,
    )
    print(to_json(found) if style == "json" else found)


@app.command()
def query(
    sql: Annotated[str, typer.Argument(metavar="SQL", help="One SELECT statement.")],
    style: RowFormat = "table",
    db: Db = None,
) -> None:
    """Run read-only SQL. The views are run_results, cell_summary and algorithm_parameters.

    \b
    Example:
      twoheads query "SELECT algorithm, AVG(gap) FROM run_results GROUP BY algorithm"
    """
    print(twoheads.query(sql, db=db).render(style))


@app.command()
def report(
    name: Name,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE.html", help="The page to write.")
    ] = Path("report.html"),
    figures: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Save each figure here, as PDF and SVG.")
    ] = None,
    control: Control = None,
    correction: Correction = "holm",
    width: Width = None,
    margin: Margin = None,
    cases: Cases = None,
    algorithms: Algorithms = None,
    evaluations: Evaluations = None,
    by: By = None,
    db: Db = None,
) -> None:
    """Write a campaign's verdict, tables and figures as one page.

    \b
    Example:
      twoheads report starter -o report.html --figures figures
    """
    page = twoheads.report(
        name,
        output,
        db=db,
        figures=figures,
        control=control,
        correction=correction,
        width=width,
        margin=margin,
        cases=cases,
        algorithms=algorithms,
        evaluations=evaluations,
        by=by,
    )
    print(page.absolute())


@app.command()
def compare(
    table: Annotated[
        Path,
        typer.Argument(metavar="TABLE", help="Scores in CSV, .xlsx, Markdown or LaTeX."),
    ],
    lower_is_better: Annotated[
        bool, typer.Option("--lower-is-better", help="For costs, errors or ranks.")
    ] = False,
    control: Annotated[
        str | None, typer.Option(metavar="NAME", help="Test only the pairs with this algorithm.")
    ] = None,
    algorithms: Annotated[
        list[str] | None, typer.Option(metavar="A,B,C", help="Only these are rivals.")
    ] = None,
    score: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The column, or the kind of row, that holds the score."),
    ] = None,
    where: Annotated[
        list[str] | None,
        typer.Option(
            metavar="COLUMN=VALUE", help="Only these rows; with !=, all others. Repeatable."
        ),
    ] = None,
    transpose: Annotated[
        bool, typer.Option("--transpose", help="The algorithms are in the rows.")
    ] = False,
    skip_incomplete: Annotated[
        bool,
        typer.Option("--skip-incomplete", help="Leave out cases that lack a score, and name them."),
    ] = False,
    decimal: Annotated[
        Literal["point", "comma"] | None,
        typer.Option(help="The decimal mark, where the table leaves open what 1,234 is."),
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="The file's charset, such as cp1251.")
    ] = None,
    style: TableOrJson = "table",
) -> None:
    """Run the across-case tests on any table of results.

    \b
    Example:
      twoheads compare errors.csv --lower-is-better
      twoheads compare paper.tex --lower-is-better --score median --where D=30
    """
    from twoheads_dashboards.text.comparison import describe
    from twoheads_dashboards.text.table_formats import to_json

    found = twoheads.compare(
        table,
        lower_is_better=lower_is_better,
        control=control,
        algorithms=algorithms,
        score=score,
        where=where,
        transpose=transpose,
        skip_incomplete=skip_incomplete,
        decimal=decimal,
        encoding=encoding,
    )
    print(to_json(found) if style == "json" else describe(found))
