"""Plug-ins that misbehave on cue. They signal through files in the working folder."""

import ctypes
import os
import signal
import time
from pathlib import Path


def _begin(rng):
    seed = rng.bit_generator.seed_seq.entropy
    with Path(f"starts-{seed}").open("a") as log:
        log.write(f"{os.getpid()}\n")
    return seed


def _guess(problem, rng):
    problem.evaluate(rng.random((problem.budget, problem.size)) < 0.1)


def gated(problem, rng):
    """Seed 2 waits for the gate to open."""
    if _begin(rng) == 2:
        while not Path("gate").exists():
            time.sleep(0.02)
    _guess(problem, rng)


def deaf(problem, rng):
    """Stays in C, where no signal reaches it."""
    signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    _begin(rng)
    ctypes.CDLL(None).sleep(600)


def raises(problem, rng):
    if _begin(rng) == 2 and not Path("gate").exists():
        raise ZeroDivisionError("seed two is cursed")
    _guess(problem, rng)


def kills(problem, rng):
    if _begin(rng) == 2:
        os.kill(os.getpid(), signal.SIGKILL)
    _guess(problem, rng)
