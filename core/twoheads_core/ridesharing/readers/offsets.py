"""UTC offsets in a file of requests: those that it leaves out, and what its author should hear."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence

from twoheads_core.ridesharing.readers.row_times import ARRIVAL, DEPARTURE, Span
from twoheads_core.tabular.text import quote
from twoheads_core.tabular.times import Calendar


def with_offsets(spans: Sequence[Span], calendar: Calendar) -> list[Span]:
    """The spans with an offset on every time, if any time in the file has one.

    A time takes that of the other in its row, or else that of the departure nearest to it. So in
    a file that runs across a change of the clocks, a summer's trip gets the summer's offset.
    """
    if calendar.zone is None:
        return list(spans)
    known = sorted(
        (calendar.local_minutes(span.leave), zone)
        for span in spans
        if (zone := _offset_in_row(span)) is not None
    )
    filled = []
    for span in spans:
        row, leave, arrive = span
        zone = _offset_in_row(span)
        if zone is None:
            zone = _nearest_offset(known, calendar.local_minutes(leave))
        if arrive and arrive.zone is None:
            arrive = arrive._replace(zone=zone)
        filled.append(Span(row, leave._replace(zone=zone), arrive))
    return filled


def _offset_in_row(span: Span) -> int | None:
    if span.leave.zone is None and span.arrive:
        return span.arrive.zone
    return span.leave.zone


def _nearest_offset(known: Sequence[tuple[float, int]], minute: float) -> int:
    after = bisect_left(known, (minute,))
    neighbours = known[max(0, after - 1) : after + 1]
    _, zone = min(neighbours, key=lambda neighbour: abs(neighbour[0] - minute))
    return zone


def offset_warnings(spans: Sequence[Span], unit: str) -> Iterator[str]:
    """A warning if the file has several offsets, and one if only some of its times have any."""
    zones = set()
    lacking = []
    for row, leave, arrive in spans:
        for name, moment in (DEPARTURE, leave), (ARRIVAL, arrive):
            if moment and moment.zone is None:
                lacking.append((row, name))
            elif moment and moment.zone is not None:
                zones.add(moment.zone)
    if len(zones) > 1:
        yield (
            f"its times have offsets from UTC{min(zones) / 60:+g} to UTC{max(zones) / 60:+g}; "
            "--from, --to and the times shown follow each person's own clock"
        )
    if zones and lacking:
        row, name = lacking[0]
        reading = f"are read at UTC{min(zones) / 60:+g}, as the others are"
        if len(zones) > 1:
            reading = "take that of their own row, or else of the nearest departure"
        yield (
            f"times with no UTC offset {reading}: {len(lacking):,} "
            f"(the first is {quote(row.cells[name])}, on {row.address.describe(unit)})"
        )
