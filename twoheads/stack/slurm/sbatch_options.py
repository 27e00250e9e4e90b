"""The options that a user gives for sbatch."""

import re
import shlex
from dataclasses import dataclass

from twoheads_core.errors import InputError
from twoheads_core.ranges import check_number

_MOST_JOBS = 10_000
_REFUSED = {
    # sbatch takes any unambiguous start of an option's name.
    r"-a.*|--ar(r|ra|ray)?(=.*)?": "twoheads submits the jobs one by one; give --jobs N",
    r"--wr(a|ap)?(=.*)?": "twoheads writes the jobs' script itself",
    r"-W|--wait": "twoheads does the waiting",
    r"-Q|--qu(i|ie|iet)?": "twoheads needs to hear the job's id",
    r"-[hV]|--help|--usage|--version|--te[a-z-]*": "it would submit no job",
}


@dataclass(frozen=True)
class JobRequest:
    """The jobs that a user asks for.

    Attributes:
        options: The words for sbatch.
        most: How many jobs Slurm may have at once, waiting or running.
        processes: The worker processes of each. None for one on each of its CPUs.
    """

    options: tuple[str, ...]
    most: int
    processes: int | None

    @property
    def cluster_options(self) -> list[str]:
        """What squeue, scancel and sinfo need in order to ask the same cluster as sbatch."""
        clusters = _value(self.options, "-M", "--clusters", "--cluster")
        return [f"--clusters={clusters}"] if clusters else []


def read_request(slurm: str, jobs: int, processes: int | None) -> JobRequest:
    """Split the options as a shell would, and refuse those with which no job could work."""
    check_number("jobs", jobs, 1, _MOST_JOBS, whole=True)
    if not isinstance(slurm, str):
        raise InputError(f"slurm must be sbatch's options in one string, not {slurm!r}")
    try:
        options = tuple(shlex.split(slurm))
    except ValueError as error:
        raise InputError(f"cannot split the options for sbatch: {str(error).lower()}") from None
    for before, word in zip(("", *options), options, strict=False):
        may_be_a_value = before.startswith("-") and "=" not in before
        if not (word.startswith("-") or may_be_a_value):
            raise InputError(f"{word!r} is no option of sbatch; twoheads writes the script itself")
        for pattern, reason in _REFUSED.items():
            if re.fullmatch(pattern, word):
                raise InputError(f"leave {word} out of the options for sbatch: {reason}")
    if _value(options, "-N", "--nodes") not in (None, "1", "1-1"):
        raise InputError("each job is a worker on one node, so leave --nodes out and raise --jobs")
    return JobRequest(options, jobs, processes)


def _value(options: tuple[str, ...], short: str, *long: str) -> str | None:
    """The last value that an option is given, in any of its spellings."""
    value = None
    for word, after in zip(options, (*options[1:], ""), strict=False):
        if word in (short, *long):
            value = after
        elif word.startswith(short):
            value = word.removeprefix(short)
        elif word.partition("=")[0] in long:
            value = word.partition("=")[2]
    return value
