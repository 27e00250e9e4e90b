"""The answer of `solve` as CSV, and as a map in a real browser."""

import csv
import io
from dataclasses import replace

import pytest

import twoheads
from tests.support import osrm
from tests.support.cases import write_requests
from twoheads_core.ridesharing.trips import Request
from twoheads_dashboards.ridesharing.map import write_map
from twoheads_dashboards.ridesharing.rides import headline, render_answer


@pytest.fixture
def answer(tmp_path):
    names = [("=1+1", "driver"), ("<b>x</script>", "passenger"), ("007", "passenger")]
    rows = [f"{name},{role},52,4,52.1,4.1,07:00,08:00" for name, role in names]
    header = "id,role,origin_lat,origin_lon,dest_lat,dest_lon,earliest_departure,latest_arrival"
    late = "7,passenger,52,4,52.1,4.1,17:00,18:00"
    (tmp_path / "town.csv").write_text("\n".join([header, *rows, late]))
    return twoheads.solve(tmp_path / "town.csv")


@pytest.fixture
def show(page, tmp_path):
    def show(answer):
        write_map(answer, tmp_path / "map.html")
        page.goto((tmp_path / "map.html").as_uri())
        page.wait_for_function("!isRedrawDue")

    return show


def test_the_answer_as_csv_has_a_row_a_person(answer):
    rows = list(csv.DictReader(io.StringIO(render_answer(answer, "csv"))))
    assert [(row["id"], row["driver"]) for row in rows] == [
        ("'=1+1", "'=1+1"),
        ("007", "'=1+1"),
        ("<b>x</script>", "'=1+1"),
        ("7", ""),
    ]
    assert sum(float(row["pays"]) for row in rows[:3]) == pytest.approx(float(rows[0]["ride_km"]))
    assert (rows[1]["departure"], rows[1]["arrival"]) == ("07:00", "07:20")
    assert rows[3]["reason"] == "no_fit"
    assert "straight-line estimates" in headline(answer)


def test_a_chosen_ride_shows_its_stops_and_savings_with_ids_as_text(answer, show, page):
    page.set_viewport_size({"width": 390, "height": 720})
    show(answer)
    page.locator("canvas").click()
    assert page.text_content("#title") == "=1+1 with 007, <b>x</script>"
    assert page.text_content("#summary") == "17.0 km in 20 minutes, saving 33.94"
    stops = page.locator("#stops li").all_text_contents()
    assert (stops[1], stops[-1]) == ("207:00Pick up 007", "607:20=1+1 arrives")
    assert page.locator("#costs td").all_text_contents()[:4] == ["=1+1", "16.97", "5.66", "11.31"]
    assert page.locator("b").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    page.click("#back")
    page.click("#unmatched")
    assert "7, passenger17:00 · Unmatched, because no driver fits" in page.text_content("#list")


def test_the_map_shows_dates_and_filters_by_the_hour_of_each_own_clock(tmp_path, show, page):
    times = {
        "winter": ("2025-01-06T07:15+01:00", "2025-01-06T09:00+01:00"),
        "summer": ("2025-06-17T23:50+02:00", "2025-06-18T01:00+02:00"),
    }
    people = [
        Request(f"{season} {role}", role, 52, 4, 52.1, 4.1, *window, 1, 0.5, 0)
        for season, window in times.items()
        for role in ("driver", "passenger")
    ]
    never = "2025-06-19T17:00+02:00", "9999-12-31T23:59:59+02:00"
    people.append(Request("alone", "driver", 52, 4, 52.1, 4.1, *never, 1, 0.5, 0))
    show(twoheads.solve(write_requests(tmp_path / "r.csv", people)))
    hours = page.locator("#hour option").all_text_contents()
    assert hours == ["Any time", "2025-01-06 07:00", "2025-06-17 23:00", "2025-06-19 17:00"]
    page.select_option("#hour", label="2025-06-17 23:00")
    page.locator("#list button").click()
    stops = page.locator("#stops time").all_text_contents()
    assert stops == ["2025-06-17 23:50", "23:50", "2025-06-18 00:10", "00:10"]
    page.click("#back")
    page.fill("#search", "alone")
    page.locator("#list button").click()
    assert page.locator("#stops time").all_text_contents()[0] == "2025-06-19 17:00"


def test_a_few_rides_differ_in_colour_whoever_leaves_between_them(answer, show, page):
    (ride,) = answer.rides
    late_ride = replace(ride, departure=1_100, arrival=1_120)
    show(replace(answer, rides=(ride, late_ride), left_out=answer.left_out * 7))
    assert page.evaluate("rides[0].colour !== rides[1].colour")


def test_long_ids_are_short_in_a_ride_and_whole_beside_their_costs(tmp_path, show, page):
    trip = 52, 4, 52.1, 4.1, 420, 500, 1, 0.5, 0
    people = [Request("d" * 40, "driver", *trip), Request("p" * 39 + "1", "passenger", *trip)]
    show(twoheads.solve(write_requests(tmp_path / "r.csv", people)))
    page.fill("#search", "p" * 39)
    page.click("#list button")
    assert page.text_content("#title") == "dddddddd…dddd with pppppppp…ppp1"
    assert "d" * 40 in page.text_content("#costs")


def test_thousands_of_rides_become_circles_that_count_them_all(answer, show, page):
    driver = answer.trips.drivers[0]
    drivers = tuple(
        driver._replace(id=f"d{n}", origin_lat=52 + n % 50 / 50, origin_lon=4 + n // 50 / 40)
        for n in range(2_000)
    )
    rides = tuple(replace(answer.rides[0], driver=driver.id) for driver in drivers)
    show(replace(answer, rides=rides, trips=replace(answer.trips, drivers=drivers)))
    sizes = page.evaluate("drawn.clusters.map((cluster) => cluster.trips.length)")
    assert sum(sizes) == 2_000
    assert len(sizes) < 200
    overview = page.evaluate("view.scale")
    page.locator("#list button").first.click()
    assert page.evaluate("view.scale") > 2 * overview
    assert page.evaluate("chosen.places.every(isInView)")


@pytest.mark.slow
def test_with_roads_the_real_route_is_drawn_and_credited(tmp_path, monkeypatch, show, page):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    trip = 48.001, 11.0, 48.05, 11.051, 420, 500, 1, 0.5, 0
    people = [Request("d", "driver", *trip), Request("p", "passenger", *trip)]
    file = write_requests(tmp_path / "r.csv", people)
    answer = twoheads.solve(file, roads=osrm.write_map(tmp_path / "town.osm"))
    show(answer)
    length = """rides[0].line.slice(1).reduce((km, [x, y], n) =>
        km + Math.hypot(x - rides[0].line[n][0], y - rides[0].line[n][1]), 0)"""
    assert page.evaluate(length) == pytest.approx(answer.rides[0].km, rel=0.01)
    assert "© OpenStreetMap contributors" in page.inner_text("#credit")
