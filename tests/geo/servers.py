"""Map servers on loopback: a scripted one, and the real OSRM on a map of five roads."""

import json
import os
import subprocess
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from socket import socket
from types import SimpleNamespace
from urllib.parse import parse_qsl, urlsplit

import pytest

OSRM_FOLDER = Path(os.environ.get("BULKPLAN_TEST_OSRM") or Path(__file__).parents[2] / ".osrm")


@contextmanager
def scripted_server(answer):
    """`answer(request)` gives JSON, or a status and a text. The server's `asked` lists the requests."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            url = urlsplit(self.path)
            request = SimpleNamespace(
                path=url.path, query=dict(parse_qsl(url.query)), headers=self.headers, at=time.monotonic()
            )
            mock.asked.append(request)
            reply = mock.answer(request)
            status, text = reply if isinstance(reply, tuple) else (200, json.dumps(reply))
            if status:  # else hang up
                self.send_response(status)
                self.send_header("Location", f"{mock.url}/moved")
                self.end_headers()
                self.wfile.write(text.encode())

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        mock = SimpleNamespace(url=f"http://127.0.0.1:{server.server_port}", answer=answer, asked=[])
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield mock
        finally:
            server.shutdown()


def table_answer(request):
    """As OSRM would for a road along a parallel: 100 km a degree eastward, 110 westward, at 100 km/h."""
    lons = [float(point.split(",")[0]) for point in request.path.rsplit("/", 1)[1].split(";")]
    origins, destinations = (
        [lons[int(index)] for index in request.query[end].split(";")] for end in ("sources", "destinations")
    )
    metres = [[max(100_000 * (b - a), 110_000 * (a - b)) for b in destinations] for a in origins]
    return {
        "code": "Ok",
        "distances": metres,
        "durations": [[length * 0.036 for length in row] for row in metres],
        "sources": [{"distance": 5.0}] * len(origins),
    }


# A ring of about 11 by 7 km whose east side is one-way northward, and an island with a road of its own.
NODES = {
    "south-west": (52.0, 5.0),
    "south-east": (52.0, 5.1),
    "north-east": (52.1, 5.1),
    "north-west": (52.1, 5.0),
    "island": (52.3, 5.0),
    "island-end": (52.3, 5.01),
}
ROADS = [(1, 2, "no"), (2, 3, "yes"), (3, 4, "no"), (4, 1, "no"), (5, 6, "no")]


def _map_xml():
    nodes = [f'<node id="{n}" lat="{lat}" lon="{lon}"/>' for n, (lat, lon) in enumerate(NODES.values(), 1)]
    ways = [
        f'<way id="{n}"><nd ref="{a}"/><nd ref="{b}"/>'
        f'<tag k="highway" v="trunk"/><tag k="maxspeed" v="120"/><tag k="oneway" v="{one_way}"/></way>'
        for n, (a, b, one_way) in enumerate(ROADS, 1)
    ]
    return f'<?xml version="1.0"?><osm version="0.6">{"".join(nodes + ways)}</osm>'


@contextmanager
def real_osrm(folder):
    """Yields its address. It takes three points at a time, so that even a small week needs blocks."""
    profile = next(OSRM_FOLDER.glob("**/site-packages/osrm/share/profiles/car.lua"), None)
    if profile is None:
        pytest.skip("These tests need the real OSRM: run .ci/install-osrm.")
    programs = profile.parents[2] / "bin"
    (folder / "map.osm").write_text(_map_xml(), encoding="utf-8")
    for program, *arguments in (
        ("osrm-extract", "-p", profile, "--small-component-size", "1", "map.osm"),
        ("osrm-contract", "map.osrm"),
    ):
        subprocess.run([programs / program, *arguments], cwd=folder, check=True, capture_output=True)
    with socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    options = ["-i", "127.0.0.1", "-p", str(port), "-t", "1", "--max-table-size", "3", "map.osrm"]
    log = folder / "osrm.log"
    with log.open("wb") as output:
        process = subprocess.Popen(
            [programs / "osrm-routed", *options], cwd=folder, stdout=output, stderr=output
        )
    try:
        deadline = time.monotonic() + 60
        while b"waiting for requests" not in log.read_bytes():
            assert process.poll() is None and time.monotonic() < deadline, log.read_text(encoding="utf-8")
            time.sleep(0.05)
        yield f"http://127.0.0.1:{port}"
    finally:
        process.kill()
        process.wait()
