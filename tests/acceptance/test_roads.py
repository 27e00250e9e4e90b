"""Rides by road, judged by a real osrm-routed."""

import shutil
import sys
import threading
import time
from email.utils import formatdate
from random import Random
from subprocess import PIPE

import psutil
import pytest

import twoheads
from tests.support import checker, osrm
from tests.support.by_hand import drain
from tests.support.cases import bids_of, write_requests
from tests.support.places import ROOT
from tests.support.servers import wait_for
from twoheads_core.deadline import Deadline
from twoheads_core.ridesharing.bidding.auction import make_case
from twoheads_core.ridesharing.readers.sources import Source
from twoheads_core.ridesharing.roads import client, pace, programs
from twoheads_core.ridesharing.trips import BidOptions, Request
from twoheads_dashboards.ridesharing.map import write_map
from twoheads_store.schema import open_store

# OSRM rounds each leg to 0.1 m, and not alike in a table and in a route.
ROUNDING = 2e-3


@pytest.fixture(scope="module", autouse=True)
def cache(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cache")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(folder))
        yield folder / "twoheads" / "roads"


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    return osrm.write_map(tmp_path_factory.mktemp("map") / "town.osm")


@pytest.fixture(scope="module")
def url(town):
    with osrm.osrm_routed(town) as address:
        yield address


def commutes(seed, drivers, passengers, minutes=15, area=osrm.TOWN):
    rng = Random(seed)
    people = []
    for n in range(drivers + passengers):
        role = "driver" if n < drivers else "passenger"
        start = 420 + rng.randint(0, minutes)
        places = *osrm.place_in(area, rng, (0, 0.4)), *osrm.place_in(area, rng, (0.5, 1))
        limits = (3 if role == "driver" else 1), rng.choice([0.3, 0.6, 1.0]), 0
        times = start, start + rng.randint(20, 50)
        people.append(Request(f"{role[0]}{n}", role, *places, *times, *limits))
    return people


@pytest.fixture
def requests(tmp_path):
    return lambda people: write_requests(tmp_path / "requests.csv", people)


@pytest.mark.parametrize("seed", range(4))
def test_bids_equal_brute_force_over_the_road_matrix(url, requests, seed):
    people = commutes(seed, 3, 7)
    legs = osrm.table_legs(url, [*map(checker.origin, people), *map(checker.destination, people)])
    expected = checker.all_bids(people, {}, legs=legs)
    found = bids_of(twoheads.load_case(requests(people), roads=url, bids_per_driver=0))
    assert expected
    assert found == {
        key: (pytest.approx(saving, abs=1e-6), True) for key, (saving, _) in expected.items()
    }


def test_every_ride_can_be_driven_and_straight_ones_cannot(town, url, requests):
    people = commutes(0, 25, 50, minutes=240)
    answer = twoheads.solve(requests(people), roads=town)
    assert len(answer.rides) > 10
    assert answer.travel_times == "roads"
    legs = osrm.routed_legs(url)
    assert checker.broken_rules(answer.as_dict(), people, {}, legs, ROUNDING) == set()
    estimated = twoheads.solve(requests(people)).as_dict()
    assert estimated["travel_times"] == "straight-line estimates"
    assert "passenger late" in checker.broken_rules(estimated, people, {}, legs, ROUNDING)


@pytest.mark.slow
def test_every_ride_in_andorra_can_be_driven(data, lab):
    file = data / "roads/andorra_requests.csv"
    answer = lab.json("solve", file, "--roads", data / "roads/andorra.osm.pbf")
    assert lab.processes() == []
    assert answer["optimal"]
    assert len(answer["rides"]) > 50
    with osrm.osrm_routed(data / "roads/andorra.osm.pbf") as url:
        people = Source(file).read().people
        assert checker.broken_rules(answer, people, {}, osrm.routed_legs(url), ROUNDING) == set()


def test_slack_is_counted_from_the_trip_by_road(url, requests):
    file = requests(commutes(1, 2, 3))
    trips = Source(file, roads=url, slack=7, column="latest_arrival=").read()
    for person in trips.people:
        ((_, minutes),) = osrm.routed_legs(url)(
            [checker.origin(person), checker.destination(person)]
        )
        assert person.latest_arrival == pytest.approx(person.earliest_departure + minutes + 7)


def test_a_day_asks_for_a_small_part_of_its_pairs_in_tables_of_the_default_size(url, requests):
    people = commutes(2, 120, 280, minutes=900)
    with osrm.proxy(url) as (address, asked):
        twoheads.load_case(requests(people), roads=address)
    assert max(asked) <= 100 * 100
    assert sum(asked) < (2 * len(people)) ** 2 / 5


TOO_BIG = 400, b'{"code": "TooBig", "message": "Too many table coordinates"}'


@pytest.mark.parametrize(
    "spoil",
    [
        lambda number, _: {1: (503, b"busy"), 3: (429, b""), 5: "hang up"}.get(number),
        lambda number, _: (200, b'{"code": "Ok", "dura') if number == 2 else None,
        lambda _, cells: TOO_BIG if cells > 25 else None,
    ],
    ids=["passing troubles", "cut short", "small tables"],
)
def test_a_difficult_server_gives_the_same_bids(url, requests, spoil):
    file = requests(commutes(3, 4, 8))
    with osrm.proxy(url, spoil) as (address, _):
        case = twoheads.load_case(file, roads=f"{address}/route/v1/driving/")
    assert case.freeze() == twoheads.load_case(file, roads=url).freeze()


@pytest.mark.parametrize(
    ("reply", "message", "tries"),
    [
        ((503, b""), "does not answer: HTTP 503", 3),
        ((404, b"<html>"), "does not answer as an OSRM server does", 1),
        ((400, b'{"code": "InvalidQuery", "message": "no"}'), "refused: InvalidQuery: no", 1),
        ((200, b'{"code": "Ok", "durations": [[1]]}'), "gave no table", 1),
    ],
)
def test_a_broken_server_is_named_without_its_password(
    requests, monkeypatch, reply, message, tries
):
    monkeypatch.setattr(client, "RETRY_SECONDS", (0.001, 0.001))
    with osrm.proxy("", lambda *_: reply) as (address, asked):
        roads = address.replace("//", "//me:secret@") + "?key=secret"
        with pytest.raises(twoheads.ServiceError, match=message) as caught:
            twoheads.load_case(requests(commutes(0, 1, 1)), roads=roads)
    assert address in str(caught.value)
    assert "secret" not in str(caught.value)
    assert len(asked) == tries


def too_many(retry_after=None):
    return (429, b"") if retry_after is None else (429, b"", ("Retry-After", retry_after))


def one_request_every(seconds):
    """A strict limit, which counts the requests that it refuses too."""
    last = 0

    def spoil(*_):
        nonlocal last
        gap = time.monotonic() - last
        last += gap
        return too_many() if gap < seconds else None

    return spoil


@pytest.fixture
def quick_pace(monkeypatch):
    monkeypatch.setattr(pace, "GAP_SECONDS", (0, 0.002, 0.006, 0.021))
    monkeypatch.setattr(client, "RETRY_SECONDS", ())  # so that 429 cannot lean on those tries


@pytest.mark.parametrize(
    "spoil",
    [
        one_request_every(0.02),
        one_request_every(0.05),
        lambda number, _: too_many("0") if number % 3 else None,
        lambda number, _: too_many("soon") if number <= 8 else None,
    ],
    ids=["as the public servers", "stricter", "two in three", "a spell"],
)
def test_a_server_that_limits_requests_gives_the_same_bids(
    url, requests, quick_pace, caplog, spoil
):
    file = requests(commutes(3, 20, 50, minutes=240))
    with osrm.proxy(url, spoil) as (address, _):
        case = twoheads.load_case(file, roads=address)
    assert case.freeze() == twoheads.load_case(file, roads=url).freeze()
    assert caplog.text.count("limits requests (HTTP 429)") == 1


@pytest.mark.parametrize(
    "retry_after", [lambda: "1", lambda: formatdate(time.time() + 2, usegmt=True)]
)
def test_no_request_is_sent_before_the_server_allows_it(url, requests, retry_after):
    times = []

    def spoil(number, _):
        times.append(time.monotonic())
        return too_many(retry_after()) if number == 1 else None

    with osrm.proxy(url, spoil) as (address, _):
        twoheads.load_case(requests(commutes(0, 1, 1)), roads=address)
    assert times[1] - times[0] >= 1


def test_a_wait_beyond_the_time_limit_is_not_begun(url, requests):
    file = requests(commutes(0, 3, 7))
    with osrm.proxy(url, lambda *_: too_many("3600")) as (address, asked):
        with pytest.raises(twoheads.ServiceError, match=r"3,[56]\d\d\.\d s; give a longer --time"):
            twoheads.solve(file, roads=address)
        assert len(asked) == 1


def test_legs_that_a_limit_holds_back_are_left_out_of_an_answer_but_never_of_a_case(url, requests):
    file = requests(commutes(0, 3, 7))

    def only_direct_trips(number, _):
        return too_many("3600") if number > 1 else None

    with osrm.proxy(url, only_direct_trips) as (address, _):
        answer = twoheads.solve(file, roads=address)
    assert {person.reason for person in answer.left_out} == {"not_examined"}
    assert not answer.optimal
    with (
        osrm.proxy(url, only_direct_trips) as (address, _),
        pytest.raises(twoheads.ServiceError, match="would answer none for over 300 s"),
    ):
        twoheads.load_case(file, roads=address)


def test_ctrl_c_ends_the_wait_for_a_turn(url, requests):
    deadline = Deadline()

    def spoil(*_):
        threading.Timer(0.2, deadline.stop.set).start()
        return too_many("200")

    with osrm.proxy(url, spoil) as (address, asked), pytest.raises(KeyboardInterrupt):
        Source(requests(commutes(0, 1, 1)), roads=address).read(deadline)
    assert len(asked) == 1


def test_a_map_keeps_the_routes_that_came_in_time(url, requests, tmp_path, caplog):
    allowed = [10**6]

    def spoil(number, _):
        return too_many("3600") if number > allowed[0] else None

    with osrm.proxy(url, spoil) as (address, asked):
        answer = twoheads.solve(requests(commutes(0, 25, 50, minutes=240)), roads=address)
        allowed[0] = len(asked) + 2
        write_map(answer, tmp_path / "map.html", Deadline().within(60))
    assert f"the map draws {len(answer.rides) - 2} rides straight" in caplog.text
    assert "some lines are drawn straight" in (tmp_path / "map.html").read_text()


def test_points_off_the_roads_are_named_with_their_lines(url, requests, caplog):
    people = commutes(4, 3, 5)
    people[3] = people[3]._replace(origin_lat=52.0)
    people[5] = people[5]._replace(dest_lon=osrm.ISLAND[1] + 0.01)
    with pytest.raises(twoheads.InputError) as caught:
        twoheads.load_case(requests(people), roads=url)
    far, unreachable, _ = str(caught.value).split("\n")
    assert "line 5: 'p3' has an origin far from any road: the map's nearest is 437" in far
    assert "line 7: 'p5' has a destination that cannot be reached" in unreachable
    case = twoheads.load_case(requests(people), roads=url, skip_bad_rows=True)
    assert case.passengers == ("p4", "p6", "p7")
    assert "skipped 2 of 8 rows" in caplog.text


def test_a_passenger_whom_no_driver_can_reach_is_named(url, requests, caplog):
    driver = commutes(0, 1, 0)[0]._replace(max_detour=9, latest_arrival=900)
    (islander,) = commutes(0, 0, 1, area=osrm.ISLAND)
    assert not twoheads.solve(requests([driver, islander]), roads=url).rides
    assert "cannot be reached by road from any driver near them: 'p0' (line 3)" in caplog.text


@pytest.mark.parametrize("role", ["driver", "passenger"])
def test_a_file_of_one_role_has_no_rides(url, requests, role):
    people = [person._replace(role=role) for person in commutes(0, 2, 2)]
    assert len(twoheads.solve(requests(people), roads=url).left_out) == 4


def test_drivers_whose_legs_came_too_late_are_not_examined(url, requests):
    file = requests(commutes(0, 3, 7))
    case = make_case("c", Source(file, roads=url).read(Deadline(0)), BidOptions())
    answer = twoheads.solve(case)
    assert {person.reason for person in answer.left_out} == {"not_examined"}
    assert answer.bound >= twoheads.solve(file, roads=url).savings > 0


def test_a_map_is_prepared_once_whatever_its_name(town, url, requests, cache, tmp_path):
    before = {path: path.stat().st_mtime_ns for path in cache.rglob("*")}
    progress = []
    copy = shutil.copy(town, tmp_path / "another name.osm")
    twoheads.solve(requests(commutes(0, 2, 3)), roads=copy, on_progress=progress.append)
    assert {path: path.stat().st_mtime_ns for path in cache.rglob("*")} == before
    assert any(line.startswith("roads: ") for line in progress)


def test_the_private_server_is_on_loopback_and_ends_with_a_killed_owner(town, url):
    script = (
        "import pathlib, sys; from tests.support.osrm import osrm_routed\n"
        f"with osrm_routed(pathlib.Path({str(town)!r})): print(flush=True); sys.stdin.read()"
    )
    with psutil.Popen([sys.executable, "-c", script], stdin=PIPE, stdout=PIPE, cwd=ROOT) as owner:
        owner.stdout.readline()
        (server,) = owner.children()
        assert [each.laddr.ip for each in server.net_connections()] == ["127.0.0.1"]
        owner.kill()
    wait_for(lambda: not server.is_running() or server.status() == psutil.STATUS_ZOMBIE)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"roads": "localhost:5000"}, "no such map. roads is a file .* or a URL"),
        ({"roads": "ftp://localhost"}, "not a valid URL"),
        ({"roads": "junk.osm.pbf"}, "junk.osm.pbf: osrm-extract could not prepare it"),
        ({"roads": "junk.osm.pbf", "speed": 30}, "speed cannot be set for roads"),
    ],
)
def test_bad_roads(requests, tmp_path, monkeypatch, cache, options, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "junk.osm.pbf").write_text("no map")
    with pytest.raises(twoheads.InputError, match=message):
        twoheads.load_case(requests(commutes(0, 1, 1)), **options)
    assert not list(cache.glob("*.partial"))


