"""Commands that look at one run, or at the code that made runs."""

import traceback
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

import twoheads
from twoheads.cli.options import Db, Plugins, TableOrJson
from twoheads.console import say

app = typer.Typer()

RunId = Annotated[int, Argument(metavar="RUN_ID", help="From `status`, or the view run_results.")]


@app.command()
def show(run_id: RunId, style: TableOrJson = "table", db: Db = None) -> None:
    """Print one run's solution, output, log, host and libraries.

    \b
    Example:
      twoheads show 42
    """
    from twoheads_dashboards.text.run_text import describe_run
    from twoheads_dashboards.text.table_formats import to_json

    run = twoheads.show(run_id, db=db)
    print(to_json(run) if style == "json" else describe_run(run))


@app.command()
def replay(
    run_id: RunId,
    plugins: Plugins = None,
    debug: Annotated[
        bool, Option("--debug", help="If the run raises, open Python's debugger there.")
    ] = False,
    db: Db = None,
) -> None:
    """Make a stored run again here, and say whether it came out the same.

    A failed run is made again too, with your code as it is now, so that you can debug it.

    \b
    Example:
      twoheads replay 42 --plugin mine.py
    """
    from twoheads.api.replaying import prepare_replay

    make_again = prepare_replay(run_id, db=db, plugins=plugins or ())
    try:
        found = make_again()
    except (Exception, SystemExit) as error:
        cause = error
        while isinstance(cause, twoheads.TwoheadsError) and cause.__cause__:
            cause = cause.__cause__  # type: ignore[assignment]
        say(f"Run {run_id} raised:\n{''.join(traceback.format_exception(cause)).rstrip()}")
        if debug:
            import pdb

            pdb.post_mortem(cause.__traceback__)
        raise typer.Exit(1) from None
    title = f"Run {run_id}, {found['algorithm']} with seed {found['seed']}"
    if found["differences"] == ["state"]:
        print(f"{title}, had failed. Here it ends well, with the value {found['replayed_value']}.")
        say("`twoheads retry` makes failed runs pending again.")
    else:
        parts = ", ".join(found["differences"])
        print(f"{title}, {'came out the same' if found['same'] else f'differs in {parts}'}.")
        for when in ("stored", "replayed"):
            savings = found[f"{when}_savings"]
            value = (
                f"value {found[f'{when}_value']}" if savings is None else f"savings {savings:.6f}"
            )
            print(f"  {when + ':':9} {value} on {found[f'{when}_cpu']}")
    for difference in found["environment_differences"]:
        say(f"note: {difference}")
    raise typer.Exit(0 if found["same"] else 1)


@app.command()
def revisions(
    name: Annotated[
        str, Argument(metavar="NAME[@REVISION]", help="An algorithm or a benchmark of yours.")
    ],
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="DIR", help="A new folder, for one revision's source."),
    ] = None,
    style: TableOrJson = "table",
    db: Db = None,
) -> None:
    """List a plug-in's revisions in the store, or write one's source out.

    \b
    Example:
      twoheads revisions hop
      twoheads revisions hop@1a2b3c -o yesterday
    """
    from twoheads_dashboards.text.rows import Rows

    found = twoheads.revisions(name, output, db=db)
    rows = Rows(list(found[0]), [list(each.values()) for each in found])
    print(rows.render(style))
    if output:
        say(f"Its source is in {output}.")
