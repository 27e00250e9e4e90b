"""The docs' examples run, each page in a folder of its own.

A comment above a block can say `save as FILE` or `not run`, and `needs: COMMAND` stands anywhere.
"""

import re
import shlex
import subprocess
import sys

import pytest
import typer.main

import twoheads
from tests.support.fixtures import tool
from tests.support.places import ROOT
from twoheads.cli import app

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
STEP = re.compile(
    r"<!-- needs: (.*?) -->|(?:<!-- (save as \S+|not run) -->\n)?```(\w+)\n(.*?)```", re.S
)


def commands(block):
    lines = (line for line in block.split("\n") if line.startswith("twoheads "))
    return [shlex.split(line, comments=True)[1:] for line in lines]


def as_test(page_file):
    starts_services = "twoheads run" in page_file.read_text()
    return pytest.param(page_file, id=page_file.name, marks=[pytest.mark.slow] * starts_services)


# journal.md needs other people's data and LaTeX, and has a test of its own.
@pytest.mark.parametrize(
    "page_file", [as_test(page) for page in PAGES if page.name != "journal.md"]
)
def test_examples_run(page_file, lab):
    text = page_file.read_text()
    if "octave-cli" in text:
        tool("octave-cli")
    for needed, note, language, block in STEP.findall(text):
        if note.startswith("save as"):
            lab.write(note.split()[-1], block)
        elif note == "not run":
            for name, *words in commands(block):
                typer.main.get_command(app).commands[name].make_context(name, words)
        elif needed or language == "sh":
            for line in re.findall(r"(?m)^cc .*", block):
                subprocess.run(shlex.split(line), cwd=lab.folder, check=True)
            for words in commands(needed or block):
                lab.cli(*words)
        elif language == "python":
            subprocess.run([sys.executable, "-c", block], cwd=lab.folder, check=True)
        elif language == "sql":
            assert lab.json("query", block)


def anchors(page_file):
    """As GitHub makes them from headings."""
    headings = re.findall(r"(?m)^#+ (.*)", page_file.read_text())
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page_file", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(page_file):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page_file.read_text()):
        linked = page_file.parent / target if target else page_file
        assert linked.exists()
        assert not anchor or anchor in anchors(linked)


def test_the_docs_list_the_whole_api():
    listed = "".join(re.findall(r"(?m)^\| (`.*?) \|", (ROOT / "docs/python.md").read_text()))
    assert sorted(re.findall(r"`(\w+)", listed)) == sorted(twoheads.__all__)
