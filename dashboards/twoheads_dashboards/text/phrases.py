"""Small pieces of sentences."""

from collections.abc import Iterable

_MOST_NAMED = 6


def count(number: int, noun: str, plural: str = "") -> str:
    """A number with its noun, as in 1 run or 1,200 runs."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def case_size(drivers: int, passengers: int, bids: int) -> str:
    """The size of a ridesharing case in words."""
    return f"{count(drivers, 'driver')}, {count(passengers, 'passenger')}, {count(bids, 'bid')}"


def listing(items: Iterable[str]) -> str:
    """The items as in a, b and c. A long list ends with how many more there are."""
    names = list(items)
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def duration(seconds: float) -> str:
    """A length of time, as in 1:02:03."""
    minutes, seconds = divmod(round(seconds), 60)
    hours, minutes = divmod(minutes, 60)
    return f"{hours}:{minutes:02d}:{seconds:02d}"


def p_value(p: float) -> str:
    """A p-value as it stands in a sentence."""
    return f"p = {p:.2g}" if p >= 1e-300 else "p < 1e-300"
