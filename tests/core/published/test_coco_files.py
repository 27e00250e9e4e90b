"""COCO's logs, old and new, in folders and in archives."""

import shutil
import tarfile

import pytest

from tests.support.published import coco_files, write_files
from twoheads import InputError
from twoheads_core.published import archives
from twoheads_core.published.coco_files import read_coco

INFO = "exp/f8.info"
DAT = "exp/data_f8/f8_DIM2.dat"
TDAT = "exp/data_f8/f8_DIM2.tdat"


def finals(cells):
    return {cell.case.name: [run.errors[-1] for run in cell.runs] for cell in cells}


EXPECTED = {
    "bbob(function=8,size=2)": [(200, 3.5), (200, 5.5)],
    "bbob(function=8,size=2,instance=2)": [(200, 4.5)],
}


@pytest.mark.parametrize("modern", [False, True])
def test_both_logs_make_one_trace_and_an_instances_runs_share_a_cell(tmp_path, modern):
    cells = read_coco(write_files(tmp_path, coco_files(modern=modern, name="it's A, B")))
    assert finals(cells) == EXPECTED
    assert cells[0].runs[0].errors == [(1, 900), (7, 40), (60, 4.1), (200, 3.5)]
    assert (cells[0].algorithm, cells[0].checkpoints) == ("it's A, B", [1, 10, 100, 200])


def test_files_from_windows_read_alike(tmp_path):
    files = coco_files()
    files[INFO] = files[INFO].replace("data_f8/f8", "Data_f8\\f8")
    files = {
        name: text.replace("\n", "\r\n").replace("e+0", "e+00") for name, text in files.items()
    }
    assert finals(read_coco(write_files(tmp_path, files))) == EXPECTED


def test_without_a_tdat_file_the_final_error_is_that_of_the_list(tmp_path):
    files = coco_files()
    del files[TDAT]
    cells = read_coco(write_files(tmp_path, files))
    assert (finals(cells), cells[0].digits) == (EXPECTED, 2)


def test_a_run_that_was_broken_off_is_left_out_and_named(tmp_path, caplog):
    files = coco_files()
    files[INFO] = files[INFO].replace("2:200|4.5e+00", "2")
    assert list(finals(read_coco(write_files(tmp_path, files)))) == ["bbob(function=8,size=2)"]
    assert "f8.info, line 3: left out a run that was broken off" in caplog.text


def without_last(lines):
    return lambda text: "".join(text.splitlines(keepends=True)[:-lines])


def swap(old, new):
    return lambda text: text.replace(old, new, 1)


FAULTS = {
    "cut within a line": (DAT, lambda text: text[:-60], r"\.dat, line 12: it has 3 columns"),
    "a run too few": (DAT, without_last(4), r"\.dat, line 8: it ends after 2 runs, .* lists 3"),
    "no last line": (TDAT, without_last(1), r"tdat, line 14: the run ends with the error 6.1"),
    "a list cut short": (INFO, lambda text: text[:-8], r"info, line 3: '1:200' is not like"),
    "a list with no runs": (INFO, without_last(1), r"info, line 1: no line of runs follows"),
    "rising": (DAT, swap(" +4.1", " +94.1"), r"\.dat, line 4: the best error rises"),
    "going back": (DAT, swap("\n60 ", "\n6 "), r"\.dat, line 4: the evaluations fall"),
    "another instance": (INFO, swap(" 2:", " 3:"), r"\.dat, line 5: the optimum is -1000"),
    "too long": (INFO, swap("1:200", "1:150"), r"tdat, line 5: the run has made 200 eval"),
    "no such file": (INFO, swap("DIM2", "DIM3"), r"info, line 3: there is no file"),
    "no such function": (INFO, swap("= 8", "= 25"), r"info, line 3: function must be"),
    "noisy": (INFO, swap("= 8", "= 108"), r"runs on bbob-noisy, and only those on bbob"),
    "large": (INFO, swap("funcId", "suite = 'bbob-largescale', funcId"), "bbob-largescale"),
}


@pytest.mark.parametrize(("name", "spoil", "message"), FAULTS.values(), ids=FAULTS)
def test_a_fault_is_named_with_its_file_and_line(tmp_path, name, spoil, message):
    files = coco_files()
    with pytest.raises(InputError, match=message):
        read_coco(write_files(tmp_path, files | {name: spoil(files[name])}))


def packed(tmp_path, kind="gztar"):
    loose = write_files(tmp_path / "loose", coco_files() | {"exp/._f8.info": "\0"})
    (tmp_path / "packed").mkdir()
    return tmp_path / shutil.make_archive(tmp_path / "packed/runs", kind, loose)


@pytest.mark.parametrize("kind", ["zip", "tar", "gztar", "bztar", "xztar"])
def test_an_archive_is_read_where_it_lies_and_one_cut_short_is_refused(tmp_path, kind):
    archive = packed(tmp_path, kind)
    before = sorted(tmp_path.rglob("*"))
    assert finals(read_coco(archive)) == finals(read_coco(archive.parent)) == EXPECTED
    assert sorted(tmp_path.rglob("*")) == before
    whole = archive.read_bytes()
    archive.write_bytes(whole[: whole.rindex(b"-2.0e+00") if kind == "tar" else -6])
    with pytest.raises(InputError, match=f"{archive.name}: cut short, damaged or no archive"):
        read_coco(archive)


def test_a_link_in_an_archive_is_not_followed(tmp_path):
    loose = write_files(tmp_path / "loose", coco_files())
    with tarfile.open(tmp_path / "runs.tar", "w") as archive:
        archive.add(loose / INFO, INFO)
        link = tarfile.TarInfo(DAT)
        link.type, link.linkname = tarfile.SYMTYPE, str(loose / DAT)
        archive.addfile(link)
    with pytest.raises(InputError, match="there is no file"):
        read_coco(tmp_path / "runs.tar")


@pytest.mark.parametrize("kind", ["zip", "gztar"])
@pytest.mark.parametrize(
    ("limit", "value"), [("MAX_MEMBERS", 2), ("MAX_UNPACKED_BYTES", 900), ("MAX_FILE_BYTES", 900)]
)
def test_an_archive_beyond_a_limit_is_refused(tmp_path, monkeypatch, kind, limit, value):
    monkeypatch.setattr(archives, limit, value)
    with pytest.raises(InputError, match="than the limit of"):
        read_coco(packed(tmp_path, kind))


def test_an_archive_of_cocos_own_reads_whole(data):
    cells = read_coco(data / "published/coco/R-SHADE-10e2_Tanabe.tgz")
    assert (len(cells), {cell.algorithm for cell in cells}) == (24 * 5 * 15, {"R-SHADE-10e2"})
    assert finals(cells)["bbob(function=8,size=5)"] == [(500, 5.304906442)]
