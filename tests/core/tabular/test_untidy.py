"""Files as people keep them. Each folder of untidy/ has one, most beside a clean twin."""

import zipfile
from pathlib import Path

import openpyxl
import pytest

import twoheads
from tests.support.cases import read_file
from twoheads_core.ridesharing.readers.ratings import read_ratings
from twoheads_core.ridesharing.readers.sources import Source

UNTIDY = Path(__file__).with_name("untidy")
HEADER = "id,role,origin_lat,origin_lon,dest_lat,dest_lon"


@pytest.mark.parametrize(
    ("kind", "options", "notice"),
    [
        ("times-in-seconds", {}, "look like seconds"),
        ("unix-times", {}, "Unix time"),
        ("serial-dates", {}, "serial dates"),
        ("date-column", {}, ""),
        ("percent-twice", {}, ""),
        ("second-sheet", {}, ""),
        ("code-page", {"encoding": "cp1251"}, ""),
    ],
)
def test_requests_read_as_their_twin(kind, options, notice, caplog):
    (file,) = (UNTIDY / kind).glob("requests.*")
    assert Source(file, **options).read() == Source(UNTIDY / kind / "clean.csv", **options).read()
    assert notice in caplog.text
    assert len(caplog.records) == bool(notice)


def test_an_unknown_encoding_is_called_a_guess(caplog):
    Source(UNTIDY / "code-page/requests.csv").read()
    assert "its encoding is a guess" in caplog.text


@pytest.mark.parametrize("kind", ["trust-header", "trust-matrix"])
def test_trust_reads_as_its_twin(kind):
    def read(name):
        return Source(UNTIDY / kind / "requests.csv", trust=UNTIDY / kind / name).read()

    assert read("trust.csv") == read("clean.csv")


def test_ids_and_seats_may_be_any_json_number():
    untidy, clean = (UNTIDY / "json-numbers" / name for name in ("bids.json", "clean.json"))
    assert twoheads.load_case(untidy).freeze() == twoheads.load_case(clean).freeze()


@pytest.mark.parametrize(
    ("file", "message"),
    [
        ("hash-ids/requests.csv", "line 3, column role: 'pasenger'"),
        ("zero-coordinates/requests.csv", "line 2, column origin_lat: 0, 0 is no place"),
        ("json-key-twice/bids.json", "the key 'price' is given twice"),
    ],
)
def test_files_that_must_be_refused(file, message):
    with pytest.raises(twoheads.InputError, match=message):
        twoheads.load_case(UNTIDY / file)


@pytest.mark.parametrize(
    ("titles", "cells", "options"),
    [
        ("departure,arrival", "1711351800000,1711355400000", {}),
        ("departure,arrival", "202403250730,20240325083000", {}),
        ("departure,arrival", "0.3125,0.354166667", {}),
        ("departure (h),arrival (h)", "7.5,8.5", {}),
        ("departure_sec,arrival_sec", "27000,30600", {}),
        ("departure,arrival", "7.5,8.5", {"time_unit": "hours"}),
        ("day,departure,arrival", "Monday,07:30,08:30", {}),
        ("Travel date,departure,arrival", "45376,450,510", {}),
    ],
)
def test_other_ways_to_write_times(tmp_path, titles, cells, options):
    trips = read_file(tmp_path / "r", f"{HEADER},{titles}\na,d,52,4,52.1,4,{cells}", **options)
    assert trips.people[0][6:8] == (450, 510)


def test_long_journeys_over_several_days_stay_in_minutes(tmp_path):
    trips = read_file(tmp_path / "r", f"{HEADER},departure,arrival\na,d,52,4,48,11,3300,3900")
    assert trips.people[0][6:8] == (3300, 3900)


def test_dates_under_an_unknown_title_get_a_notice_with_the_flag(tmp_path, caplog):
    rows = [f"{day},d,52,4,52.1,4,7:00,8:00,2024-03-{day}" for day in (25, 26)]
    read_file(tmp_path / "r", "\n".join([f"{HEADER},departure,arrival,Dag", *rows]))
    assert "--column date='Dag'" in caplog.text


