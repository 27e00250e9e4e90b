"""The docs' examples run, each page in a folder of its own, and print what the page shows.

A comment above a block can say `save as FILE`, `edit FILE` (for a diff) or `not run`, and
`needs: COMMAND` stands anywhere. A `text` block after a command or a script is its output.
"""

import re
import shlex
import subprocess
import sys
from contextlib import nullcontext

import pytest
import typer.main

import twoheads
from tests.support.fixtures import tool
from tests.support.places import ROOT
from twoheads.cli import app

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
STEP = re.compile(
    r"<!-- needs: (.*?) -->|(?:<!-- (save as \S+|edit \S+|not run) -->\n)?```(\w+)\n(.*?)```", re.S
)


def commands(block):
    lines = (line for line in block.split("\n") if line.startswith("twoheads "))
    return [shlex.split(line, comments=True)[1:] for line in lines]


def as_test(page_file):
    starts_services = "twoheads run" in page_file.read_text()
    return pytest.param(page_file, id=page_file.name, marks=[pytest.mark.slow] * starts_services)


def is_shown(printed, shown):
    """Whether a page shows this output. On a line of its own, … stands for any lines, and within
    a line for any part of it."""
    pattern = ""
    for line in shown.splitlines():
        if line == "…":
            pattern += r"(?:.*\n)*"
        else:
            pattern += ".*".join(map(re.escape, line.split("…"))) + r" *\n"
    return re.fullmatch(pattern, printed) is not None


def edit(file, diff):
    """Put a diff's + lines in the place of its - lines."""
    lines = diff.splitlines(keepends=True)
    old, new = ("".join(line[1:] for line in lines if line[0] in sign) for sign in ("- ", "+ "))
    text = file.read_text()
    assert text.count(old) == 1
    file.write_text(text.replace(old, new))


def follow(page, lab):
    """Do as a page says, and check each output that it shows."""
    done = None  # the command or the script of the block before
    for needed, note, language, block in STEP.findall(page):
        previous, done = done, None
        if note.startswith("save as"):
            lab.write(note.split()[-1], block)
        elif note.startswith("edit"):
            edit(lab.folder / note.split()[-1], block)
        elif note == "not run":
            for name, *words in commands(block):
                typer.main.get_command(app).commands[name].make_context(name, words)
        elif needed or language == "sh":
            for line in re.findall(r"(?m)^cc .*", block):
                subprocess.run(shlex.split(line), cwd=lab.folder, check=True)
            for words in commands(needed or block):
                done = lab.cli(*words)
        elif language == "python":
            script = [sys.executable, "-c", block]
            done = subprocess.run(script, cwd=lab.folder, capture_output=True, text=True)
            assert done.returncode == 0, done.stderr
        elif language == "sql":
            assert lab.json("query", block)
        elif language == "text" and previous:
            everything = previous.stderr + previous.stdout  # a page may leave the notices out
            assert is_shown(previous.stdout, block) or is_shown(everything, block), (
                f"The page shows:\n{block}\nBut the output is:\n{everything}"
            )


# journal.md needs other people's data and LaTeX, and has a test of its own.
@pytest.mark.parametrize(
    "page_file", [as_test(page) for page in PAGES if page.name != "journal.md"]
)
def test_examples_run_and_print_what_is_shown(page_file, lab):
    page = page_file.read_text()
    if "octave-cli" in page:
        tool("octave-cli")
    follow(page, lab)


@pytest.mark.parametrize(
    ("shown", "is_true"),
    [
        ("p = 0.5\nend", True),
        ("p = …\n…", True),
        ("…\nend", True),
        ("p = 0.6\nend", False),
        ("p = 0.5", False),
        ("p = …", False),
        ("end\n…", False),
    ],
)
def test_a_page_that_shows_other_output_fails(shown, is_true, lab):
    page = f"```python\nprint('p = 0.5')\nprint('end')\n```\nIt prints:\n```text\n{shown}\n```"
    with nullcontext() if is_true else pytest.raises(AssertionError, match="But the output is"):
        follow(page, lab)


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


def test_the_readme_leads_to_every_page():
    linked = set(re.findall(r"\]\((docs/\w+\.md)", (ROOT / "README.md").read_text()))
    assert linked == {f"docs/{page.name}" for page in PAGES[1:]}


def test_the_docs_list_the_whole_api():
    listed = "".join(re.findall(r"(?m)^\| (`.*?) \|", (ROOT / "docs/python.md").read_text()))
    assert sorted(re.findall(r"`(\w+)", listed)) == sorted(twoheads.__all__)
