"""CEC's result files, in the many ways that entrants write them."""

import re

import numpy as np
import pytest

from tests.support.published import falling_errors, table, write_files
from twoheads import InputError
from twoheads_core.problems.cec import CEC2017, CEC2022
from twoheads_core.published.cec_files import read_cec

ERRORS = falling_errors()
CHECKPOINTS = CEC2017.checkpoints(10)
RUNS = range(1, 52)


def labelled(labels, separator=","):
    lines = table(ERRORS, separator).splitlines()
    return "".join(f"{label}{separator}{line}\n" for label, line in zip(labels, lines, strict=True))


def heading(form, numbers=RUNS, separator=","):
    return separator.join(map(form.format, numbers)) + "\n"


WRITTEN = {
    "commas": table(ERRORS),
    "matlab": table(ERRORS, "", "{:16.7e}"),
    "tabs after each, crlf": table(ERRORS, "", "{:g}\t").replace("\n", "\r\n"),
    "three-digit exponents": re.sub(r"e([-+])", r"e\g<1>0", table(ERRORS, " ", "{:.5e}")),
    "fortran": table(ERRORS, " ", "{:.5E}").replace("E", "D"),
    "semicolons, decimal commas": table(ERRORS, ";").replace(".", ","),
    "spaces, decimal commas": table(ERRORS, " ").replace(".", ","),
    "quoted": table(ERRORS, ",", '"{:g}"'),
    "rows of separators": table(ERRORS) + "," * 50 + "\n",
    "utf-16": table(ERRORS, "\t").encode("utf-16"),
    "title and blank lines": "jSO at size 10\n\n# errors\n" + table(ERRORS, " ") + "\n\n",
    "words above and beside": "a_5_10.csv , "
    + heading("Run {}", separator=", ")
    + labelled((f"Function error values when FEs = {made} " for made in CHECKPOINTS), ", "),
    "words with spaces": heading("Run {}", separator=" ")
    + labelled((f"FEs = {made}" for made in CHECKPOINTS), " "),
    "pandas": "," + heading("{}", range(51)) + labelled(range(14)),
    "r": heading('"V{}"', separator=" ") + labelled((f'"{row}"' for row in range(1, 15)), " "),
    "numbered runs": heading("{}") + table(ERRORS),
    "evaluations first": "FES," + heading("{}") + labelled(CHECKPOINTS),
    "shares first": labelled(made / 100_000 for made in CHECKPOINTS),
    "a run in each row": heading('"X{}"', range(1, 15)) + table(ERRORS.T),
    "rows under checkpoints": heading("{}", CHECKPOINTS) + table(ERRORS.T),
}


def read(tmp_path, text, suite=CEC2017, name="my_DE-2_5_10.txt"):
    return read_cec(write_files(tmp_path, {name: text}), suite)


@pytest.mark.parametrize("text", WRITTEN.values(), ids=WRITTEN)
def test_every_way_of_writing_gives_the_same_runs(tmp_path, text, caplog):
    (cell,) = read(tmp_path, text)
    assert (cell.algorithm, cell.case.name) == ("my_DE-2", "cec2017(function=5,size=10)")
    assert [run.errors for run in cell.runs] == [
        list(zip(CHECKPOINTS, column, strict=True)) for column in ERRORS.T
    ]
    assert {run.evaluations for run in cell.runs} == {100_000}
    assert cell.digits in (6, 8)
    assert not caplog.text


def changed(row, run, value):
    cells = ERRORS.astype(object)
    cells[row, run] = value
    return table(cells, form="{}")


FAULTS = {
    "cut within a row": (table(ERRORS)[:-100], r"line 14: it has \d+ numbers, .* cut short"),
    "cut within a number": (table(ERRORS, " ", "{:.7e}")[:-5], "line 14: its last number"),
    "a row too few": (table(ERRORS[:13]), "line 13: it has 13 rows .* has 14"),
    "a row too many": (table([*ERRORS, ERRORS[-1]]), "line 15: it has 15 rows"),
    "a run too few in a row": (changed(0, 50, ""), "line 1: it has 50 numbers"),
    "an empty cell": (changed(3, 7, ""), "line 4: '' is not a finite number"),
    "a word": (changed(3, 7, "failed"), "line 4: 'failed' is not"),
    "nan": (changed(0, 0, "NaN"), "line 1: 'NaN' is not"),
    "rising": (changed(9, 2, 5000), "line 10: the best error of run 3 rises"),
    "negative": (changed(13, 0, -1), "line 14: run 1 has the negative error -1"),
    "empty": ("", "line 1: it holds no row of numbers"),
}


