"""The program of the worker and of Flower, when `run` or `up` launches them.

    python -m twoheads.launched worker NAME PROCESSES PLUGIN...
    python -m twoheads.launched flower SOCKET

The store and the broker are in the environment. The commands `worker` and `flower` do the same,
but they take a third longer to start, or more, for the libraries of the command line.
"""

import socket
import sys
from contextlib import suppress

from twoheads.console import run_as_program


def _serve() -> None:
    # Imported only now, once `run_as_program` has prepared the process.
    from twoheads.api.services import run_flower, run_worker

    match sys.argv[1:]:
        case ["worker", name, processes, *plugins]:
            run_worker(processes=int(processes), plugins=plugins, name=name, log_level="warning")
        case ["flower", descriptor]:
            # The launcher hands over a socket that already listens, so that it knows the port.
            run_flower(socket.socket(fileno=int(descriptor)), read_ahead=False)
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    with suppress(KeyboardInterrupt):
        run_as_program(_serve)
