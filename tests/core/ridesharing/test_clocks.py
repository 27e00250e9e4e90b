"""Trips with dates and UTC offsets: whom a window picks, and which times people are told."""

import csv
import datetime as dt
import io
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import twoheads
from twoheads_core.ridesharing.readers.sources import Source
from twoheads_dashboards.ridesharing.rides import render_answer

HEADER = "id,role,origin_lat,origin_lon,dest_lat,dest_lon,earliest_departure,latest_arrival"
SPRING = [
    ("2025-03-28T07:15+01:00", "2025-03-28T08:45+01:00"),
    ("2025-03-31T07:15+02:00", "2025-03-31T08:45+02:00"),
    ("2025-03-31T08:15+02:00", "2025-03-31T09:45+02:00"),
]


def write(folder, windows):
    """For each window, a driver and a passenger, who is picked up after 8:40 and rides 34:42."""
    rows = [HEADER]
    for n, (leave, arrive) in enumerate(windows):
        rows.append(f"d{n},driver,47,9,47.3,9,{leave},{arrive}")
        rows.append(f"p{n},passenger,47.05,9,47.25,9,{leave},{arrive}")
    (folder / "trips.csv").write_text("\n".join(rows))
    return folder / "trips.csv"


def drivers(file, **options):
    return Source(file, **options).read().drivers


def people_in_csv(answer):
    return {row["id"]: row for row in csv.DictReader(io.StringIO(render_answer(answer, "csv")))}


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [
        ("2025-03-31 07:00", "2025-03-31 08:00", ["d1"]),
        ("2025-03-31T07:00+02:00", "2025-03-31T08:00+02:00", ["d1"]),
        ("2025-03-31T06:00Z", "2025-03-31T07:00Z", ["d2"]),
        ("2025-03-31 07:10", "2025-03-31T05:20Z", ["d1"]),
        ("1743400800", None, ["d2"]),
        ("2025-03-28 07:15", "2025-03-31 07:15", ["d0"]),
    ],
)
def test_a_window_follows_each_own_clock_unless_it_has_an_offset(tmp_path, start, end, expected):
    found = drivers(write(tmp_path, SPRING), start=start, end=end)
    assert [driver.id for driver in found] == expected


@settings(max_examples=50)
@given(
    departures=st.lists(
        st.tuples(st.integers(0, 3 * 24 * 60), st.sampled_from([-480, -210, 0, 60, 120, 345, 780])),
        min_size=1,
        max_size=5,
    ),
    start=st.integers(0, 3 * 24 * 60),
)
def test_in_any_zones_people_are_picked_and_told_as_their_rows_read(tmp_path, departures, start):
    def local(minute):
        return dt.datetime(2025, 10, 25) + dt.timedelta(minutes=minute)

    leaves = [
        local(minute).replace(tzinfo=dt.timezone(dt.timedelta(minutes=offset)))
        for minute, offset in [*departures, (start, 0)]
    ]
    arrivals = [f"{leave + dt.timedelta(hours=1):%H:%M}" for leave in leaves]
    file = write(tmp_path, zip(leaves, arrivals, strict=True))
    trips = Source(file, start=str(local(start))).read()
    told = {
        driver.id: str(trips.clocks.at_origin(driver.id, driver.earliest_departure).datetime())
        for driver in trips.drivers
    }
    assert told == {
        f"d{n}": str(leave)
        for n, leave in enumerate(leaves)
        if leave.replace(tzinfo=None) >= local(start)
    }
    assert {driver.latest_arrival - driver.earliest_departure for driver in trips.drivers} == {60}