@pytest.mark.parametrize(("text", "message"), FAULTS.values(), ids=FAULTS)
def test_a_fault_is_named_with_its_file_and_line(tmp_path, text, message):
    with pytest.raises(InputError, match=f"my_DE-2_5_10.txt, {message}"):
        read(tmp_path, text)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("a_31_10.txt", "a_31_10.txt: cec2017 has the functions 1 to 30"),
        ("a_5_11.dat", "a_5_11.dat: function 5 exists only at sizes"),
        ("results.csv", "no file that is named like"),
    ],
)
def test_a_name_must_give_a_case(tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, table(ERRORS), name=name)


def test_subfolders_are_read_and_other_files_are_named(tmp_path, caplog):
    files = {"10-D/a_1_10.csv": table(ERRORS), "30-D/a_F1_D30.dat": table(ERRORS[:, :25])}
    files |= {"copy/a_1_10.txt": table(ERRORS), "a_10.txt": "a summary", "._a_2_10.txt": "\0"}
    assert [len(cell.runs) for cell in read_cec(write_files(tmp_path, files), CEC2017)] == [51, 25]
    assert "left out a_10.txt" in caplog.text
    assert "a_F1_D30.dat: not the 51 runs" in caplog.text
    with pytest.raises(InputError, match=r"a_1_10.csv has other runs"):
        read(tmp_path, table(ERRORS / 2), name="copy/a_1_10.txt")


def test_values_are_not_taken_for_errors(tmp_path):
    files = {f"a_{f}_10.txt": table(ERRORS + 100 * f, form="{}") for f in range(1, 11)}
    with pytest.raises(InputError, match="values rather than errors"):
        read_cec(write_files(tmp_path, files), CEC2017)


@pytest.mark.parametrize(
    ("stated", "taken", "is_wrong"),
    [(30_000, 30_000, False), (200_000, 31_697, True), (12, 31_697, True), (20_000, 31_697, True)],
)
def test_row_17_counts_only_where_the_errors_allow_it(tmp_path, caplog, stated, taken, is_wrong):
    errors = falling_errors(16, 30)
    errors[11:, 0] = 1e-8  # solved after 20,000 evaluations, and by 31,697
    (cell,) = read(tmp_path, table(np.vstack([errors, [stated] + [200_040] * 29])), CEC2022)
    solved, unsolved, *_ = cell.runs
    assert (solved.evaluations, solved.errors[-1]) == (taken, (taken, 0))
    assert (unsolved.evaluations, unsolved.errors[-1]) == (200_000, (200_000, errors[-1, 1]))
    assert ("5_10.txt, line 17: the evaluations contradict" in caplog.text) == is_wrong


@pytest.mark.parametrize(
    ("suite", "algorithm", "case", "mean"),
    [
        (CEC2017, "jSO", "function=5,size=30", 8.55678),
        (CEC2017, "jSO", "function=10,size=30", 1527.663),
        (CEC2017, "EBOwithCMAR", "function=5,size=30", 2.77606),
        (CEC2022, "EA4eigN100_10", "function=2,size=10", 1.46175),
        (CEC2022, "NL-SHADE-LBC", "function=2,size=10", 0.132886),
    ],
)
def test_the_winners_files_give_their_means(data, suite, algorithm, case, mean):
    function, size = re.findall(r"\d+", case)
    (cell,) = read_cec(data / f"published/{suite.name}/{algorithm}_{function}_{size}.txt", suite)
    assert cell.case.name == f"{suite.name}({case})"
    assert np.mean([run.errors[-1][1] for run in cell.runs]) == pytest.approx(mean, rel=1e-5)
