"""Times as people read them: by their own clocks, and with dates where their file had any."""

from collections.abc import Sequence

from twoheads_core.ridesharing.answer import Ride
from twoheads_core.ridesharing.clocks import Clocks, LocalTime

_DAY = 24 * 60


def ride_times(ride: Ride, clocks: Clocks) -> list[LocalTime]:
    """When the driver leaves, each stop is made and the driver arrives, each by their own clock."""
    assert ride.departure is not None
    assert ride.arrival is not None
    clock_at = {"pickup": clocks.at_origin, "dropoff": clocks.at_destination}
    return [
        clocks.at_origin(ride.driver, ride.departure),
        *(clock_at[stop.action](stop.passenger, stop.minute) for stop in ride.stops),
        clocks.at_destination(ride.driver, ride.arrival),
    ]


def clock(minute: float) -> str:
    """A time of day, as in 07:24, with +1d on the next day."""
    days, minute = divmod(round(minute), _DAY)
    return f"{minute // 60:02d}:{minute % 60:02d}" + (f"{days:+d}d" if days else "")


def in_sequence(times: Sequence[LocalTime]) -> list[str]:
    """Times that are read one after another, as in 2025-06-17 23:50, 23:58, 2025-06-18 00:10.

    A date stands where it changes. Offsets stand only if they differ, since time may then seem
    to jump or to run backwards.
    """
    offsets_differ = len({time.offset for time in times}) > 1
    texts = []
    last_date = None
    for time in times:
        minute = round(time.minute)  # first, since 23:59:45 is shown on the next day
        text = clock(minute)
        if moment := time._replace(minute=minute).datetime():
            date = moment.date()
            text = f"{moment:%H:%M}" if date == last_date else f"{date} {moment:%H:%M}"
            last_date = date
        if offsets_differ and time.offset is not None:
            text += f" UTC{time.offset / 60:+g}"
        texts.append(text)
    return texts


def hour_label(hour: int, clocks: Clocks) -> str:
    """The name of an hour that is counted from the file's first midnight."""
    if clocks.first_date:
        return in_sequence([LocalTime(60 * hour, clocks.first_date, None)])[0]
    day, hour = divmod(hour, 24)
    return f"{hour:02d}:00, day {day + 1}" if day else f"From {hour:02d}:00"
