"""An OSRM server of our own, on loopback, for a map that is prepared once and then cached."""

import fcntl
import hashlib
import os
import shutil
import socket
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from twoheads_core.cpu import cores
from twoheads_core.deadline import Deadline
from twoheads_core.errors import InputError, ServiceError
from twoheads_core.ridesharing.roads.programs import Programs, find_programs, running

_FORMATS = (".osm.pbf", ".pbf", ".osm.bz2", ".osm.gz", ".osm")
_POLL_SECONDS = 0.01
_PORTS_TO_TRY = 3


@contextmanager
def serve(map_file: Path, deadline: Deadline, progress: Callable[[str], None]) -> Iterator[str]:
    """The server's URL. Ctrl-C cuts the preparation short, but a time limit does not."""
    if not map_file.is_file():
        raise InputError(
            f"{map_file}: no such map. roads is a file such as region.osm.pbf, or a URL that "
            "starts with http:// or https://"
        )
    programs = find_programs()
    try:
        prepared = _prepared(map_file, programs, deadline, progress)
    except OSError as error:
        raise InputError(f"cannot prepare {map_file}: {error}") from None
    for _ in range(_PORTS_TO_TRY):  # another program may take a free port before the server does
        port = _free_port()
        # Without --ip, osrm-routed listens on every interface.
        flags = ["--ip", "127.0.0.1", "--port", str(port), "--threads", str(cores())]
        with running(programs.folder / "osrm-routed", *flags, prepared) as server:
            while server.process.poll() is None and "waiting for requests" not in server.output():
                _pause(deadline)
            if server.process.poll() is None:
                yield f"http://127.0.0.1:{port}"
                return
            cause = server.last_words()
    raise ServiceError(
        f"osrm-routed did not start: {cause}. To prepare the map anew, delete {prepared.parent}"
    )


def _prepared(
    map_file: Path, programs: Programs, deadline: Deadline, progress: Callable[[str], None]
) -> Path:
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "twoheads", "roads")
    folder = cache.absolute() / _fingerprint(map_file, programs)
    if folder.is_dir():
        return folder / "map.osrm"
    cache.mkdir(parents=True, exist_ok=True)
    with folder.with_suffix(".lock").open("w") as lock:
        while not _try_lock(lock.fileno()):
            progress(f"waiting for another process to prepare {map_file.name}")
            _pause(deadline)
        if not folder.is_dir():
            # Under another name until it is whole, so that a killed preparation is never used.
            partial = folder.with_suffix(".partial")
            shutil.rmtree(partial, ignore_errors=True)
            partial.mkdir()
            try:
                _prepare(map_file, partial, programs, deadline, progress)
                partial.rename(folder)
            finally:
                shutil.rmtree(partial, ignore_errors=True)
    return folder / "map.osrm"


def _fingerprint(map_file: Path, programs: Programs) -> str:
    """What a map's prepared files are cached by.

    Prepared files suit only the version of OSRM that made them.
    """
    digest = hashlib.sha256()
    for path in map_file, programs.car_profile, programs.folder / "osrm-extract":
        with path.open("rb") as file:
            digest.update(hashlib.file_digest(file, "sha256").digest())
    return digest.hexdigest()[:20]


def _prepare(
    map_file: Path,
    folder: Path,
    programs: Programs,
    deadline: Deadline,
    progress: Callable[[str], None],
) -> None:
    # osrm-extract writes beside its input, and tells the format by the name.
    suffix = next((end for end in _FORMATS if map_file.name.lower().endswith(end)), _FORMATS[0])
    link = folder / f"map{suffix}"
    link.symlink_to(map_file.resolve())
    steps: dict[str, list[str | Path]] = {
        "osrm-extract": ["--profile", programs.car_profile, link],
        "osrm-contract": [folder / "map.osrm"],
    }
    for name, arguments in steps.items():
        with running(programs.folder / name, "--threads", str(cores()), *arguments) as step:
            while step.process.poll() is None:
                progress(f"preparing {map_file.name}, once: {name}")
                _pause(deadline)
            if step.process.returncode:
                raise InputError(
                    f"{map_file}: {name} could not prepare it as an OpenStreetMap file of roads: "
                    f"{step.last_words()}"
                )
    link.unlink()


def _try_lock(descriptor: int) -> bool:
    with suppress(BlockingIOError):
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        return True
    return False


def _pause(deadline: Deadline) -> None:
    if deadline.stop.is_set():
        raise KeyboardInterrupt  # there is no answer yet to give
    time.sleep(_POLL_SECONDS)


def _free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])
