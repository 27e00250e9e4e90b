"""Progress, on standard error. Standard output holds results alone."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from twoheads.console import say
from twoheads_dashboards.text.escaping import for_terminal

if TYPE_CHECKING:
    from twoheads_store.status import Status

_LINE_SECONDS = 5
"""The time between lines of progress, where there is no terminal to redraw."""
_PATIENCE_SECONDS = 10
"""Services take a moment to start, so an obstacle is reported only once it has lasted this long."""


def _throttled_say(first_after_seconds: float) -> Callable[[str], None]:
    """Says a line now and then, and drops those between."""
    due = time.monotonic() + first_after_seconds

    def show(line: str) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + _LINE_SECONDS
            say(line)

    return show


@contextmanager
def solving_progress() -> Iterator[Callable[[str], None]]:
    """Gives a function that shows a line about the step in hand."""
    if not sys.stderr.isatty():
        yield _throttled_say(_LINE_SECONDS)
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=Console(stderr=True), transient=True) as progress:
        task = progress.add_task("reading")
        yield lambda line: progress.update(task, description=for_terminal(line))


@contextmanager
def campaign_progress() -> Iterator[Callable[["Status"], None]]:
    """Gives a function that shows a status, and names each lasting obstacle once."""
    first_seen: dict[str, float] = {}
    reported: set[str] = set()
    with _bar() if sys.stderr.isatty() else _lines() as draw:

        def show(status: "Status") -> None:
            nonlocal first_seen
            draw(status)
            now = time.monotonic()
            first_seen = {each: first_seen.get(each, now) for each in status.obstacles}
            for obstacle, since in first_seen.items():
                if now > since + _PATIENCE_SECONDS and obstacle not in reported:
                    say(f"note: {obstacle}")
                    reported.add(obstacle)

        yield show


@contextmanager
def _lines() -> Iterator[Callable[["Status"], None]]:
    from twoheads_dashboards.text.status_text import progress_line

    say_now_and_then = _throttled_say(0)

    def draw(status: "Status") -> None:
        if status.finished:
            say(progress_line(status))
        else:
            say_now_and_then(progress_line(status))

    yield draw


@contextmanager
def _bar() -> Iterator[Callable[["Status"], None]]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn

    from twoheads_dashboards.text.status_text import progress_line

    columns = BarColumn(30), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=Console(stderr=True), refresh_per_second=2) as progress:
        task = progress.add_task("", visible=False)
        yield lambda status: progress.update(
            task,
            description=progress_line(status),
            completed=status.done + status.failed,
            total=status.total,
            visible=True,
        )
