"""The general search knows no kind of problem."""

import re

from tests.support.places import ROOT

NATIVE = ROOT / "core/native"


def included_by(file):
    """The file, and all of ours that it includes, directly or not."""
    found = {file}
    for name in re.findall(r'#\s*include\s+"(.+)"', file.read_text()):
        found |= included_by((file.parent / name).resolve())
    return found


def test_the_search_includes_only_itself_and_the_shared_headers():
    sources = [*NATIVE.glob("search/*.[ch]"), NATIVE / "binding/searching.c"]
    folders = {header.parent.name for source in sources for header in included_by(source)}
    assert folders == {"search", "binding", "native"}
