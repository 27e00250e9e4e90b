"""Requests and trust, as people save them."""

import csv
import datetime as dt
import io
import re

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import twoheads
from tests.support.cases import random_trips
from twoheads_core.ridesharing.readers import request_rows
from twoheads_core.ridesharing.readers.ratings import read_ratings
from twoheads_core.ridesharing.readers.sources import Source
from twoheads_core.ridesharing.trips import Request, Trips
from twoheads_core.tabular import text

HEADER = "id,role,origin_lat,origin_lon,dest_lat,dest_lon,earliest_departure,latest_arrival"
SYNONYMS = [
    "ID",
    "Type",
    "From Lat",
    "from_lng",
    "Destination Latitude",
    "dest-long",
    "Departure",
    "Arrival",
    "Seats",
    "Max detour",
    "MinTrust",
]
IDS = ["007", "7", "=1+1", "<b>", "Zoë", "a, b; c", 'say "hi"', "#8"]
DATES = [
    "%Y-%m-%d %H:%M",
    "%Y-%m-%dT%H:%M:%SZ",
    "%d/%m/%Y %H:%M",
    "%m/%d/%y %I:%M %p",
    "%d.%m.%Y %H:%M",
    "%a, %d %b %Y %H:%M",
    "%B %d, %Y %I:%M%p",
]
CLOCKS = ["%H:%M", "%-H:%M", "%H:%M:%S", "%-I:%M %p"]
MIDNIGHT = dt.datetime(2024, 3, 25)


def named_trips(seed):
    trips = random_trips(seed)
    names = dict(zip((p.id for p in trips.people), IDS, strict=True))
    shift = 990 * (seed % 2)  # so that every other case crosses midnight
    people = [
        p._replace(
            id=names[p.id],
            earliest_departure=p.earliest_departure + shift,
            latest_arrival=p.latest_arrival + shift,
        )
        for p in trips.people
    ]
    return Trips.of(
        people, {(names[a], names[b]): level / 2 for (a, b), level in trips.trust.items()}
    )


def save(path, rows, draw):
    rows = [
        [f" {cell} " if isinstance(cell, str) and draw(st.booleans()) else cell for cell in row]
        for row in rows
    ]
    rows.insert(draw(st.integers(1, len(rows))), [])
    if draw(st.booleans()):
        rows = [["Carpool, March"], [], *rows]
    if draw(st.integers(0, 3)) == 0:
        book = openpyxl.Workbook()
        for number, row in enumerate(rows, 1):
            for column, value in enumerate(row, 1):
                cell = book.active.cell(number, column, value)
                cell.data_type = "s" if isinstance(value, str) else cell.data_type
        return book.save(path)
    delimiter, point, file = (
        draw(st.sampled_from(",;\t")),
        draw(st.sampled_from(".,")),
        io.StringIO(),
    )
    ending = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    file.write(f"sep={delimiter}{ending}" * draw(st.booleans()))
    csv.writer(file, delimiter=delimiter, lineterminator=ending).writerows(
        [str(cell).replace(".", point) if isinstance(cell, float) else cell for cell in row]
        for row in rows
    )
    return path.write_bytes(
        file.getvalue().encode(
            draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]))
        )
    )


