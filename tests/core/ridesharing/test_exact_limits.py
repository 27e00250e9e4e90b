"""`exact` at the edges: near ties, true ties, odd callers, and too little time or memory."""

import socket
import subprocess
import sys
import threading
import zlib
from importlib.metadata import version
from random import Random

import psutil
import pytest

import twoheads
from tests.support.packings import along_a_road, brute_force, case_of, like_delormes
from twoheads_core.catalogue import Catalogue
from twoheads_core.deadline import Deadline
from twoheads_core.ridesharing.bids import MILLION, Bids
from twoheads_core.ridesharing.exact import highs
from twoheads_core.ridesharing.exact.resources import Resources
from twoheads_core.ridesharing.exact.solver import find_bound, solve_exact

MIDDLING = along_a_road(0, 100, 4, 150)
"""Large enough that HiGHS gets a process of its own."""
HARD = like_delormes(0, 600, 2_000, 12, 20)


def near_ties(seed, size):
    """Many packings save the same, but for a few millionths."""
    rng = Random(seed)
    passengers = rng.randint(6, 12)

    def bid():
        riders = rng.sample(range(passengers), rng.randint(1, 3))
        multiple = len(riders) if seed % 2 else rng.randint(1, 3)
        return riders, size * multiple + rng.randint(1, 4)

    def offer():
        return [bid() for _ in range(rng.randint(1, 4))]

    return Bids.of(passengers, [offer() for _ in range(rng.randint(4, 12))])


@pytest.mark.parametrize("size", [0, MILLION, 10**12, 3 * 10**14])
@pytest.mark.parametrize("repeating", [True, False])
def test_a_bound_is_never_below_the_optimum_by_even_a_millionth(size, repeating, monkeypatch):
    if not repeating:
        monkeypatch.setattr(highs, "_MOST_ITERATIONS_TO_REPEAT", -1)
    for seed in range(45, 55):  # on 50, the bound that HiGHS claims is too low
        bids = near_ties(seed, size)
        found = solve_exact(case_of(bids), Deadline())
        assert found.optimal
        assert found.savings <= brute_force(bids) <= found.bound


def test_a_cheap_proof_leaves_no_allowance_in_the_bound():
    answer = twoheads.solve("builtin:40x40")
    assert answer.bound == answer.savings


def tied_auction(folder, bids, goods):
    """Small whole prices, so that there are a great many optima."""
    rng = Random(bids)
    lines = [f"goods {goods + 4}", f"bids {bids}"]
    for number in range(bids):
        first = rng.randrange(goods)
        wanted = sorted(rng.sample(range(first, first + 4), rng.randint(1, 3)))
        lines.append(f"{number} {rng.randint(1, 2)} {' '.join(map(str, wanted))} #")
    (folder / "tied.txt").write_text("\n".join(lines))
    return twoheads.load_case(folder / "tied.txt")


@pytest.mark.parametrize(
    ("bids", "goods", "checksum"),
    [(60, 20, 1066548087), (900, 300, 1599527635), (5200, 3000, 915229461)],
)
def test_of_tied_optima_it_finds_the_one_that_the_release_did(tmp_path, bids, goods, checksum):
    case = tied_auction(tmp_path, bids, goods)
    in_campaign = Catalogue().parse("exact").run(case, 1).solution
    if not version("highspy").startswith("1.15."):  # older than any release allowed
        assert zlib.crc32(repr(in_campaign).encode()) == checksum
    on_all_cores = solve_exact(case, Deadline(), resources=Resources(3, replayable=False))
    assert tuple(on_all_cores.winners.tolist()) == in_campaign


@pytest.mark.parametrize("timeout", [0, 5])
def test_the_callers_default_socket_timeout_plays_no_part(timeout):
    socket.setdefaulttimeout(timeout)
    try:
        assert solve_exact(MIDDLING, Deadline()).optimal
    finally:
        socket.setdefaulttimeout(None)


def test_a_caller_may_have_closed_its_standard_streams():
    program = """if True:
        import os, twoheads
        case = twoheads.generate(200, 200, 1)
        os.close(0)
        os.close(1)
        os._exit(0 if twoheads.solve(case).optimal else 1)"""
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0


def test_an_error_in_the_callers_callback_is_its_own_and_leaves_nothing_running():
    calls = []
    threads = threading.active_count()
    children = psutil.Process().children()

    def progress(text):
        calls.append(threading.current_thread())
        if len(calls) == 2:
            raise BrokenPipeError

    with pytest.raises(BrokenPipeError):
        solve_exact(HARD, Deadline(), progress, Resources(cores=2))
    assert set(calls) == {threading.current_thread()}
    assert threading.active_count() <= threads
    assert set(psutil.Process().children()) <= set(children)


@pytest.mark.parametrize("cores", [1, 2])
def test_out_of_memory_the_proof_is_given_up_and_local_goes_on(cores):
    stop = threading.Event()
    goal = Catalogue().parse("local(evaluations=3000)").run(MIDDLING, 0).value

    def stop_at_goal(text):
        if float(text.split()[1].replace(",", "")) >= goal - 0.001:
            stop.set()

    deadline = Deadline(stop=stop).within(60)
    found = solve_exact(MIDDLING, deadline, stop_at_goal, Resources(cores, memory_gb=1e-6))
    assert stop.is_set()
    assert found.bound == MIDDLING.bids.ceiling(), "HiGHS was stopped before it said anything"


def test_the_bound_alone_is_that_of_the_proof():
    assert find_bound(MIDDLING, Deadline()) == solve_exact(MIDDLING, Deadline()).bound
