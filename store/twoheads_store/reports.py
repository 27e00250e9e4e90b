"""What a worker tells the store, and what the store answers. Schedulers carry both.

A report holds all that its sender has not yet seen acknowledged, and an answer says how things
stand. So either may be lost, repeated or overtaken. Workers import this, and no SQL library.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from twoheads_core.plugins.revision import Revision
from twoheads_store.outcomes import Outcome, RunNotes
from twoheads_store.required_code import RequiredCode
from twoheads_store.service_facts import Service


@dataclass(frozen=True)
class Provenance:
    """Where a run was made: the host, the CPU path and the version of twoheads."""

    host: str
    cpu: str
    version: str


@dataclass(frozen=True)
class Sender:
    """One process of a worker."""

    id: str
    worker: str
    where: Provenance


@dataclass(frozen=True)
class Progress:
    """What has come of a task. Reporting it renews the task's lease, unless it has ended."""

    token: str
    outcomes: Mapping[int, Outcome] = field(default_factory=dict)
    """By run id, as `notes` are."""
    notes: Mapping[int, RunNotes] = field(default_factory=dict)
    ended: bool = False
    """Whether the sender is done with it, and gives back the runs that have no outcome."""


@dataclass(frozen=True)
class Report:
    """What one process has to say, and to ask."""

    sender: Sender
    number: int = 0
    lease: float = 0
    """The seconds for which it is to keep its tasks, if it says no more."""
    tasks: Sequence[Progress] = ()
    claim: str | None = None
    """The token of a task that it wants."""
    wants_case: str | None = None
    """The digest of a case that it needs."""
    wants_limit: int | None = None
    """The id of a run whose `run_seconds` it needs."""
    is_alive: bool = False
    """Whether to count the sender as alive for the next few seconds."""
    service: Service | None = None
    """What the sender can run. It is sent only while the store does not know."""

    # The rest comes from a worker's main process.
    starts_with: Sequence[Revision] | None = None
    """The plug-ins of a worker that has just started."""
    deaths: Mapping[str, str] = field(default_factory=dict)
    """How one of its processes died, by the token of the task that it held."""
    has_left: bool = False


@dataclass(frozen=True)
class Claim:
    """A task as its worker gets it: what to run, and within which limits."""

    token: str
    code: RequiredCode
    case_digest: str
    spec: str
    task_seconds: float
    limits: Mapping[int, float]
    """The `run_seconds` of its runs by their ids, if its campaign has any. They may change."""
    seeds: Mapping[int, int]
    """The seed of each run, by its id, in rising order of seeds."""


@dataclass
class Answer:
    """How things stand for a sender, once its report is committed."""

    number: int
    """That of the report."""
    held: dict[str, list[int]] = field(default_factory=dict)
    """The runs that each of its tasks still holds. A recorded run is held no longer."""
    closed: list[str] = field(default_factory=list)
    """Its other tasks: those that have ended, or that are not its own."""
    claim: Claim | None = None
    """The task that it wanted. One that it cannot have is among `closed`."""
    limits: dict[int, float] = field(default_factory=dict)
    """The seconds that the run which it asked about may take, by the run's id."""
    is_known: bool | None = None
    """Whether the store knows what it can run, if it said that it is alive."""
    is_new: bool = False
    """Whether the store has only now learned that."""
    was_late: bool = False
    """Whether a task had been taken from it, because it was silent for too long."""
    refusal: str | None = None
    """Why the whole report was dropped, if it was."""