@pytest.mark.slow
@settings(max_examples=300)
@given(seed=st.integers(0, 9), data=st.data())
def test_any_form_reads_back_the_same(tmp_path, seed, data):
    trips, draw = named_trips(seed), data.draw
    spelling = draw(st.sampled_from([*DATES, *CLOCKS, "minutes", "time cell", "date cell"]))

    def time(minute):
        moment = MIDNIGHT + dt.timedelta(minutes=minute)
        return {"minutes": minute, "time cell": moment.time(), "date cell": moment}.get(
            spelling
        ) or moment.strftime(spelling)

    case = draw(st.sampled_from([str, str.upper, str.title]))
    roles = {"driver": "driver", "passenger": draw(st.sampled_from(["passenger", "rider"]))}
    header = [*map(case, draw(st.sampled_from([Request._fields, SYNONYMS]))), "Notes"]
    rows = [
        [p.id, case(roles[p.role]), *p[2:6], *map(time, p[6:8]), *p[8:], "x"]
        for p in draw(st.permutations(trips.people))
    ]
    order = draw(st.permutations(range(len(header))))
    save(tmp_path / "r", [[row[n] for n in order] for row in [header, *rows]], draw)
    ratings = [[*pair, level] for pair, level in trips.trust.items()]
    save(tmp_path / "t", [["Truster", "Trustee", "Level"]] * draw(st.booleans()) + ratings, draw)
    assert Source(str(tmp_path / "r"), trust=tmp_path / "t").read() == trips


@pytest.fixture
def read(tmp_path):
    def read(*rows, header=HEADER, **window):
        (tmp_path / "r.csv").write_text("\n".join([header, *rows]))
        return Source(str(tmp_path / "r.csv"), **window).read().people

    return read


def row(name="a", leave="07:00", arrive="08:00", lat="52"):
    return f"{name},driver,{lat},4,52.1,4,{leave},{arrive}"


@pytest.mark.parametrize(
    ("leave", "arrive", "minutes"),
    [
        ("12:05 AM", "12:05 pm", (5, 725)),
        ("7 a.m.", "7:30:30", (420, 450.5)),
        ("7h30", "24:00", (450, 1440)),
        ("0.5", "450.25", (0.5, 450.25)),
        ("23:30", "05:30", (1410, 1770)),
        ("2024-03-25 23:30", "00:15", (1410, 1455)),
        ("03/04/2024 07:00", "03/04/2024 08:00", (420, 480)),
        ("2024-03-31T01:30+01:00", "2024-03-31T03:10+02:00", (90, 130)),
    ],
)
def test_times(read, leave, arrive, minutes):
    assert read(row("a", leave, arrive))[0][6:8] == minutes


def test_empty_optional_cells_take_their_defaults(read):
    people = read(
        row() + ",,,",
        row("b").replace("driver", "rider") + ",,30%,2",
        header=HEADER + ",seats,max_detour,min_trust",
    )
    assert [person[8:] for person in people] == [(3, 0.5, 0), (1, 0.3, 2)]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([row(lat="200")], "line 2, column origin_lat: 200 is not between -90 and 90"),
        ([row(lat="")], "line 2, column origin_lat: is empty"),
        ([row(lat="nan")], "line 2, column origin_lat: 'nan' is not a number"),
        ([row(lat="52,1")], "line 2: has more cells than the header"),
        ([row(leave="soon")], "line 2, column earliest_departure: 'soon' is not a time"),
        ([row(leave="25:61")], "'25:61' is not a time"),
        ([row(leave="13:00 PM")], "'13:00 PM' is not a time"),
        ([row(leave="0730")], "could be a clock time or minutes"),
        ([row(leave='"1,020"', arrive="1100")], "could be 1020 or 1.020"),
        ([row(leave="2024-02-30 07:00")], "has no valid date"),
        ([row(leave="2024-03-25")], "is not a time"),
        (
            [row(arrive="06:30")],
            "line 2, column latest_arrival: the arrival 06:30 is before the departure 07:00",
        ),
        ([row(leave="23:30", arrive="05:31")], "is before the departure"),
        ([row(leave="1430", arrive="20")], "is before the departure"),
        ([row(), row()], "line 3, column id: 'a' repeats the id of line 2"),
        ([row(name="")], "line 2, column id: is empty"),
        (
            [row().replace("driver", "pilot")],
            "column role: 'pilot' is neither driver nor passenger",
        ),
        (
            [row("a", "03/04/2024 7:00"), row("b", "04/04/2024 7:00")],
            "line 3, column earliest_departure: '04/04/2024 7:00' is ambiguous",
        ),
        (
            [row("a", "13/04/2024 7:00"), row("b", "04/14/2024 7:00")],
            "line 3, column earliest_departure: '04/14/2024 7:00' has the month first",
        ),
        (
            [row("a", "2024-03-25 7:00"), row("b", "2024-03-26 7:00"), row("c")],
            "line 4, column earliest_departure: '07:00' has no date",
        ),
        (['"' + row(), row("b"), row("c")], "line 2: cannot be split into cells"),
        ([], "line 1: no request follows the header"),
    ],
)
def test_faults_name_their_place_and_cause(read, rows, message):
    with pytest.raises(twoheads.InputError, match=r"r\.csv, .*" + re.escape(message)):
        read(*rows)


