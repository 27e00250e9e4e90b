"""Tables of scores as people keep them. Each folder of untidy/ has one, beside a clean twin."""

from pathlib import Path

import pytest

import twoheads
from twoheads_dashboards.compare import score_reading
from twoheads_dashboards.compare.table_choices import Choices

UNTIDY = Path(__file__).with_name("untidy")


def read_scores(path):
    return score_reading.read_scores(path, Choices())[:2]


@pytest.mark.parametrize(
    ("kind", "choices"),
    [
        ("summary-rows", {}),
        ("dot-thousands", {}),
        ("long-table", {}),
        ("mean-and-sd", {}),
        ("remarks-column", {}),
        ("statistic-rows", {}),
        ("statistic-columns", {}),
        ("describing-columns", {}),
        ("two-headers", {}),
        ("markup", {}),
        ("long-summary", {}),
        ("trailing-minus", {}),
        ("no-case-column", {"algorithms": "alpha,beta,gamma"}),
        ("checkpoints", {"where": {"evaluations": 1000}}),
        ("transposed", {"transpose": True}),
        ("missing-case", {"skip_incomplete": True}),
    ],
)
def test_scores_read_as_their_twin(kind, choices):
    (table,) = (UNTIDY / kind).glob("table.*")
    clean = twoheads.compare(UNTIDY / kind / "clean.csv")
    assert twoheads.compare(table, **choices) | {"measure": None} == clean
    if choices:
        with pytest.raises(twoheads.InputError, match=f"--{next(iter(choices))[:4]}"):
            twoheads.compare(table)


def test_a_first_column_that_may_hold_scores_is_refused_by_name():
    with pytest.raises(twoheads.InputError, match="first column, 'alpha'"):
        read_scores(UNTIDY / "no-case-column/table.csv")


@pytest.mark.parametrize(
    "content",
    [
        "a,b\n1.5,2\n4,3.5",
        "n,a,b\n50,1.5,2\n10,4,3.5",
        "case,a,b\n#1,1.5,2\n#2,4,3.5\n# a comment",
        "c,a,b\nSum squares,1.5,2\nMean,1,2\ny,4,3.5\nAvg. rank,1,2\nW/T/L,1/0/1,-\nOur runs",
        "case,a,b\nx,1.5 (0.1)+,**2**\ny,4+/-1,$3.5 \\pm 2$",
        "case,a,a SD,b,b (std)\nx,1.5,1,2,1\ny,4,1,3.5,1",
        "function,dim,family,a,b,Mean\nf,10,easy,1.5,2,1.75\nf,30,easy,4,3.5,3.75",
        "case,a,b\nx,1.5,2,rerun\ny,4,3.5,rerun",
        "dataset,method,seed,auc\nx,a,1,1\nx,a,2,2\nx,b,1,2\ny,a,1,4\ny,b,1,3.5",
        ",problem,who,time\n0,x,a,1.5\n1,x,b,2\n2,y,a,4\n3,y,b,3.5",
    ],
)
def test_other_tables_of_those_kinds(tmp_path, content):
    (tmp_path / "t").write_text(content)
    names, table = read_scores(tmp_path / "t")
    assert (names, table.tolist()) == (["a", "b"], [[1.5, 2], [4, 3.5]])


def test_a_mean_is_known_by_its_numbers_in_any_language(tmp_path):
    (tmp_path / "t").write_text("c,a,b\nf1,1,8\nf2,2,2\nf3,3,4\nf4,6,2\nGemiddeld,3,4\nPlaats,1,2")
    assert len(read_scores(tmp_path / "t")[1]) == 4


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("case;a;b\nx;991;1.984\ny;2.666;739", "--decimal comma"),
        ("algorithm,case,score\na,x,1\nb,x,2\na,y,3", "no row gives the score of 'b' on 'y'"),
        ("algorithm,case,p,q\na,x,1,1\nb,x,2,2\na,y,3,3\nb,y,4,4", "--score q or --score p"),
        ("case,a,b,c\n#1,1,oops,1\n#2,1,2,3", "line 2, column b: 'oops'"),
    ],
)
def test_tables_that_leave_their_meaning_open(tmp_path, content, message):
    (tmp_path / "t").write_text(content)
    with pytest.raises(twoheads.InputError, match=message):
        read_scores(tmp_path / "t")


THREE_CASES = "case,a,b\nf1,20,31\nf2,22,18\nf3,11,25\n"


@pytest.mark.parametrize(
    "rows",
    [
        ",17.67,24.67",
        "Σ,53,74",
        "平均,17.7,24.7",
        "Mean over 3 cases,17.7,24.7",
        "Average F1-F3,1.77e1,2.47e1",
        "Arithmetic mean,17.7,24.7\nTime (s),1,2",
        "No. of best,2,1",
        "Final rank,1,2",
        "Times best,1,2",
    ],
)
def test_other_summary_rows(tmp_path, rows):
    (tmp_path / "t").write_text(THREE_CASES + rows)
    assert len(read_scores(tmp_path / "t")[1]) == 3