def test_every_format_has_own_clocks_and_dates_and_keeps_the_minutes(tmp_path):
    answer = twoheads.solve(write(tmp_path, SPRING[:2]))
    assert "2025-03-31 07:24 pick up p1, 07:58 drop p1" in render_answer(answer, "table")
    row = people_in_csv(answer)["d1"]
    assert (row["departure"], row["departure_minute"]) == ("07:15+3d", "4695.0")
    assert row["departure_datetime"] == "2025-03-31T07:15:00+02:00"
    assert row["arrival_datetime"] == "2025-03-31T08:07:02+02:00"
    ride = json.loads(render_answer(answer, "json"))["rides"][1]
    assert (ride["departure"], ride["departure_datetime"]) == (4695, row["departure_datetime"])
    assert ride["arrival_datetime"] == row["arrival_datetime"]
    assert ride["stops"][0]["datetime"] == "2025-03-31T07:23:40+02:00"
    assert answer.rides[1].departure_datetime == dt.datetime.fromisoformat(SPRING[1][0])


@pytest.mark.parametrize(
    ("leave", "arrive", "options", "stops"),
    [
        ("2025-06-17 07:15", "09:00", {}, "2025-06-17 07:24 pick up p0, 07:58 drop"),
        ("2025-06-17 23:40", "01:00", {}, "2025-06-17 23:49 pick up p0, 2025-06-18 00:23 drop"),
        ("2025-06-17 23:51", "01:00", {}, "2025-06-18 00:00 pick up p0, 00:34 drop"),
        ("23:40", "01:00", {}, "  23:49 pick up p0, 00:23+1d drop"),
        ("1750144500", "1750154500", {}, "2025-06-17 07:24 pick up"),
        ("03/04/2025 07:15", "09:00", {"date_order": "mdy"}, "2025-03-04 07:24 pick up"),
        (
            "2025-10-26T02:40+02:00",
            "2025-10-26T03:00+01:00",
            {},
            "2025-10-26 02:49 UTC+2 pick up p0, 02:23 UTC+1 drop",
        ),
    ],
)
def test_the_table_has_a_date_wherever_it_changes(tmp_path, leave, arrive, options, stops):
    answer = twoheads.solve(write(tmp_path, [(leave, arrive)]), **options)
    assert stops in render_answer(answer, "table")


def test_a_date_that_can_be_read_in_two_ways_is_not_shown(tmp_path, caplog):
    answer = twoheads.solve(write(tmp_path, [("03/04/2025 07:15", "09:00")]))
    assert answer.rides[0].departure_datetime is None
    assert people_in_csv(answer)["d0"]["departure_datetime"] == ""
    assert "--date-order" in caplog.text


def test_a_time_with_no_offset_takes_the_nearest_and_gets_a_notice(tmp_path, caplog):
    bare = [("2025-03-27 07:00", "2025-03-27 09:00"), ("2025-04-01 07:00", "2025-04-01 09:00")]
    answer = twoheads.solve(write(tmp_path, SPRING[:2] + bare))
    assert [str(ride.departure_datetime) for ride in answer.rides[2:]] == [
        "2025-03-27 07:00:00+01:00",
        "2025-04-01 07:00:00+02:00",
    ]
    assert "no UTC offset" in caplog.text
    assert "8 (the first is '2025-03-27 07:00', on line 6)" in caplog.text


def test_unix_time_is_in_utc_beside_other_offsets(tmp_path):
    first, second = drivers(write(tmp_path, [SPRING[1], ("1743398100", "1743403500")]))
    assert first[1:] == second[1:]


def test_an_offset_that_cannot_be_used_is_named(tmp_path, caplog):
    drivers(write(tmp_path, [("07:15", "09:00")]), start="07:00+02:00")
    assert "that of --from is not used" in caplog.text
    with pytest.raises(twoheads.InputError, match="is not a time"):
        drivers(write(tmp_path, [("2025-06-17T07:15+24:00", "09:00")]))


def test_a_case_across_a_change_of_the_clocks_keeps_its_released_identity(tmp_path):
    file = write(tmp_path, SPRING)
    made_up = {"column": ["id=", "role="], "drivers": "50%"}
    digests = [twoheads.load_case(file, **options).freeze().digest for options in ({}, made_up)]
    assert [digest[:12] for digest in digests] == ["4dcb6fc45a48", "4e0bac858c74"]