@pytest.mark.parametrize(
    "content",
    [
        "trustee,truster,sterren\nb,a,2\na,b,-3",
        "rating,rated,user\n2,b,a\n-3,a,b",
        "# target source weight\nb a 2\na b -3",
        "id;a;b;notes\na;-;2;new\nb;-3;-",
        "a,b\na,NA,2\nb,-3,NA",
        "trustee\\truster,a,b\na,9,-3\nb,2,9",
    ],
)
def test_other_trust_files_are_read_the_right_way_round(tmp_path, content):
    (tmp_path / "t").write_text(content)
    assert read_ratings(tmp_path / "t", {"a", "b"}) == {("a", "b"): 2, ("b", "a"): -3}


def test_sheets_are_joined_and_one_that_is_not_read_is_named(tmp_path, caplog):
    book = openpyxl.Workbook()
    for name in "Drivers", "Riders", "Extra":
        sheet = book.create_sheet(name)
        sheet.append([*HEADER.replace("role,", "").split(","), "departure", "arrival"])
        sheet.append([name, 52, 4, 52.1, 4, "7:00", "8:00"])
    book.save(tmp_path / "r.xlsx")
    people = Source(tmp_path / "r.xlsx").read().people
    assert [person[:2] for person in people] == [("Drivers", "driver"), ("Riders", "passenger")]
    assert "the sheet 'Extra' was not read: it has no column role" in caplog.text
    book["Riders"]["B2"] = "north"
    book.save(tmp_path / "r.xlsx")
    with pytest.raises(twoheads.InputError, match="sheet 'Riders', row 2, column origin_lat"):
        twoheads.load_case(tmp_path / "r.xlsx")


def two_trips(titles, first, second):
    return f"{HEADER},{titles}\na,d,52,4,52.02,4,{first}\nb,p,52,4,52.02,4,{second}"


def times_of(trips):
    return [(person.earliest_departure, person.latest_arrival) for person in trips.people]


@pytest.mark.parametrize(
    ("first", "second"),
    [("0,1399", "61,1299"), ("25200,25440", "25260,25500"), ("5,", "1790,")],
)
def test_minutes_that_could_as_well_be_seconds_get_a_notice(tmp_path, caplog, first, second):
    read_file(tmp_path / "r", two_trips("departure,arrival", first, second), slack=20)
    assert "read as minutes" in caplog.text


@pytest.mark.parametrize("titles", ["departure,arrival", "departure_ms,arrival_ms"])
def test_milliseconds_from_midnight(tmp_path, titles):
    trips = read_file(tmp_path / "r", two_trips(titles, "27000000,30600000", "60000,3660000"))
    assert times_of(trips) == [(450, 510), (1, 61)]


@pytest.mark.parametrize(
    ("title", "first", "second"),
    [
        ("day", "1", "2"),
        ("day", "Day 0", "Day 1"),
        ("Weekday", "Tue", "wednesday"),
        ("Journey date", "2024-03-25", "2024-03-26"),
    ],
)
def test_people_on_different_days_stay_apart(tmp_path, caplog, title, first, second):
    content = two_trips(f"departure,arrival,{title}", f"7:00,8:00,{first}", f"23:30,0:30,{second}")
    assert times_of(read_file(tmp_path / "r", content)) == [(420, 480), (2850, 2910)]
    assert not caplog.text


def test_a_day_of_the_month_is_not_taken_without_its_month(tmp_path):
    content = two_trips("departure,arrival,month,day", "7:00,8:00,3,25", "7:00,8:00,4,26")
    with pytest.raises(twoheads.InputError, match="'25' is not a date"):
        read_file(tmp_path / "r", content)


@pytest.mark.parametrize(
    "names", [("2024-03-25", "2024-03-26"), ("Mon", "Tue"), ("Day 1", "Day 2")]
)
def test_a_sheet_for_each_day(tmp_path, names):
    book = openpyxl.Workbook()
    for name in names:
        sheet = book.create_sheet(name)
        sheet.append([*HEADER.split(","), "departure", "arrival"])
        sheet.append([name, "driver", 52, 4, 52.1, 4, "7:00", "8:00"])
    book.save(tmp_path / "r.xlsx")
    assert times_of(Source(tmp_path / "r.xlsx").read()) == [(420, 480), (1860, 1920)]
    assert times_of(Source(tmp_path / "r.xlsx", column="date=").read()) == [(420, 480)] * 2