@pytest.mark.parametrize(
    "row", ["f4,17.7,24.7", "Sum squares,17,25", "Rastrigin,19,25", "Final,1,2"]
)
def test_a_middling_case_is_no_summary(tmp_path, row):
    (tmp_path / "t").write_text(THREE_CASES + row)
    assert len(read_scores(tmp_path / "t")[1]) == 4


@pytest.mark.parametrize(
    "content",
    [
        "case,a,a rank,b,b rank\nx,1.5,1,2,2\ny,4,2,3.5,1",
        "case,a,rank,b,rank\nx,1.5,1,2,2\ny,4,2,3.5,1",
        "case,a,b,Best,p-value\nx,1.5,2,2,0.01\ny,4,3.5,4,0.3",
    ],
)
def test_columns_about_the_scores_are_no_algorithms(tmp_path, content):
    (tmp_path / "t").write_text(content)
    assert read_scores(tmp_path / "t")[0] == ["a", "b"]


def test_an_algorithm_may_be_named_for_ranks(tmp_path):
    (tmp_path / "t").write_text("case,ga,ga rank,rank\nx,1.5,1,2\ny,4,2,3.5")
    assert read_scores(tmp_path / "t")[0] == ["ga", "ga rank", "rank"]


def test_different_measures_in_a_long_table_are_not_averaged(tmp_path):
    rows = [f"{a},{case},{metric},1" for a in "ab" for case in "xy" for metric in ("auc", "time")]
    (tmp_path / "t").write_text("\n".join(["algorithm,case,metric,value", *rows]))
    with pytest.raises(twoheads.InputError, match="--score auc or --score time"):
        read_scores(tmp_path / "t")


def test_dots_that_may_separate_thousands_get_a_notice_without_semicolons(tmp_path, caplog):
    (tmp_path / "t").write_text("case\ta\tb\nx\t2.184\t1.984\ny\t991\t739")
    read_scores(tmp_path / "t")
    assert "thousands separator" in caplog.text


def test_millions_show_that_dots_separate_thousands(tmp_path):
    (tmp_path / "t").write_text("case;a;b\nx;1.202.184;1.984\ny;991;739")
    assert read_scores(tmp_path / "t")[1].tolist() == [[1_202_184, 1984], [991, 739]]


def test_the_column_of_cases_need_not_be_first(tmp_path):
    (tmp_path / "t").write_text("a,b,case\n15,2,x\n4,35,y\n9.5,18.5,Mean")
    names, table = read_scores(tmp_path / "t")
    assert (names, table.tolist()) == (["a", "b"], [[15, 2], [4, 35]])


def ranks_with(tmp_path, row, **choices):
    (tmp_path / "t").write_text(f"case,a,b,c\nf1,{row}\nf2,{row}")
    return list(twoheads.compare(tmp_path / "t", **choices)["mean_ranks"].values())


@pytest.mark.parametrize(
    ("row", "ranks", "note"),
    [
        ("<1e-8,2e-8,3", [1, 2, 3], "a bound"),
        ("< 1.0E-08 (0.0)+,≤10^-8,3", [1.5, 1.5, 3], "a bound"),
        (">3600,<0.01,12", [3, 1, 2], "a bound"),
        ("inf,1e200,∞", [2.5, 1, 2.5], "infinite"),
        ("Inf ± NaN,<1,2", [3, 1, 2], "infinite"),
    ],
)
def test_a_bound_is_read_where_it_settles_the_ranks(tmp_path, caplog, row, ranks, note):
    assert ranks_with(tmp_path, row, lower_is_better=True) == ranks
    assert note in caplog.text


@pytest.mark.parametrize(
    "row", ["<1e-8,0,3", "<1e-8,1e-8,3", "<1e-8,<1e-5,3", ">60,75,3", "<5,>5,9", "-inf,1,2"]
)
def test_a_bound_that_leaves_the_ranks_open_is_refused(tmp_path, row):
    with pytest.raises(twoheads.InputError, match="Put a number in its place"):
        ranks_with(tmp_path, row, lower_is_better=True, skip_incomplete=True)


def test_bounds_among_runs_are_judged_by_their_mean():
    runs = {"algorithm": list("aabb") * 2, "case": list("xxxxyyyy"), "seed": [1, 2] * 4}
    with pytest.raises(twoheads.InputError, match="'>60' may be above or below"):
        twoheads.compare(runs | {"time": [">60", 2, 50, 50, 1, 1, 2, 2]})
    found = twoheads.compare(runs | {"time": ["inf", 2, "inf", "inf"] * 2}, lower_is_better=True)
    assert found["mean_ranks"] == {"a": 1.5, "b": 1.5}


def test_bounds_may_name_the_cases(tmp_path):
    (tmp_path / "t").write_text("Größe,a,b\n<100,1.5,2\n>100,4,3.5")
    assert read_scores(tmp_path / "t")[0] == ["a", "b"]
