"""Trips as cities and simulators publish them. The headers are theirs; the rows are made up."""

import datetime as dt
import inspect
from random import Random

import pytest
import typer.main

import twoheads
from tests.support import checker
from tests.support.cases import read_file
from twoheads.cli import app
from twoheads_core.case_entries import CaseEntry, find_cases
from twoheads_core.ridesharing.case_options import CASE_OPTIONS

FLAGS = {"drivers": "30%", "slack": 20}
FORMS = {
    "New York": (
        "VendorID,tpep_pickup_datetime,tpep_dropoff_datetime,passenger_count,pickup_longitude,"
        "pickup_latitude,dropoff_longitude,dropoff_latitude",
        "2,{t:%F %T},{t:%F} 09:00:00,{party},{lon},{lat},-73.9,40.8",
    ),
    "New York's fares": (
        "key,pickup_datetime,pickup_longitude,pickup_latitude,dropoff_longitude,dropoff_latitude,"
        "passenger_count",
        "k{n},{t:%F %T} UTC,{lon},{lat},-73.9,40.8,{party}",
    ),
    "Chicago": (
        "Trip ID,Taxi ID,Trip Start Timestamp,Trip End Timestamp,Pickup Centroid Latitude,"
        "Pickup Centroid Longitude,Dropoff Centroid Latitude,Dropoff Centroid Longitude",
        "t{n},7,{t:%m/%d/%Y %I:%M:%S %p},{t:%m/%d/%Y} 09:00:00 AM,{lat},{lon},40.8,-73.9",
    ),
    "HIVE": (
        "request_id,o_lat,o_lon,d_lat,d_lon,departure_time,cancel_time,passengers",
        "{n},{lat},{lon},40.8,-73.9,{seconds},90000,{party}",
    ),
    "MATSim": (
        "person;trip_id;dep_time;start_x;start_y;end_x;end_y",
        "1;1_{n};{t:%T};{lon};{lat};-73.9;40.8",
    ),
    "bicycles": (
        "starttime,start station latitude,start station longitude,end station latitude,"
        "end station longitude,usertype",
        "{t:%F %T},{lat},{lon},40.8,-73.9,Subscriber",
    ),
}


def lines(form, count=20):
    header, row = FORMS[form]
    rows = [
        row.format(
            n=n,
            t=dt.datetime(2016, 3, 4, 7, n),
            seconds=25_200 + 60 * n,
            lat=40.7 + n / 1000,
            lon=-74.0,
            party=1 + n % 2,
        )
        for n in range(count)
    ]
    return [header, *rows]


@pytest.fixture
def read(tmp_path):
    return lambda rows, **options: read_file(tmp_path / "r.csv", "\n".join(rows), **options)


@pytest.mark.parametrize("form", FORMS)
def test_published_files_load_in_any_order_of_rows(read, form):
    header, *rows = lines(form)
    trips = read([header, *rows], **FLAGS)
    assert (len(trips.drivers), len(trips.passengers)) == (6, 14)
    for person in trips.people:
        n = round(person.earliest_departure - 420)
        assert person[2:7] == (40.7 + n / 1000, -74.0, 40.8, -73.9, 420 + n)
        direct_minutes = checker.direct(person) * 60 / 50
        assert person.latest_arrival == pytest.approx(420 + n + direct_minutes + 20)
        party = 1 + n % 2 if "passenger" in header else 1
        assert person.seats == (3 if person.role == "driver" else party)
    Random(0).shuffle(rows)
    assert read([header, *rows], **FLAGS) == trips


def test_a_window_does_not_change_who_drives(read):
    whole = read(lines("HIVE"), **FLAGS)
    assert set(read(lines("HIVE"), start="07:10", **FLAGS).people) < set(whole.people)


def test_identical_rows_are_different_people(read):
    header, row = lines("New York", 1)
    assert len({person.id for person in read([header, row, row, row], **FLAGS).people}) == 3


