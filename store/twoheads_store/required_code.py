"""The code that a run needs. Only a worker that has all of it may claim the run."""

from typing import NamedTuple


class RequiredCode(NamedTuple):
    """What a worker must have to make a run: a family and a kind, each at one revision."""

    family: str
    revision: str
    kind: str
    kind_revision: str
