"""The command line. A command parses its arguments, calls the API and prints.

Commands import what they need when they run, so that --help answers at once.
"""

import gc
import os
import signal
import sys
from typing import Annotated

import typer

from twoheads import InputError, TwoheadsError, __version__
from twoheads.cli import (
    campaign_commands,
    case_commands,
    flower_command,
    inspecting_commands,
    listing_commands,
    result_commands,
    service_commands,
    sharing_commands,
)
from twoheads.cli.help_sections import CommandsByTask
from twoheads.cli.terminal import log_to_terminal, say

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
    flower_command,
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
    # A worker has a process for each core already, and starting threads slows every command.
    for library in ("OPENBLAS", "OMP", "MKL", "NUMBA"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    gc.set_threshold(100_000)  # at the usual 700, collections are a third of the time to import
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    log_to_terminal()
    try:
        app(prog_name="twoheads")
    except TwoheadsError as error:
        say(f"error: {error}")
        sys.exit(2 if isinstance(error, InputError) else 1)
    finally:
        gc.freeze()  # the process is ending: a last collection would only delay it
