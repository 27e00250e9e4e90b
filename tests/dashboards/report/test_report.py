"""The report, in a real browser."""

import re

import pytest

import twoheads
from tests.dashboards.campaigns import NAME
from tests.support.by_hand import drain, submit
from tests.support.made_up import histories_of, made_up
from twoheads_dashboards.analysis.campaign import analyse
from twoheads_dashboards.analysis.runtimes import searches_in
from twoheads_dashboards.report.figures.heat_maps import case_map
from twoheads_dashboards.report.figures.ranks import cliques
from twoheads_dashboards.report.figures.style import canvas_of, short_names
from twoheads_dashboards.report.report_page import Contents, page_of
from twoheads_store.schema import open_store

FIGURES = [
    "overall",
    "ranks",
    "pairs",
    "strategies",
    "cases",
    "boxes",
    "convergence",
    "targets",
    "learned",
]
CUT_OFF = "(boxes) => boxes.filter((box) => box.scrollWidth > box.clientWidth).length"


@pytest.fixture(scope="module")
def mixed_report(mixed_db, tmp_path_factory):
    return twoheads.report("mixed", tmp_path_factory.mktemp("report") / "r.html", db=mixed_db)


@pytest.mark.slow
def test_names_stay_text_and_every_figure_is_saved(hostile_db, tmp_path, page):
    path = twoheads.report(NAME, tmp_path / "r.html", db=hostile_db, figures=tmp_path / "figures")
    page.goto(path.as_uri())
    assert page.locator("h1").text_content() == NAME
    assert page.locator("h2").first.text_content() == "Verdict"
    assert page.locator("img, b").count() == 0
    assert page.locator("pre").text_content() == "<b>it broke</b>"
    assert "$\\frac{1$ %#~^&é 猫" in page.locator("#figure-cases svg text").all_text_contents()
    assert page.locator("#figure-strategies").count() == 0, "a map of one pair says nothing"
    for name in FIGURES:
        assert (tmp_path / f"figures/{name}.pdf").read_bytes().startswith(b"%PDF")
        assert b"<svg" in (tmp_path / f"figures/{name}.svg").read_bytes()
    with page.expect_download() as download:
        page.locator("#figure-ranks a").click()
    assert download.value.path().read_text().startswith("<svg")


def test_it_says_what_the_verdict_does(mixed_db, mixed_report, page):
    verdict = twoheads.verdict("mixed", db=mixed_db)
    page.goto(mixed_report.as_uri())
    sentences = page.locator(".answer").all_text_contents()
    assert len(sentences) <= 3
    assert " ".join(sentences) == verdict["answer"]
    assert page.locator(".warning").all_text_contents() == verdict["warnings"]
    text = " ".join(page.locator("#questions").text_content().split())
    for question in verdict["questions"]:
        assert f"{question['question']} {question['answer']}" in text


def test_a_reader_can_pick_a_case_hide_a_line_and_sort(mixed_report, page):
    page.goto(mixed_report.as_uri())
    figure = page.locator("#figure-convergence")
    figure.locator("select").select_option("zeros(scale=1e+299)")
    assert "error (lower is better)" in figure.locator("svg").text_content()
    assert "1e300" in figure.locator("svg").text_content()
    assert figure.locator("polyline").count() == 5
    page.locator(".legend").get_by_label("de(3)").uncheck()
    drawn = figure.locator("polyline").all_text_contents()
    assert (len(drawn), "de(3)" in drawn) == (4, False)

    table = page.locator("#tables table", has_text="zeros").first
    for first_row in ("zeros(scale=1)", "zeros(scale=1e+299)"):
        table.get_by_text("pso(generations=0)").click()
        assert table.locator("td").first.text_content() == first_row


def test_a_sweep_has_its_answer_on_the_first_screen_and_nothing_cut_off(tmp_path, page):
    sweep = "population=10|20,vmax=2|6,encoding=repair"
    specs = [f"de(1|2,{sweep})", f"sansde(1,2,{sweep})"]
    results = made_up(specs, lambda a, _: len(a.family) / (5 + a.parameters["vmax"]), 6, 5)
    contents = Contents(results, analyse(results), searches_in(histories_of(results)), {}, [])
    (tmp_path / "r.html").write_text(page_of(contents))
    page.set_viewport_size({"width": 1280, "height": 800})
    page.goto((tmp_path / "r.html").as_uri())
    assert page.locator("nav").bounding_box()["y"] < 800
    assert page.locator("#figure-settings-1, #figure-parameters").count() == 2
    page.evaluate("document.querySelectorAll('details').forEach((fold) => (fold.open = true))")
    assert page.locator("html, .scroll").evaluate_all(CUT_OFF) == 0
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.locator("html").evaluate_all(CUT_OFF) == 0
    page.set_viewport_size({"width": 690, "height": 800})  # the text of an A4 page
    page.emulate_media(media="print")
    assert page.locator("html").evaluate_all(CUT_OFF) == 0


@pytest.mark.parametrize("width", [1280, 390])
def test_a_clean_win_fits_the_standings(tmp_path, page, width):
    results = made_up(["a", "b"], lambda algorithm, _: 1 if algorithm.label == "a" else 0.5)
    (tmp_path / "r.html").write_text(page_of(Contents(results, analyse(results), {}, {}, [])))
    page.set_viewport_size({"width": width, "height": 800})
    page.goto((tmp_path / "r.html").as_uri())
    assert page.locator(".standings td").evaluate_all(CUT_OFF) == 0


def test_a_colour_bar_shows_no_score_below_the_lowest():
    results = made_up(["a", "b"], lambda algorithm, _: float(algorithm.label == "a"), cases=30)
    (chart,) = case_map(canvas_of("column"), analyse(results), ["a", "b"])
    _, colour_bar = chart.figure.axes
    assert colour_bar.get_ylim() == (0, 1)


@pytest.mark.parametrize(
    ("keys", "work", "sentence"),
    [
        ({}, False, "nothing can be ranked"),
        ({"seeds": 1}, True, "only one algorithm"),
        (
            {"algorithms": ["greedy", "exact"], "cases": ["builtin:4x10", "generated:1x1:1"]},
            True,
            "tie on every case",
        ),
        ({"algorithms": ["greedy", "ga(generations=0)"]}, True, "only one case"),
    ],
)
def test_a_thin_campaign_still_gets_a_report(tmp_path, keys, work, sentence):
    with open_store(str(tmp_path / "s.db"), create=True) as store:
        submit(store, **keys)
        if work:
            drain(store)
    text = twoheads.report("c", tmp_path / "r.html", db=store.url).read_text()
    assert sentence in text
    assert not re.search(r"\bnan\b", text, re.IGNORECASE)


def test_cliques_are_the_longest_stretches():
    assert cliques([1, 1.5, 2, 2.6, 5], 1.2) == [(1, 2), (1.5, 2.6)]


def test_cases_of_one_kind_are_named_by_what_sets_them_apart():
    assert short_names(["bbob(function=2,size=9)", "bbob(size=9)"]) == ["function=2", "bbob"]
    for names in (["bbob(size=9)", "pbo(size=9)"], ["a(x=1,x=2)", "a(x=3)"], ["a(x=1)", "my file"]):
        assert short_names(names) == names
