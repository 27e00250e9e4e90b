"""The folder .twoheads/, where the services of the working folder keep their files."""

from pathlib import Path

FOLDER = Path(".twoheads")
SHARED_BROKER = FOLDER / "broker.url"
"""The file in which `twoheads up` leaves its broker's URL, for other commands in this folder."""


def shared_broker() -> str | None:
    """The URL of the broker that `twoheads up` keeps here, if it does."""
    try:
        return SHARED_BROKER.read_text().strip() or None
    except OSError:
        return None
