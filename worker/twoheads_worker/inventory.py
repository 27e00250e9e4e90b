"""What a worker can run, found out without running users' code in the worker itself.

A process that has loaded a plug-in must never be forked. Its children would share its open files
and its random generators, and OpenMP hangs in them. So the worker has a child look and report, and
each runner later loads the same snapshot of the files for itself.
"""

import os
import socket
import sys
import time
import traceback
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NoReturn

from twoheads_core.catalogue import Catalogue
from twoheads_core.errors import InputError, TwoheadsError
from twoheads_core.plugins.revision import Revision
from twoheads_core.plugins.snapshot import Snapshot
from twoheads_store.reports import Sender
from twoheads_store.service_facts import Service
from twoheads_worker.channel import Channel
from twoheads_worker.descendants import ProcessGroup, describe_exit


@dataclass(frozen=True)
class Inventory:
    """A catalogue's contents, as plain values."""

    plugins: Sequence[str]
    """The files and modules that the worker was started with. No message or row can name code."""
    snapshot: Snapshot
    revisions: Mapping[str, str]
    """The revision of each family."""
    kind_revisions: Mapping[str, str]
    plugin_revisions: Sequence[Revision]
    load_seconds: float

    def as_service(self, sender: Sender) -> Service:
        """What a process with this inventory tells the store of itself."""
        plugins = {
            revision.name: dict(revision.description)
            for revision in self.plugin_revisions
            if revision.role == "algorithm"
        }
        return Service(
            sender.id, "worker", sender.worker, self.revisions, self.kind_revisions, plugins
        )


def take_inventory(plugins: Sequence[str]) -> Inventory:
    """Load the plug-ins in a child, which then ends. Raises InputError if they do not load."""
    group = ProcessGroup()
    ours, theirs = socket.socketpair()
    try:
        with theirs:
            child = os.fork()
            if child == 0:
                _report_and_exit(plugins, Channel(theirs), group)
        try:
            found = Channel(ours).receive()
        except EOFError:
            found = None
        exit_code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    finally:
        ours.close()
        group.close()
    if isinstance(found, Inventory):
        return found
    raise found or InputError(
        f"loading the plug-ins ended their process with {describe_exit(exit_code)}"
    )


def _report_and_exit(plugins: Sequence[str], channel: Channel, group: ProcessGroup) -> NoReturn:
    try:
        group.join()
        os.register_at_fork(after_in_child=channel.close)  # or it would hide our death
        channel.send(_look_at(plugins))
    except Exception:
        traceback.print_exc()
    finally:
        sys.stderr.flush()
        os._exit(0)


def _look_at(plugins: Sequence[str]) -> Inventory | TwoheadsError:
    began = time.monotonic()
    try:
        catalogue = Catalogue(plugins)
    except TwoheadsError as error:
        return error
    return Inventory(
        plugins,
        catalogue.snapshot,
        catalogue.revisions,
        catalogue.kind_revisions,
        [plugin.revision for plugin in catalogue.plugins],
        time.monotonic() - began,
    )
