"""A served program as a process: its three pipes, its failures, and its end."""

import codecs
import os
import select
import shlex
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import IO

import psutil

from twoheads_core.errors import InputError

HANG_SECONDS = 30.0
"""A program that is silent and uses no processor for this long has hung."""
_LOOK_MILLISECONDS = 100
_EXIT_SECONDS = 1.0
"""The time that a program gets to end by itself, once its input has."""
_MOST_SURPLUS = 1 << 22
"""A program that writes this many bytes after the run is over has not noticed."""
_CHUNK = 1 << 16
_TAIL_CHARACTERS = 2_000
_TAIL_LINES = 10


class ProgramError(InputError):
    """A served program is missing, or broke off, hung or wrote nonsense."""


class Program:
    """A running program. Nothing here waits for it to read, so the two cannot wait for each other.

    Its standard error goes on to ours, and the end of it into any error about the program.
    """

    def __init__(self, words: list[str], folder: Path) -> None:
        self._title = f"the program {shlex.join(words)}"
        pipe = subprocess.PIPE
        # This shell leads the program's group, and kills it when we close the pipe or die.
        self._leader = subprocess.Popen(
            ["/bin/sh", "-c", "trap '' TERM INT HUP; read _; kill -9 0"],
            stdin=pipe,
            process_group=0,
        )
        try:
            self._process = subprocess.Popen(
                words,
                bufsize=0,
                stdin=pipe,
                stdout=pipe,
                stderr=pipe,
                cwd=folder,
                process_group=self._leader.pid,
            )
        except OSError as error:
            self._leader.communicate()
            hint = ""
            if "/" not in words[0] and (folder / words[0]).is_file():
                hint = f"; write it as ./{words[0]}"
            raise ProgramError(
                f"{self._title} cannot be started in {folder}: {error.strerror}{hint}"
            ) from None
        self._input = _descriptor(self._process.stdin)
        self._output = _descriptor(self._process.stdout)
        self._errors = _descriptor(self._process.stderr)
        os.set_blocking(self._input, False)
        self._poll = select.poll()
        self._readable = {self._output, self._errors}
        for descriptor in self._readable:
            self._poll.register(descriptor, select.POLLIN)
        self._unsent = bytearray()
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._tail = ""
        self._idle_looks = 0
        self._processor_seconds = 0.0

    def send(self, text: bytes) -> None:
        """Write to its input: now, or once it has read what is there."""
        was_waiting = bool(self._unsent)
        self._unsent += text
        if not was_waiting and not self._write():
            self._poll.register(self._input, select.POLLOUT)

    def _write(self) -> bool:
        """Write what fits, and say whether that was all."""
        try:
            del self._unsent[: os.write(self._input, self._unsent)]
        except BlockingIOError:
            pass
        except BrokenPipeError:  # it has stopped reading, which it may
            self._unsent.clear()
        return not self._unsent

    def receive(self) -> bytes | None:
        """What it writes within a short wait, which may be nothing. None once it has ended."""
        if not self._readable:
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(_LOOK_MILLISECONDS / 1_000)
                return None
        events = self._poll.poll(_LOOK_MILLISECONDS)
        if not events:
            # A child of its own may hold the pipe open after it has ended.
            if self._process.poll() is not None and not self._poll.poll(0):
                return None
            self._note_silence()
            return b""
        self._idle_looks = 0
        received = b""
        for descriptor, _ in events:
            if descriptor == self._output:
                received = self._read(descriptor)
            elif descriptor == self._errors:
                self._pass_on_errors()
            elif self._write():
                self._poll.unregister(descriptor)
        return received

    def _read(self, descriptor: int) -> bytes:
        chunk = os.read(descriptor, _CHUNK)
        if not chunk:
            self._poll.unregister(descriptor)
            self._readable.remove(descriptor)
        return chunk

    def _pass_on_errors(self) -> None:
        chunk = self._read(self._errors)
        text = self._decoder.decode(chunk, final=not chunk)
        self._tail = (self._tail + text)[-_TAIL_CHARACTERS:]
        sys.stderr.write(text)
        sys.stderr.flush()

    def _note_silence(self) -> None:
        # Looks are counted, not seconds: while the whole job is suspended, nobody has hung.
        seconds = self._used_seconds()
        self._idle_looks = self._idle_looks + 1 if seconds == self._processor_seconds else 0
        self._processor_seconds = seconds
        if self._idle_looks * _LOOK_MILLISECONDS > 1_000 * HANG_SECONDS:
            raise self.error(
                f"has been silent and idle for {HANG_SECONDS:g} s; "
                "does it flush its output before it waits for an answer?"
            )

    def _used_seconds(self) -> float:
        """The processor time of the program and its children."""
        seconds = 0.0
        with suppress(psutil.Error):
            process = psutil.Process(self._process.pid)
            for each in (process, *process.children(recursive=True)):
                seconds += sum(each.cpu_times()[:4])
        return seconds

    def check_exit(self) -> None:
        """Raise unless the program, which has ended, ended well."""
        code = self._process.wait()
        if code < 0:
            raise self.error(f"was killed by signal {-code} ({signal.strsignal(-code)})")
        if code:
            raise self.error(f"ended with exit code {code}")

    def error(self, fault: str) -> ProgramError:
        """An error that names the program and this fault, with its last lines of output."""
        if self._errors in dict(self._poll.poll(0)):
            self._pass_on_errors()
        lines = [f"  {line}" for line in self._tail.splitlines()[-_TAIL_LINES:]]
        heading = ["Its last output:"] if lines else []
        return ProgramError("\n".join([f"{self._title} {fault}", *heading, *lines]))

    def end_input(self) -> None:
        """Let it read the last answers and then the end of its input, and give it time to end."""
        assert self._process.stdin
        until = time.monotonic() + _EXIT_SECONDS
        surplus = 0
        while time.monotonic() < until and surplus < _MOST_SURPLUS:
            if not self._unsent:
                self._process.stdin.close()
            received = self.receive()
            if received is None:
                return
            surplus += len(received)

    def close(self) -> None:
        """End it, and all that it started."""
        with self._leader, self._process:  # each closes its pipes, and is waited for
            self._process.kill()  # it may have left the group
            with suppress(ProcessLookupError, PermissionError):  # macOS says the latter of zombies
                os.killpg(self._leader.pid, signal.SIGKILL)


def _descriptor(pipe: IO[bytes] | None) -> int:
    assert pipe
    return pipe.fileno()