def test_a_column_without_a_name_is_just_another_extra_one(read):
    assert read(row() + ",a note", header=HEADER + ",") == read(row())


def test_the_unit_of_a_detour_is_heeded(read):
    assert read(row() + ",30", header=HEADER + ",Max detour (%)")[0].max_detour == 0.3
    with pytest.raises(twoheads.InputError, match="a part of the direct trip"):
        read(row() + ",10", header=HEADER + ",Max detour (min)")


def test_several_faults_are_listed_at_once(read):
    with pytest.raises(twoheads.InputError) as caught:
        read(row(lat="x"), row("b", arrive="06:00"), *(row(f"c{n}", leave="?") for n in range(30)))
    lines = str(caught.value).split("\n")
    assert [re.search(r"line (\d+)", line)[1] for line in lines[:3]] == ["2", "3", "4"]
    assert lines[-1] == "and 12 more faults"


@pytest.mark.parametrize(
    ("header", "message"),
    [
        (HEADER.replace("dest_lon", "x"), "line 1: missing column dest_lon"),
        (HEADER + ",ID", "two columns are named id"),
        ("a,b", "no header names"),
    ],
)
def test_bad_headers(read, header, message):
    with pytest.raises(twoheads.InputError, match=message):
        read(row(), header=header)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (bytes(range(256)), "not text"),
        (b"PK\x03\x04junk", "not a readable .xlsx"),
        (b"\xd0\xcf\x11\xe0", "old or encrypted"),
    ],
)
def test_files_that_are_no_tables(tmp_path, content, message):
    (tmp_path / "r").write_bytes(content)
    with pytest.raises(twoheads.InputError, match=message):
        twoheads.load_case(tmp_path / "r")


def test_limits(read, monkeypatch):
    monkeypatch.setattr(request_rows, "MAX_REQUESTS", 1)
    with pytest.raises(twoheads.InputError, match="more than the limit of 1 requests"):
        read(row(), row("b"))
    monkeypatch.setattr(text, "MAX_FILE_BYTES", 10)
    with pytest.raises(twoheads.InputError, match="larger than the limit"):
        read(row())


def test_the_window_includes_its_start_and_not_its_end(read):
    rows = [
        row(name, leave) for name, leave in zip("abc", ["06:59", "07:00", "07:30"], strict=True)
    ]
    assert [person.id for person in read(*rows, start="7:00", end="07:30")] == ["b"]
    for window, message in [
        ({"start": "9:00"}, "nobody leaves"),
        ({"start": "8:00", "end": "7:00"}, "must be earlier"),
        ({"end": "x"}, "to: 'x' is not a time"),
    ]:
        with pytest.raises(twoheads.InputError, match=message):
            read(*rows, **window)


def test_a_file_of_several_dates_needs_dates_in_its_window(read):
    rows = [row("a", "25/03/2024 07:00"), row("b", "26/03/2024 07:00")]
    assert [person[::6] for person in read(*rows, start="2024-03-26 00:00")] == [("b", 1860)]
    with pytest.raises(twoheads.InputError, match="several dates"):
        read(*rows, start="07:00")


