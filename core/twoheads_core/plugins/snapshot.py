"""Users' Python files as they were at one moment."""

import time
from dataclasses import dataclass, field
from pathlib import Path

from twoheads_core.plugins.parsed_file import ParsedFile, parse
from twoheads_core.plugins.whereabouts import own_places


@dataclass
class Snapshot:
    """The files of plug-ins, as they were when first read.

    Each file is read once, so what is hashed is what runs, whatever is edited meanwhile.

    A worker hands its snapshot to each process that loads its plug-ins, perhaps days later.
    """

    taken_at: float = field(default_factory=time.time)
    sources: dict[Path, bytes] = field(default_factory=dict)
    places: dict[str, list[Path]] = field(default_factory=dict)
    """Where each top-level module of the user's own was found, by its name."""
    _absent: set[Path] = field(default_factory=set)
    _listings: dict[Path, list[Path]] = field(default_factory=dict)

    def has(self, path: Path) -> bool:
        """Whether there is such a file. If so, it is in `sources` from now on."""
        if path not in self.sources and path not in self._absent:
            try:
                self.sources[path] = path.read_bytes()
            except OSError:
                self._absent.add(path)
        return path in self.sources

    def modules_in(self, folder: Path) -> list[Path]:
        """The file of each module and package in a folder."""
        if folder not in self._listings:
            self._listings[folder] = [*folder.glob("*.py"), *folder.glob("*/__init__.py")]
        return self._listings[folder]

    def modules_below(self, folder: Path) -> list[Path]:
        """Those in a folder, and in the packages within it at any depth."""
        modules = self.modules_in(folder)
        packages = [each.parent for each in modules if each.parent != folder]
        return [*modules, *(each for inner in packages for each in self.modules_below(inner))]

    def places_of(self, name: str) -> list[Path]:
        """Where a top-level module lies, if Python finds it and it is no library."""
        if name not in self.places and (found := own_places(name)):
            self.places[name] = found
        return self.places.get(name, [])

    def parsed(self, path: Path) -> ParsedFile:
        """The file as code. One that is missing is empty."""
        return parse(self.sources[path] if self.has(path) else b"")