def test_a_users_own_osrm_module_does_not_hide_the_programs(monkeypatch, tmp_path):
    packaged = programs.find_programs()
    (tmp_path / "osrm.py").touch()
    monkeypatch.syspath_prepend(tmp_path)
    assert programs.find_programs() == packaged


def test_the_programs_are_sought_on_the_path_and_else_the_extra_is_named(monkeypatch, tmp_path):
    packaged = programs.find_programs()
    monkeypatch.setattr("sys.path", [])
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(twoheads.InputError, match=r"\.\[roads\]"):
        programs.find_programs()
    (tmp_path / "osrm-routed").symlink_to(packaged.folder / "osrm-routed")
    assert programs.find_programs().car_profile.samefile(packaged.car_profile)


@pytest.mark.slow
def test_a_campaign_freezes_its_bids_so_that_workers_need_no_map(town, lab):
    file = write_requests(lab.folder / "requests.csv", commutes(0, 5, 9))
    shutil.copy(town, lab.folder)
    expected = twoheads.solve(twoheads.load_case(file, roads=town)).savings
    entry = {"file": file.name, "roads": town.name}
    lab.cli("submit", lab.campaign(cases=[entry], algorithms=["exact"], seeds=1))
    (lab.folder / town.name).unlink()
    with open_store(str(lab.db)) as store:
        drain(store)
    assert [row["savings"] for row in lab.rows()] == [expected]
