"""Figures that go into a paper as they are."""

import re

import numpy as np
import pytest

from tests.dashboards.suites import suite_results
from tests.support.latex import faults_in
from tests.support.made_up import histories_of, own_case, results_of
from twoheads_dashboards.analysis.campaign import analyse
from twoheads_dashboards.analysis.runtimes import searches_in
from twoheads_dashboards.report.figures.box_plots import box_charts
from twoheads_dashboards.report.figures.panels import panels
from twoheads_dashboards.report.figures.style import canvas_of, new_figure
from twoheads_dashboards.report.report_page import Contents, write_report

MILLIMETRES = {"column": (88.9, 236), "page": (181.4, 236), "springer": (122, 193)}


@pytest.mark.parametrize("width", MILLIMETRES)
@pytest.mark.parametrize("cases", [1, 13, 31])
def test_each_case_has_one_panel_on_figures_that_leave_room_for_a_caption(width, cases):
    titles = [f"F{number}" for number in range(cases)]
    figures, axes = panels(canvas_of(width), titles, ("x", "y"))
    assert [ax.get_title() for ax in axes] == titles
    widest, highest = MILLIMETRES[width]
    for figure in [*figures, new_figure(canvas_of(width), 40, 40)]:
        across, up = 25.4 * figure.get_size_inches()
        assert widest - 1 < across <= widest
        assert up <= highest - 20


@pytest.mark.slow
def test_saved_figures_fit_ieees_pages_at_their_own_size(tmp_path):
    results = suite_results(3, 4)
    contents = Contents(results, analyse(results), searches_in(histories_of(results)), {}, [])
    write_report(contents, tmp_path / "r.html", tmp_path, "column")
    files = sorted(path.name for path in tmp_path.glob("*.pdf"))
    assert {"boxes.pdf", "convergence.pdf", "ranks.pdf"} < set(files)
    floats = [rf"\begin{{figure}}\includegraphics{{{n}}}\caption{{A}}\end{{figure}}" for n in files]
    assert faults_in("\n".join(floats), tmp_path, "IEEEtran", r"\usepackage{graphicx}") == []
    texts = re.findall(r">([^<]+)</text>", (tmp_path / "convergence.svg").read_text())
    assert {"F1", "F4", "L-SHADE"} < set(texts)


def test_a_box_has_the_quartiles_of_the_errors_and_a_dot_for_a_far_run():
    errors = np.array([0, 10, 100, 1_000, 1e6])
    results = results_of(["a"], [own_case(1, optimum=0.0)], lambda *_: errors, seeds=5)
    (chart,) = box_charts(canvas_of(None), results, ["a"])
    (ax,) = chart.figure.axes
    box, whiskers, median = ax.collections
    assert set(box.get_paths()[0].vertices[:, 1]) == {1, 3}
    assert median.get_segments()[0][0, 1] == 2
    assert [list(line[:, 1]) for line in whiskers.get_segments()] == [[-8, 1], [3, 3]]
    assert list(ax.lines[0].get_ydata()) == [6]
