"""Commands that start, watch and stop campaigns."""

import os
import shutil
from pathlib import Path
from typing import Annotated

import typer

import twoheads
from twoheads.cli.options import (
    Broker,
    CampaignFile,
    Db,
    Listen,
    Name,
    TableOrJson,
    WithFlower,
    Workers,
)
from twoheads.cli.terminal import campaign_progress
from twoheads.console import say
from twoheads_core.errors import DamagedStoreError

app = typer.Typer()

Replace = Annotated[
    bool, typer.Option("--replace", help="Take the name of someone else's unfinished campaign.")
]

_STARTERS = Path(__file__).parent.parent / "starters"
_MOST_TABLES = 3
"""A campaign with up to this many cases ends with their tables, above its verdict."""


@app.command()
def init(
    problem: Annotated[
        bool,
        typer.Option("--problem", help="Start from your own problem and algorithm, in mine.py."),
    ] = False,
) -> None:
    """Write a starter campaign, campaign.toml, in this folder.

    It is on ridesharing, unless you ask for a problem of your own.

    \b
    Example:
      twoheads init --problem
    """
    folder = _STARTERS / ("problem" if problem else "ridesharing")
    names = ["campaign.toml", "mine.py"] if problem else ["campaign.toml"]
    for name in names:
        if os.path.lexists(name):
            raise twoheads.InputError(f"{name} already exists, and was left as it is")
    for name in names:
        try:
            shutil.copyfile(folder / name, name)
        except OSError as error:
            raise twoheads.InputError(f"cannot write {name}: {error.strerror}") from None
        print(name)
    say("Next: twoheads run campaign.toml")


@app.command()
def run(
    file: CampaignFile,
    workers: Workers = None,
    flower: WithFlower = True,
    replace: Replace = False,
    slurm: Annotated[
        str | None,
        typer.Option(
            metavar='"SBATCH OPTIONS"',
            help="Make the runs in Slurm jobs, and none here. --workers then counts for each job.",
        ),
    ] = None,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", help="The most jobs in Slurm at once. Default: 1.")
    ] = None,
    listen: Listen = None,
    db: Db = None,
    broker: Broker = None,
) -> None:
    """Run a campaign and print its verdict. Run again, it resumes.

    Starts whichever of the broker, scheduler and workers is missing, and stops them afterwards.

    \b
    Example:
      twoheads run campaign.toml --workers 4
      twoheads run campaign.toml --slurm "--cpus-per-task=8 --time=2:00:00" --jobs 20
    """
    try:
        with campaign_progress() as show:
            final = twoheads.run(
                file,
                db=db,
                broker=broker,
                workers=workers,
                flower=flower,
                replace=replace,
                slurm=slurm,
                jobs=jobs,
                listen=listen,
                on_progress=show,
            )
    except KeyboardInterrupt as interruption:
        _raise_any_damage(interruption)
        say("Interrupted. Finished runs are kept; the same command resumes.")
        raise
    _conclude(final, db)


@app.command()
def submit(
    file: CampaignFile,
    wait: Annotated[bool, typer.Option("--wait", help="Show progress, then the verdict.")] = False,
    replace: Replace = False,
    db: Db = None,
    broker: Annotated[
        str | None,
        typer.Option(
            "--broker", metavar="URL", help="Accepted and ignored: the scheduler does the queueing."
        ),
    ] = None,
) -> None:
    """Record a campaign for the scheduler and workers to compute.

    \b
    Example:
      twoheads submit campaign.toml --wait
    """
    with campaign_progress() as show:
        now = twoheads.submit(file, db=db, wait=wait, replace=replace, on_progress=show)
    if broker:
        say("note: submit ignores --broker; only the scheduler, workers and Flower use one")
    if wait:
        _conclude(now, db)
    else:
        _print(now)


@app.command()
def status(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="Default: every campaign.")
    ] = None,
    style: TableOrJson = "table",
    db: Db = None,
) -> None:
    """Show counts, rate, time left, workers and causes of failure.

    \b
    Example:
      twoheads status starter
    """
    from dataclasses import asdict

    from twoheads_dashboards.text.table_formats import to_json

    names = [name] if name else twoheads.campaigns(db=db)
    states = [twoheads.status(each, db=db) for each in names]
    if style == "json":
        print(to_json(asdict(states[0]) if name else list(map(asdict, states))))
    else:
        _print(*states)


@app.command()
def cancel(name: Name, db: Db = None) -> None:
    """Stop a campaign. Its finished runs are kept.

    \b
    Example:
      twoheads cancel starter
    """
    _print(twoheads.cancel(name, db=db))


@app.command()
def retry(name: Name, db: Db = None) -> None:
    """Requeue a campaign's failed and cancelled runs.

    \b
    Example:
      twoheads retry starter && twoheads run campaign.toml
    """
    _print(twoheads.retry(name, db=db))


def _raise_any_damage(interruption: BaseException) -> None:
    """Ctrl-C may come while services stop for a damaged store. It must not hide that."""
    error: BaseException | None = interruption
    while error := error and error.__context__:
        if isinstance(error, DamagedStoreError):
            raise error from None


def _print(*states: "twoheads.Status") -> None:
    from twoheads_dashboards.text.status_text import describe

    print("\n\n".join(map(describe, states)) or "There are no campaigns.")


def _conclude(final: "twoheads.Status", db: str | None) -> None:
    from twoheads_dashboards.text.status_text import describe

    cells = twoheads.summary(final.name, db=db)
    few_cases = len({cell["case_name"] for cell in cells}) <= _MOST_TABLES
    if few_cases or len({cell["algorithm"] for cell in cells}) == 1:  # it has nothing to compare
        print(cells.render(notes=False), end="\n\n")  # the verdict's warnings hold the notes
    print(twoheads.verdict(final.name, db=db).brief())
    if final.state != "done":
        say(f"\n{describe(final)}\n`twoheads retry` makes failed and cancelled runs pending again.")
        raise typer.Exit(1)
