"""Messages between a pool process and its runner."""

import pickle
import select
import socket
import struct
from typing import Any

_LENGTH = struct.Struct("!Q")
_READ_BYTES = 1 << 16


class Channel:
    """One end of a socket that carries pickled messages.

    Unlike a pipe of multiprocessing, it takes in all the messages that wait with one call.
    """

    def __init__(self, end: socket.socket) -> None:
        end.setblocking(True)  # whatever default a plug-in has set
        self._end = end
        self._received = bytearray()
        self._poller = select.poll()
        self._poller.register(end, select.POLLIN)

    def close(self) -> None:
        self._end.close()

    def send(self, message: object) -> None:
        """Send one message, whole."""
        data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
        self._end.sendall(_LENGTH.pack(len(data)) + data)

    def wake_for(self, descriptor: int) -> None:
        """Have `wait` return early whenever there is something to read from this file."""
        self._poller.register(descriptor, select.POLLIN)

    def wait(self, seconds: float) -> bool:
        """Whether a message, or the other side's end, has come."""
        if self._received:
            return True
        return self._end.fileno() in dict(self._poller.poll(max(0.0, seconds) * 1000))

    def receive(self) -> Any:
        """The next message. Raises EOFError or OSError if the other side has ended."""
        (length,) = _LENGTH.unpack(self._take(_LENGTH.size))
        return pickle.loads(self._take(length))

    def _take(self, count: int) -> bytearray:
        while len(self._received) < count:
            if not (more := self._end.recv(_READ_BYTES)):
                raise EOFError
            self._received += more
        taken = self._received[:count]
        del self._received[:count]
        return taken
