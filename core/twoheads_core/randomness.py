"""Where the random numbers of a run come from: its streams, and the process's global generators."""

import hashlib
import random
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any, Literal

import numpy as np

Purpose = Literal["search", "globals", "noise", "instance"]


def derive_seed(purpose: Purpose, case: str, seed: int = 0) -> int:
    """The seed of a stream that no other purpose, case or seed shares. It has 63 bits.

    Stored runs rest on this very formula, so it must never change.
    """
    digest = hashlib.sha256(f"twoheads/{purpose}/{seed}/{case}".encode()).digest()
    return int.from_bytes(digest[:8], "little") >> 1


@contextmanager
def global_generators(seed: int) -> Iterator[None]:
    """Seed the generators that libraries draw from, and afterwards put them back as they were.

    They are `np.random`, `random`, and PyTorch's if it is imported before or within the block.
    """
    with ExitStack() as restoring:
        restoring.callback(random.setstate, random.getstate())
        restoring.callback(np.random.set_state, np.random.get_state(legacy=False))
        # Both are Mersenne Twisters, which one key would make draw the same numbers.
        random.seed(seed)
        np.random.seed([seed & 0xFFFFFFFF, seed >> 32, 1])
        if torch := sys.modules.get("torch"):
            _seed_torch(torch, seed, restoring)
        else:
            watcher = _ImportWatcher("torch", lambda torch: _seed_torch(torch, seed, restoring))
            sys.meta_path.insert(0, watcher)
            restoring.callback(sys.meta_path.remove, watcher)
        yield


def _seed_torch(torch: Any, seed: int, restoring: ExitStack) -> None:
    restoring.callback(torch.set_rng_state, torch.get_rng_state())
    if torch.cuda.is_initialized():
        restoring.callback(torch.cuda.set_rng_state_all, torch.cuda.get_rng_state_all())
    torch.manual_seed(seed)


class _ImportWatcher:
    """An entry of sys.meta_path that calls a function as soon as a package has been imported.

    Without it, a run that imports PyTorch within a function would be seeded only if an earlier run
    of the same process had imported it.
    """

    def __init__(self, package: str, on_import: Callable[[ModuleType], None]) -> None:
        self._package = package
        self._on_import = on_import

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name == self._package else None
        if spec and spec.loader:
            execute = spec.loader.exec_module

            def execute_and_tell(module: ModuleType) -> None:
                execute(module)
                if self in sys.meta_path:
                    self._on_import(module)

            spec.loader.exec_module = execute_and_tell  # type: ignore[method-assign]
        return spec
