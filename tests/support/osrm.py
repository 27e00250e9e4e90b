"""A made-up map, a real osrm-routed for it, and a proxy that counts and spoils requests."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import pairwise, product
from random import Random
from urllib.error import HTTPError
from urllib.parse import parse_qs, urlsplit
from urllib.request import ProxyHandler, build_opener

from twoheads_core.deadline import Deadline
from twoheads_core.ridesharing.roads.private_server import serve

SIDE = 22
"""Junctions along a side. OSRM treats a network of under 1,000 segments as a scrap."""
STEP = 0.003
TOWN = (48.0, 11.0)
ISLAND = (48.0, 11.1)
_OPENER = build_opener(ProxyHandler({}))


def write_map(path):
    """A town of slow streets, fast roads and one-way lanes, and an island with no bridge."""
    rng = Random(1)
    nodes = []
    ways = []
    for lat, lon in TOWN, ISLAND:
        numbers = {}
        for row, column in product(range(SIDE), repeat=2):
            numbers[row, column] = len(nodes) + 1
            place = f'lat="{lat + row * STEP:.6f}" lon="{lon + column * STEP:.6f}"'
            nodes.append(f'<node id="{len(nodes) + 1}" version="1" {place}/>')
        for n in range(SIDE):
            for line in [(n, k) for k in range(SIDE)], [(k, n) for k in range(SIDE)]:
                kind = rng.choice(["primary", "residential", "residential", "living_street"])
                oneway = rng.choice(["no", "yes", "-1"]) if 0 < n < SIDE - 1 else "no"
                members = "".join(f'<nd ref="{numbers[junction]}"/>' for junction in line)
                tags = f'<tag k="highway" v="{kind}"/><tag k="oneway" v="{oneway}"/>'
                ways.append(f'<way id="{len(ways) + 1}" version="1">{members}{tags}</way>')
    path.write_text("\n".join(['<osm version="0.6">', *nodes, *ways, "</osm>"]))
    return path


def place_in(area, rng, part=(0, 1)):
    return tuple(round(edge + rng.uniform(*part) * (SIDE - 1) * STEP, 5) for edge in area)


@contextmanager
def osrm_routed(map_file):
    """With OSRM's default limits."""
    with serve(map_file, Deadline(), lambda _: None) as url:
        yield url


def _ask(url, service, places, query):
    coordinates = ";".join(f"{lon},{lat}" for lat, lon in places)
    with _OPENER.open(f"{url}/{service}/v1/driving/{coordinates}?{query}") as response:
        return json.load(response)


def routed_legs(url):
    """For the checker: the legs of the server's own route through some places."""

    def legs(places):
        (route,) = _ask(url, "route", places, "continue_straight=false&overview=false")["routes"]
        return [(leg["distance"] / 1000, leg["duration"] / 60) for leg in route["legs"]]

    return legs


def table_legs(url, everywhere):
    """For the checker: legs from the server's whole matrix of these places."""
    table = _ask(url, "table", everywhere, "annotations=duration,distance")
    index = {place: n for n, place in enumerate(everywhere)}

    def legs(places):
        return [
            (max(0, table["distances"][a][b]) / 1000, table["durations"][a][b] / 60)
            for a, b in pairwise(index[place] for place in places)
        ]

    return legs


@contextmanager
def proxy(url, spoil=lambda number, cells: None):
    """Its URL and each request's cells.

    `spoil` may give a status, a body and perhaps headers; or "hang up".
    """
    asked = []
    lock = threading.Lock()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            query = parse_qs(urlsplit(self.path).query)
            sources, targets = (query.get(key, [""])[0] for key in ("sources", "destinations"))
            cells = (sources.count(";") + 1) * (targets.count(";") + 1)
            with lock:
                asked.append(cells)
                reply = spoil(len(asked), cells)
            if reply == "hang up":
                return
            status, body, *headers = reply or self.forward()
            self.send_response(status)
            for header in headers:
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(body)

        def forward(self):
            try:
                response = _OPENER.open(url + self.path)
            except HTTPError as error:
                response = error
            with response:
                return response.status, response.read()

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}", asked
        finally:
            server.shutdown()