@pytest.mark.parametrize("form", ["2024-03-{}", "202403{}"])
def test_unused_dates_are_noticed_where_the_first_day_is_long(tmp_path, caplog, form):
    rows = [f"{n},d,52,4,52.1,4,7:00,8:00,{form.format(25 + n // 300)}" for n in range(400)]
    read_file(tmp_path / "r", "\n".join([f"{HEADER},departure,arrival,Wanneer", *rows]))
    assert "--column date='Wanneer'" in caplog.text


def test_an_id_with_a_hash_is_no_comment_even_with_no_role_or_position(tmp_path):
    content = (
        "id,o_lat,o_lon,d_lat,d_lon,time\n#1,52,5,52.1,5,7:00\n#2,,,,,7:00\n# a, b, c, d, e, f"
    )
    with pytest.raises(twoheads.InputError, match="line 3") as error:
        read_file(tmp_path / "r", content, drivers="50%", slack=20)
    assert "line 4" not in str(error.value)


@pytest.mark.parametrize("origin", ["-1,-1", "4,52", "0.0001,0.0001"])
def test_a_position_far_from_all_others_is_named(tmp_path, caplog, origin):
    content = two_trips("departure", "7:00", "7:00") + f"\nc,p,{origin},52.1,4,7:00"
    read_file(tmp_path / "r", content, slack=20)
    assert "far longer than the rest" in caplog.text
    assert "line 4" in caplog.text


def test_a_detour_in_percent_by_its_title(tmp_path):
    content = two_trips("departure,max_detour_percent", "7:00,20", "7:00,")
    assert read_file(tmp_path / "r", content, slack=20).drivers[0].max_detour == 0.2


def test_a_count_of_passengers_that_was_not_recorded_is_one(tmp_path):
    content = two_trips("departure,passenger_count", "7:00,", "7:00,NA")
    assert read_file(tmp_path / "r", content, slack=20).passengers[0].seats == 1


@pytest.mark.parametrize(
    ("start", "message"), [(b"\x1f\x8b\x08\0", "unpack it"), (b"PAR1\x15\0", "Parquet")]
)
def test_packed_files_are_named_for_what_they_are(tmp_path, start, message):
    (tmp_path / "r").write_bytes(start)
    with pytest.raises(twoheads.InputError, match=message):
        twoheads.load_case(tmp_path / "r")


def test_a_zip_archive_is_not_called_a_broken_workbook(tmp_path):
    with zipfile.ZipFile(tmp_path / "r", "w") as archive:
        archive.writestr("trips.csv", HEADER)
    with pytest.raises(twoheads.InputError, match="unpack it"):
        twoheads.load_case(tmp_path / "r")


@pytest.mark.parametrize(
    "content",
    [
        "trustee_name,truster_name,level\nb,a,2\na,b,-3",
        "trusted_person,trusting_person,level\nb,a,2\na,b,-3",
        "ratedUser,ratingUser,stars\nb,a,2\na,b,-3",
        "Trustee user,Truster user,points\nb,a,2\na,b,-3",
        "who is trusted,by whom,how much\nb,a,2\na,b,-3",
        "trustee (rows) x truster (columns),a,b\na,9,-3\nb,2,9",
        "truster (rows) x trustee (columns),a,b\na,9,2\nb,-3,9",
    ],
)
def test_a_word_in_a_title_shows_who_trusts_whom(tmp_path, content):
    (tmp_path / "t").write_text(content)
    assert read_ratings(tmp_path / "t", {"a", "b"}) == {("a", "b"): 2, ("b", "a"): -3}


def test_a_matrix_with_no_ids_is_not_read_as_a_list(tmp_path):
    (tmp_path / "t").write_text("0,1,2,3,4\n1,0,2,3,4\n2,1,0,3,4\n3,1,2,0,4\n4,1,2,3,0")
    with pytest.raises(twoheads.InputError, match="matrix with no ids"):
        read_ratings(tmp_path / "t", set("12345"))


def test_trips_that_may_arrive_until_midnight_stay_in_minutes(tmp_path):
    rows = two_trips("departure,arrival", "420,1440", "430,1440") + "\nc,p,52,4,52.02,4,1000,1440"
    assert times_of(read_file(tmp_path / "r", rows))[0] == (420, 1440)
