"""Compiling LaTeX in the journals' own classes."""

import re
import subprocess

from tests.support.fixtures import missing, tool

CLASSES = {
    "article": r"\documentclass{article}",
    "IEEEtran": r"\documentclass[conference]{IEEEtran}",
    "llncs": r"\documentclass{llncs}",
}


def faults_in(latex, folder, document_class="article", preamble=""):
    """Compile it, and give pdfLaTeX's complaints of what is too wide or too tall."""
    found = subprocess.run([tool("kpsewhich"), f"{document_class}.cls"], capture_output=True)
    if found.returncode:
        missing(f"{document_class}.cls is not installed; Debian has it in texlive-publishers")
    lines = [CLASSES[document_class], preamble, r"\begin{document}", latex, r"\end{document}"]
    (folder / f"{document_class}.tex").write_text("\n".join(lines))
    done = subprocess.run(
        [tool("pdflatex"), "-halt-on-error", f"{document_class}.tex"],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
    )
    log = done.stdout.decode(errors="replace")
    assert done.returncode == 0, log[-800:]
    assert "Output written" in log
    return re.findall(r"Overfull.*|.*too large.*", log)
