"""Which of this machine's addresses the cluster's nodes can reach."""

import math
import socket
import time
from collections import Counter
from collections.abc import Callable, Sequence

from twoheads.stack.listening import Address, is_loopback, our_ip_towards
from twoheads.stack.slurm.slurm_commands import Slurm
from twoheads_core.errors import InputError, OutOfReachError
from twoheads_core.notices import notices
from twoheads_scheduler.lease import wait_seconds

_SAMPLED_NODES = 8


def address_for_nodes(slurm: Slurm) -> Address:
    """The address on which to listen for Slurm's nodes."""
    give_up = time.monotonic() + wait_seconds()
    while True:
        try:
            return Address(choose_ip(slurm.node_addresses()))
        except OutOfReachError as error:
            if time.monotonic() > give_up:
                raise
            notices.warning("%s; trying again", error)
            time.sleep(2)


def choose_ip(nodes: Sequence[str], towards: Callable[[str], str | None] = our_ip_towards) -> str:
    """Our address on the network that leads to most nodes.

    A login node's own name often stands for its public address, which the nodes cannot reach, and
    which strangers can. So that serves only where no node has an address yet, as in a cloud.
    """
    sample = nodes[:: max(1, math.ceil(len(nodes) / _SAMPLED_NODES))]
    routes = [towards(node) for node in sample]
    if outward := Counter(ip for ip in routes if ip and not is_loopback(ip)):
        return outward.most_common(1)[0][0]
    if routes and None not in routes:  # this machine is the whole cluster
        return str(routes[0])
    own = towards(socket.gethostname())
    if own and not is_loopback(own):
        return own
    raise InputError(
        "cannot tell by which address the nodes reach this host; give --listen ADDRESS"
    )