def test_chicago_has_the_month_first_and_others_must_say(read):
    header, first, second = lines("Chicago", 2)
    rows = [first, second.replace("03/04", "03/05")]
    assert max(p.earliest_departure for p in read([header, *rows], **FLAGS).people) == 1440 + 421
    other = [header.replace("Trip Start Timestamp", "departure"), *rows]
    with pytest.raises(twoheads.InputError, match="--date-order"):
        read(other, **FLAGS)
    by_day = read(other, date_order="dmy", **FLAGS)
    assert max(person.earliest_departure for person in by_day.people) == 30 * 1440 + 421


def test_what_is_missing_comes_with_its_flags(read):
    header, *rows = lines("HIVE")
    odd = [header.replace("o_lat", "Y1"), *rows]
    with pytest.raises(twoheads.InputError) as caught:
        read(odd)
    for words in "--drivers 30%", "--slack 20", "--column origin_lat=", "'Y1'":
        assert words in str(caught.value)
    for column in "origin_lat=y1", ["origin_lat=Y1"], {"origin_lat": "Y1"}:
        assert read(odd, column=column, **FLAGS) == read([header, *rows], **FLAGS)


def test_bad_rows_are_refused_or_else_counted_by_cause(read, caplog):
    good = lines("HIVE")
    bad = ["a,0,0,40.8,-73.9,1,1,1", "b,,,40.8,-73.9,1,1,1", "c,,,40.8,-73.9,1,1,1"]
    with pytest.raises(twoheads.InputError, match=r"(?s)line 22.*--skip-bad-rows"):
        read(good + bad, **FLAGS)
    assert read(good + bad, skip_bad_rows=True, **FLAGS) == read(good, **FLAGS)
    assert "skipped 3 of 23 rows" in caplog.text
    assert "2: o_lat is empty (first on line 23)\n  1: o_lat 0, 0 is no place" in caplog.text


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"drivers": 30}, "written as in 30% or 0.3"),
        ({"drivers": "nan"}, "drivers must be"),
        ({"slack": -1}, "slack must be"),
        ({"column": "o_lat"}, "as in origin_lat=o_lat"),
        ({"column": "origin_lt=o_lat"}, "did you mean 'origin_lat'"),
        ({"column": "seats=pasengers"}, "did you mean 'passengers'"),
        ({"encoding": "rot13"}, "must name a text encoding"),
        ({"slak": 1}, "did you mean 'slack'"),
    ],
)
def test_bad_options(read, options, message):
    with pytest.raises(twoheads.InputError, match=message):
        read(lines("HIVE"), **FLAGS | options)


def test_a_flag_a_key_and_an_argument_give_one_case(lab):
    header, *rows = lines("HIVE")
    file = lab.write("r.csv", "\n".join([header.replace("o_lat", "Y1"), *rows, "bad"]))
    options = FLAGS | {"column": {"origin_lat": "Y1"}, "skip_bad_rows": True, "encoding": "cp1251"}
    case = twoheads.load_case(lab.folder / file, **options)
    (found,) = find_cases(CaseEntry.model_validate({"file": file, **options}), lab.folder, {})
    assert found.load().freeze() == case.freeze()
    flags = "--drivers 30% --slack 20 --column origin_lat=Y1 --skip-bad-rows --encoding cp1251"
    answer = lab.json("solve", file, *flags.split(), "--bids-per-driver", 20)
    assert answer["savings"] == twoheads.solve(case).savings > 0


@pytest.mark.parametrize("option", CASE_OPTIONS.values(), ids=CASE_OPTIONS)
def test_every_option_is_in_the_help(option):
    for function in twoheads.solve, twoheads.load_case:
        assert option.name in inspect.signature(function).parameters
        assert f"\n    {option.name}: " in function.__doc__
    command = typer.main.get_command(app).commands["solve"]
    assert [option.help] == [flag.help for flag in command.params if option.flag in flag.opts]
