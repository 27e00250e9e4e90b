"""docs/journal.md, followed as it stands, ends with a compiled table."""

import re
import shutil
import subprocess

import pytest

from tests.acceptance.test_docs import STEP
from tests.support.fixtures import tool
from tests.support.latex import faults_in
from tests.support.places import ROOT


@pytest.mark.slow
def test_the_page_leads_from_an_algorithm_to_a_compiled_table(lab, data):
    tool("pdflatex")
    rival = lab.folder / "cec2017-results"
    rival.mkdir()
    for path in (data / "published/cec2017").glob("jSO_*_10.txt"):
        shutil.copy(path, rival)
    for _, note, _, block in STEP.findall((ROOT / "docs/journal.md").read_text()):
        if note:
            lab.write(note.split()[-1], block)
            continue
        for line in block.splitlines():
            command, _, file = line.partition(" > ")
            program, *words = command.split()
            if program != "twoheads":
                subprocess.run([program, *words], cwd=lab.folder, check=True, input=b"")
            elif printed := lab.cli(*words).stdout:
                lab.write(file or "printed.txt", printed)

    assert (lab.folder / "paper.pdf").exists()
    assert not re.findall("Overfull|too large|undefined", (lab.folder / "paper.log").read_text())
    table = (lab.folder / "table.tex").read_text()
    assert r"Case & Pull-DE & L-SHADE & jSO (published) \\" in table
    assert "on CEC 2017 in 10 dimensions" in table
    assert "over 10 runs of 100,000 evaluations; jSO (published) has 51 runs." in table
    assert re.findall(r"(?m)^(F\d+) &", table) == ["F1", "F5", "F7", "F10"]
    last_row = (rival / "jSO_5_10.txt").read_text().strip().splitlines()[-1]
    errors = list(map(float, re.split(r"[\s,]+", last_row.strip())))
    assert f"{sum(errors) / len(errors):.2e}" in re.search(r"(?m)^F5 &.*", table)[0].split("&")[3]
    assert faults_in(table, lab.folder, "llncs") == []
    texts = re.findall(r">([^<]+)</text>", (lab.folder / "figures/convergence.svg").read_text())
    assert [text for text in texts if re.fullmatch(r"F\d+", text)] == ["F5", "F10"]
    assert "jSO (published)" in texts
    assert (lab.folder / "figures/log-spread.pdf").exists()
