"""The command line. A command parses its arguments, calls the API and prints.

Commands import what they need when they run, so that --help answers at once.
"""

from functools import partial
from typing import Annotated

import typer

from twoheads import __version__
from twoheads.cli import (
    campaign_commands,
    case_commands,
    inspecting_commands,
    listing_commands,
    result_commands,
    service_commands,
    sharing_commands,
)
from twoheads.cli.help_sections import CommandsByTask
from twoheads.console import run_as_program

app = typer.Typer(
    cls=CommandsByTask,
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for group in (
    campaign_commands,
    result_commands,
    inspecting_commands,
    sharing_commands,
    case_commands,
    listing_commands,
    service_commands,
):
    app.add_typer(group.app)


def _show_version(asked: bool) -> None:
    if asked:
        from twoheads_core.cpu import cpu_path

        print(f"twoheads {__version__} (CPU path: {cpu_path()})")
        raise typer.Exit


@app.callback()
def _twoheads(
    version: Annotated[
        bool,
        typer.Option(
            "--version",
            callback=_show_version,
            is_eager=True,
            help="Show the version and the CPU path.",
        ),
    ] = False,
) -> None:
    """Find out which search algorithm is better, on your own problem or a standard one.

    An experiment is called a campaign: it runs each algorithm on each case, once for each seed.

    \b
    Example:
      twoheads init && twoheads run campaign.toml
    """


def main() -> None:
    """Exits 0 done, 1 runs failed or a service is out of reach, 2 bad input, 130 interrupted."""
    run_as_program(partial(app, prog_name="twoheads"))
