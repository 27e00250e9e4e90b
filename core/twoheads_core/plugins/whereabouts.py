"""Where Python finds a module, and whether that makes it the user's own or a library."""

import sys
from collections.abc import Iterable, Sequence
from importlib.machinery import ModuleSpec
from pathlib import Path
from typing import Any

_MARKS_OF_SOURCE_TREE = ("pyproject.toml", "setup.py", ".git")


def first_spec(finders: Iterable[Any], name: str, path: Sequence[str] | None) -> ModuleSpec | None:
    """The answer of the first of these finders that knows a module."""
    specs = (each.find_spec(name, path, None) for each in finders if hasattr(each, "find_spec"))
    return next(filter(None, specs), None)


def own_places(name: str) -> list[Path]:
    """A top-level package's folders, or a module's path less its suffix. A library has none.

    A project that is on PYTHONPATH, or installed with `pip install -e`, is the user's own.
    """
    if not name or name in sys.stdlib_module_names or name.partition("_")[0] == "twoheads":
        return []
    loaded = getattr(sys.modules.get(name), "__dict__", {}).get("__spec__")
    spec = loaded or first_spec(sys.meta_path, name, None)
    if spec is None or name == "__main__":
        return []
    places = [Path(folder) for folder in spec.submodule_search_locations or ()]
    if not places and spec.has_location and spec.origin:
        places = [Path(spec.origin).with_name(Path(spec.origin).name.partition(".")[0])]
    own = [each.parent.resolve() / each.name for each in places if not _has_libraries(each.parent)]
    return own if own and not _is_released_copy(spec) else []


def _is_released_copy(spec: ModuleSpec) -> bool:
    """Whether it states its version and lies in no source tree, as a cluster's libraries may."""
    file = Path(spec.origin or "")
    if file.suffix != ".py" or not file.is_file():
        return False
    marks = (folder / mark for folder in file.parents for mark in _MARKS_OF_SOURCE_TREE)
    return b"__version__" in file.read_bytes() and not any(mark.exists() for mark in marks)


def _has_libraries(folder: Path) -> bool:
    """Whether an installer fills it: site-packages, an egg, or the folder of `pip --target`."""
    if any(part.endswith(("site-packages", "dist-packages", ".egg")) for part in folder.parts):
        return True
    return any(folder.glob("*.dist-info"))
