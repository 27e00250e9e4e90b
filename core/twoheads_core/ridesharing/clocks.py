"""Each person's own clock, for showing times as their file wrote them.

Rides are planned on one scale: minutes from the file's first midnight, at its lowest UTC offset.
Across a change of the clocks, or in several zones, that is not what people's clocks show.
"""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


class LocalTime(NamedTuple):
    """A moment on one person's clock."""

    minute: float
    """From the midnight that begins `first_date`, by this clock."""
    first_date: dt.date | None
    offset: int | None
    """Minutes ahead of UTC. None where the file has no offsets."""

    def datetime(self) -> dt.datetime | None:
        """The date and time, to the second. None where the file has no dates."""
        if not self.first_date:
            return None
        zone = None if self.offset is None else dt.timezone(dt.timedelta(minutes=self.offset))
        midnight = dt.datetime.combine(self.first_date, dt.time(), zone)
        try:
            return midnight + dt.timedelta(seconds=round(60 * self.minute))
        except OverflowError:  # databases write the last moment of the year 9999 for "never"
            return dt.datetime.max.replace(microsecond=0, tzinfo=zone)


@dataclass(frozen=True)
class Clocks:
    """Turns minutes on the scale of a file into the times that its people's clocks show."""

    first_date: dt.date | None = None
    scale_offset: int = 0
    offsets: Mapping[str, tuple[int, int]] = field(default_factory=dict)
    """The UTC offsets of each person's departure and arrival, in minutes, by id."""

    def at_origin(self, person: str, minute: float) -> LocalTime:
        """A moment on the clock by which this person leaves."""
        return self._local(person, minute, end=0)

    def at_destination(self, person: str, minute: float) -> LocalTime:
        """A moment on the clock by which this person arrives."""
        return self._local(person, minute, end=1)

    def _local(self, person: str, minute: float, end: int) -> LocalTime:
        if person not in self.offsets:
            return LocalTime(minute, self.first_date, None)
        offset = self.offsets[person][end]
        return LocalTime(minute + (offset - self.scale_offset), self.first_date, offset)
