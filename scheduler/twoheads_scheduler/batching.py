"""How many seeds go into one task, and whose turn is next."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

from twoheads_core.algorithms.duration import python_pace
from twoheads_core.catalogue import BUILT_IN
from twoheads_store.backlogs import Backlog, Task
from twoheads_store.dispatch import CellTiming

MAX_BATCH = 2_000
WINDOW_SECONDS = 1.0
"""Work that waits in a queue, for each process that serves it."""

_BOOKKEEPING_SECONDS = 2e-4
_SHORTEST_PART = 0.5
"""The least part of a full task. A shorter one spends too long on being claimed and recorded."""
_UNTRIED_SECONDS = 0.25
"""The least that a run counts for while it follows its cell's first, so that few such wait."""
_LIGHTEST_TASK_SECONDS = 1 / 128
"""No task counts for less, which bounds the number of messages."""
_MOST_AT_ONCE = 512
"""The most tasks that one transaction makes."""


def size_batch(backlog: Backlog, cell: CellTiming, seeds_before: int) -> tuple[int, float]:
    """How many runs go into a cell's next task, and the seconds of each.

    Tasks start short and grow to the campaign's `task_seconds`. Otherwise a cell of quick runs
    would get all its seeds before the next cell had any.
    """
    seconds = cell.measured_seconds
    if seconds is None:
        seconds = _guess_seconds(backlog.code.family, cell)
    each = _BOOKKEEPING_SECONDS + seconds
    if not cell.is_tried:
        # A guess knows nothing of the user's code, and can be a thousand times too low.
        return 1, max(each, _UNTRIED_SECONDS) if seeds_before else each
    full = min(MAX_BATCH, round(backlog.task_seconds / each))
    least = max(1, round(full * _SHORTEST_PART))
    return max(least, min(full, seeds_before // 2)), each


def _guess_seconds(family: str, cell: CellTiming) -> float:
    budget = cell.parameters.get("budget_seconds")
    if isinstance(budget, float):
        return budget
    pace = BUILT_IN[family].pace if family in BUILT_IN else python_pace
    return pace(cell.parameters, cell.variables)


def weight(task: Task) -> float:
    """The seconds of the window that a task fills."""
    return min(max(task.seconds, _LIGHTEST_TASK_SECONDS), WINDOW_SECONDS)


def take_turns(
    backlogs: Sequence[Backlog],
    make_tasks: Callable[[Sequence[Backlog]], Iterator[Task]],
    in_flight: Iterable[Task],
    room: float,
) -> list[Task]:
    """Fill the room. Each next task is from the campaign with the least work in flight."""
    load: dict[int, float] = defaultdict(float)
    for task in in_flight:
        load[task.campaign_id] += weight(task)
    by_campaign = defaultdict(list)
    for backlog in backlogs:
        by_campaign[backlog.campaign_id].append(backlog)
    offers = {campaign: make_tasks(its_backlogs) for campaign, its_backlogs in by_campaign.items()}
    taken: list[Task] = []
    while room > 0 and offers and len(taken) < _MOST_AT_ONCE:
        campaign = min(offers, key=lambda campaign: load[campaign])
        if made := next(offers[campaign], None):
            taken.append(made)
            load[campaign] += weight(made)
            room -= weight(made)
        else:
            del offers[campaign]
    return taken
