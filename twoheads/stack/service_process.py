"""A service in a child process. It is started again if it dies, and it never outlives us."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from twoheads.stack.local_folder import FOLDER
from twoheads.stack.logs import rotate
from twoheads_core.errors import ServiceError
from twoheads_core.notices import notices

_WATCHDOG = Path(__file__).with_name("watchdog.py")
_MOST_EARLY_DEATHS = 4
_EARLY_SECONDS = 5


class Process:
    """A service in a child process, below a watchdog that ends it when we end.

    Secrets reach it through `environment` and `given`, its standard input: not as arguments.
    """

    def __init__(
        self,
        name: str,
        command: Sequence[str],
        *,
        environment: Mapping[str, str] | None = None,
        given: str = "",
        descriptors: Sequence[int] = (),
    ) -> None:
        self._name = name
        self._command = command
        self._given = given
        self._descriptors = descriptors
        self._environment = {**os.environ, **(environment or {})}
        self._log_file = FOLDER.absolute() / f"{name}.log"
        self._early_deaths = 0
        self._start()

    def _start(self) -> None:
        try:
            self._log_file.parent.mkdir(exist_ok=True)
            log = self._log_file.open("ab")
        except OSError as error:
            raise ServiceError(f"cannot write {self._log_file}: {error.strerror}") from None
        theirs, ours = os.pipe()
        self._lifeline = os.fdopen(ours, "wb", buffering=0)
        with log, os.fdopen(theirs), tempfile.TemporaryFile("w+") as given:
            given.write(self._given)
            given.seek(0)
            self._watchdog = subprocess.Popen(
                [sys.executable, "-I", "-S", _WATCHDOG, str(theirs), *self._command],
                stdin=given,
                stdout=log,
                stderr=log,
                env=self._environment,
                pass_fds=[theirs, *self._descriptors],
                start_new_session=True,  # Ctrl-C is ours to pass on, in the right order
            )
        self._started = time.monotonic()

    def tend(self) -> None:
        """Rotate its log, and start it again if it has died, unless it keeps dying."""
        rotate(self._log_file)
        if self._watchdog.poll() is None:
            return
        self._lifeline.close()
        early = time.monotonic() - self._started < _EARLY_SECONDS
        self._early_deaths = self._early_deaths + 1 if early else 0
        if self._early_deaths >= _MOST_EARLY_DEATHS:
            last = self._log_file.read_text(errors="replace").strip().rpartition("\n")[2]
            raise ServiceError(f"the {self._name} keeps stopping; {self._log_file} ends: {last}")
        notices.warning("the %s stopped; starting it again (see %s)", self._name, self._log_file)
        self._start()

    def stop(self, *, at_once: bool) -> None:
        """End the service, gently or at once, and wait for it."""
        with suppress(BrokenPipeError, ValueError), self._lifeline:
            self._lifeline.write(b"!" if at_once else b"")
        self._watchdog.wait()
