"""Commands on single cases, which need no services."""

import sys
import time
from contextlib import redirect_stdout
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Option

import twoheads
from twoheads.cli.case_flags import with_case_flags
from twoheads.cli.options import Plugins, RowFormat
from twoheads.cli.terminal import solving_progress
from twoheads.console import say

app = typer.Typer()

_START_AND_END_SECONDS = 0.2
"""What Python takes around a command, which counts against its time limit."""


@app.command()
@with_case_flags
def solve(
    case: Annotated[
        str,
        typer.Argument(
            metavar="CASE",
            help="A file of requests or bids, a name such as builtin:9x15, or a benchmark's case.",
        ),
    ],
    algorithm: Annotated[
        str | None,
        Option(
            metavar="SPEC", help="Default: exact; on a benchmark, lshade, or sansde(1,3) for bits."
        ),
    ] = None,
    seed: Annotated[int, Option(metavar="N", help="For a search algorithm.")] = 1,
    time_limit: Annotated[
        float | None,
        Option(
            metavar="S",
            min=0.001,
            help="Seconds for the whole command. Default: 180, or less once a case too large to "
            "prove is within 0.1% of its bound.",
        ),
    ] = None,
    memory_limit: Annotated[
        float | None, Option(metavar="GB", help="For exact and its processes. Default: 1.85.")
    ] = None,
    style: RowFormat = "table",
    map_file: Annotated[
        Path | None, Option("--map", metavar="FILE.html", help="Draw the rides on a page.")
    ] = None,
    plugins: Plugins = None,
    **options: Any,
) -> None:
    """Say who rides with whom in one case, or give a benchmark's best vector.

    At the time limit or on Ctrl-C, prints the best answer so far, with a bound.

    \b
    Example:
      twoheads solve requests.csv --trust trust.csv --from 07:00 --to 08:00 --map rides.html
      twoheads solve taxi.csv --drivers 30% --slack 20 --skip-bad-rows --roads city.osm.pbf
    """
    began = time.monotonic() - _START_AND_END_SECONDS
    from twoheads_core.deadline import Deadline
    from twoheads_core.file_kind import DEFAULT_SECONDS
    from twoheads_dashboards.files import check_writable
    from twoheads_dashboards.ridesharing.rides import headline, render_answer

    if map_file:
        check_writable(map_file)
    deadline = Deadline(began + (time_limit or DEFAULT_SECONDS))
    if time_limit is not None:
        time_limit = max(time_limit / 2, time_limit - (time.monotonic() - began))
    with solving_progress() as show, redirect_stdout(sys.stderr):  # a plug-in may print
        answer = twoheads.solve(
            case,
            algorithm,
            seed=seed,
            time_limit=time_limit,
            memory_limit=memory_limit,
            plugins=plugins or (),
            on_progress=show,
            **options,
        )
    if isinstance(answer, twoheads.VectorAnswer):
        _print_vector(answer, style)
        if map_file:
            raise twoheads.InputError(f"{answer.case} has no places, so it has no map")
        raise typer.Exit(130 if answer.interrupted else 0)
    print(render_answer(answer, style))
    if style == "csv":
        say(headline(answer))
    if map_file:
        from twoheads_dashboards.ridesharing.map import write_map

        write_map(answer, map_file, deadline)
        say(f"Map: {map_file.absolute()}")
    raise typer.Exit(130 if answer.interrupted else 0)


def _print_vector(answer: "twoheads.VectorAnswer", style: str) -> None:
    from twoheads_dashboards.text.solution import headline, render_vector

    print(render_vector(answer, style))
    if style == "csv":
        say(headline(answer))


@app.command()
def generate(
    drivers: Annotated[int, Option(metavar="D", help="How many drivers.")],
    passengers: Annotated[int, Option(metavar="P", help="How many passengers.")],
    output: Annotated[
        Path, Option("--output", "-o", metavar="DIR", help="The folder to write to.")
    ] = Path(),
    seed: Annotated[
        int, Option(metavar="N", help="The same seed always gives the same files.")
    ] = 1,
) -> None:
    """Make up a case, and write its requests.csv and trust.csv.

    \b
    Example:
      twoheads generate --drivers 30 --passengers 50 --seed 1 -o town
    """
    print(*twoheads.generate_files(drivers, passengers, seed, folder=output), sep="\n")