def test_a_workbook_keeps_padded_ids_and_finds_its_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet()
    sheet.append(HEADER.split(","))
    sheet.append([7, "driver", 52, 4, 52.1, 4, 0.3125, dt.timedelta(hours=24, minutes=10)])
    sheet["A2"].number_format, sheet["G2"].number_format = "000", "h:mm"
    book.save(tmp_path / "r.xlsx")
    (person,) = Source(str(tmp_path / "r.xlsx")).read().people
    assert (person.id, *person[6:8]) == ("007", 450, 1450)


@pytest.mark.parametrize(
    "content",
    [
        "a,b,2,1407470400\nb,a,-3,1407470400\n",
        "# Directed graph, 2 nodes\n# source target rating\na b 2\n  b   a\t-3\n",
        "% asym weighted\n% 2 2 2\na\tb\t2\nb\ta\t-3\na\ta\t9\n",
        "rating;target;source\n2,0;b;a\n-3;a;b\n2;b;a\n",
        "who,whom,how much\na,b,2\nb,a,-3\n",
    ],
)
def test_trust_lists_as_they_are_published(tmp_path, content):
    (tmp_path / "t").write_text(content)
    assert read_ratings(tmp_path / "t", {"a", "b"}) == {("a", "b"): 2, ("b", "a"): -3}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a,b,2\na,b,3\n", "line 2, column level: 'a' rates 'b' 3 here, but 2 on line 1"),
        ("a,b,high\nb,a,1\n", "line 1, column level: 'high' is not a number"),
        ("truster,trustee,level\na,b,2,5\n", "line 2: has more cells than the header"),
        ('a,b,1\n"b,a,1\na,b,1\nb",a,1\n', "line 2: cannot be split into cells"),
        ("a,b\n", "line 1, column level: is empty"),
        ("x,y,1\n", "none of its 1 ratings is between two people who made a request"),
        ("", "holds no ratings"),
    ],
)
def test_bad_trust(tmp_path, content, message):
    (tmp_path / "t").write_text(content)
    with pytest.raises(twoheads.InputError, match=message):
        read_ratings(tmp_path / "t", {"a", "b"})


def test_ratings_of_strangers_are_counted(data, caplog):
    path, people = data / "trust/soc-sign-bitcoinalpha.csv", {str(n) for n in range(100)}
    rows = [line.split(",") for line in path.read_text().split()]
    expected = {(a, b): float(level) for a, b, level, _ in rows if {a, b} <= people}
    assert read_ratings(path, people) == expected
    assert f"no request, not used: {24_186 - len(expected)}" in caplog.text


@pytest.mark.parametrize(
    ("rows", "notice"),
    [
        ([row("a", "700", "830")], "minutes from midnight"),
        ([row("a", "7.3", "8.3", lat="52.1")], "minutes from midnight"),
        ([row("a", "2024-03-25T07:00+01:00", "2024-03-25T08:00Z")], "from UTC+0 to UTC+1"),
        ([row("a", "23:50", "01:30"), row("b", "00:05", "01:30")], "just after midnight"),
        ([row("a", lat="4")], "cannot arrive in time at 50 km/h: 'a'"),
        ([row()], ""),
    ],
)
def test_likely_slips_get_a_notice(tmp_path, caplog, rows, notice):
    (tmp_path / "r.csv").write_text("\n".join([HEADER, *rows]))
    twoheads.solve(tmp_path / "r.csv")
    assert len(caplog.records) == bool(notice)
    assert notice in caplog.text


def test_a_formula_with_no_saved_value_is_not_an_empty_cell(tmp_path):
    book = openpyxl.Workbook()
    book.active.append([*HEADER.split(","), "seats", "min_trust"])
    book.active.append([*row().split(","), None, "=2-1"])
    book.save(tmp_path / "r.xlsx")
    with pytest.raises(
        twoheads.InputError, match=r"row 2, column min_trust: '=2-1' is not a number$"
    ):
        twoheads.load_case(tmp_path / "r.xlsx")
