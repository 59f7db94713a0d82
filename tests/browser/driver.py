"""A real server and a real Chromium, for the browser tests, the page benchmark and the screenshots."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from engine.files import week_to_zip
from engine.store import RunStore

PATIENCE_MS = 240_000
SOFTWARE_WEBGL = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-gpu-compositing"]
NO_OTHER_HOSTS = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
SETTLED = """() => document.querySelector('[data-testid=stApp]')?.dataset.testScriptState === 'notRunning'
    && document.querySelector('h1, [data-testid=stException]')
    && !document.querySelector('[data-stale=true], [data-testid*=Skeleton]')"""

BAR_MIDDLE = """([name, index]) => {
    const chart = document.querySelector('.st-key-board .js-plotly-plot');
    const box = chart.getBoundingClientRect();
    const bars = chart.data.find(trace => trace.name === name);
    const at = typeof index === 'string' ? bars.customdata.indexOf(index)
        : (index + bars.x.length) % bars.x.length;
    const across = chart._fullLayout[bars.xaxis ? 'xaxis2' : 'xaxis'], down = chart._fullLayout.yaxis;
    return [box.left + across._offset + across.l2p(bars.base[at] + bars.x[at] / 2),
            box.top + down._offset + down.l2p(bars.y[at])];
}"""

expect.set_options(timeout=PATIENCE_MS)


@dataclass(frozen=True)
class Server:
    url: str
    home: Path


@contextmanager
def serving(home):
    """The dashboard as `bulkplan` starts it, from an empty folder, keeping its work in `home`."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    home.mkdir(parents=True, exist_ok=True)
    log = home / "server.log"
    command = [sys.executable, "-c", f"from dashboard.launch import launch; launch({port}, False)"]
    with log.open("wb") as output:
        environment = os.environ | {"BULKPLAN_HOME": str(home)}
        process = subprocess.Popen(command, cwd=home, env=environment, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + 120
        while b"bulkplan is at" not in log.read_bytes():
            assert process.poll() is None and time.monotonic() < deadline, log.read_text(encoding="utf-8")
            time.sleep(0.1)
        yield Server(f"http://127.0.0.1:{port}", home)
    finally:
        process.terminate()
        with suppress(subprocess.TimeoutExpired):
            process.wait(10)
        process.kill()
        process.wait()


def find_chromium(playwright):
    """The system's Chromium or Chrome, else Playwright's own, else None."""
    found = map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])
    paths = [*found, playwright.chromium.executable_path]
    return next((path for path in paths if path and Path(path).exists()), None)


def start_chromium(playwright):
    arguments = [*SOFTWARE_WEBGL, NO_OTHER_HOSTS]
    return playwright.chromium.launch(executable_path=find_chromium(playwright), args=arguments)


class App:
    """One browser tab. `page` is Playwright's. Requests to other hosts are noted, and go nowhere."""

    def __init__(self, browser, server, width=1366, height=900, theme="light"):
        self.server = server
        self.outside_requests = []
        self.context = browser.new_context(
            viewport={"width": width, "height": height}, color_scheme=theme, reduced_motion="reduce"
        )
        self.context.set_default_timeout(PATIENCE_MS)
        self.context.on("request", self._note)
        self.page = self.context.new_page()
        self._answer_due = 0.0  # by when the server should have run the script that the tab asked for
        self.page.on("websocket", self._listen)

    def open(self, path=""):
        """Load an address afresh, such as "map". A new tab starts on the sample week."""
        self.page.goto(f"{self.server.url}/{path}")
        self.settle()

    def open_result(self, week, result, path="", name="Test plan"):
        """Save a plan among the server's runs, and open it with its week."""
        run = RunStore(self.server.home / "runs").save(week, result, name)
        self.open(f"{path}?run={run.id}")

    def go(self, title):
        """Switch page by the menu, which keeps the tab's week and plan."""
        self.page.get_by_test_id("stSidebarNav").get_by_role("link", name=title).click()
        expect(self.page.get_by_role("heading", name=title, level=1)).to_be_visible()
        self.settle()

    def tab(self, name):
        self.page.get_by_role("tab", name=name).click()
        self.settle()

    def columns(self, group):
        """Show a group of the open editor's columns."""
        self.page.locator(".st-key-column_groups").get_by_role("radio", name=group).click()
        self.settle()

    def upload_week(self, week):
        """Open a week as a planner does, from a zip."""
        self.open("?sample=no")
        self.tab("Upload a week")
        upload = {"name": "week.zip", "mimeType": "application/zip", "buffer": week_to_zip(week)}
        uploader = self.page.get_by_test_id("stFileUploader").filter(has_text="One workbook")
        uploader.locator("input[type=file]").set_input_files(upload)
        self.sees("week.zip")
        self.page.get_by_role("button", name="Open these files").click()
        self.sees("Request list")

    def click(self, label):
        self.page.get_by_role("button", name=label).first.click()
        self.settle()

    def choose(self, label, option):
        """Pick from a select box."""
        dialog = self.page.get_by_test_id("stDialog")
        box = (dialog if dialog.count() else self.page).get_by_role("combobox", name=label)
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option).first.click()
        self.settle()

    def fill(self, label, value):
        field = self.page.get_by_label(label, exact=True).and_(self.page.locator("input"))
        field.fill(str(value))
        field.press("Enter")
        self.settle()

    def find(self, text):
        """Select a request or "Truck T1" on the board."""
        self.choose("Find", text)

    def point_at_bar(self, name, index):
        """Of the board's trace `name`, such as "Driving loaded" or "Names", by number or by its target.

        Returns where that is.
        """
        self.page.wait_for_selector(".st-key-board .trace.bars", state="attached")
        x, y = self.page.evaluate(BAR_MIDDLE, [name, index])
        for nudge in range(240):
            self.page.mouse.move(x + nudge % 2, y)
            self.page.wait_for_timeout(250)
            if self.page.locator(".hovertext").count():
                return x, y
        raise AssertionError("No tooltip appeared.")

    def click_bar(self, name, index):
        self.page.mouse.click(*self.point_at_bar(name, index))
        self.settle()

    def download(self, label):
        """Press a download button, and return the file's bytes."""
        with self.page.expect_download() as download:
            self.page.get_by_role("button", name=label).first.click()
        return Path(download.value.path()).read_bytes()

    def sees(self, text):
        expect(self.page.get_by_text(text).locator("visible=true").first).to_be_visible()

    def optimise(self, effort="Quick"):
        """Run the search on the open week, and wait for its plan."""
        self.go("Optimise")
        self.page.get_by_role("radio", name=effort).click()
        self.settle()
        before = len(RunStore(self.server.home / "runs").list())
        self.click("Run")
        self.await_plan(runs=before + 1)

    def await_plan(self, runs):
        """Wait on the Optimise page until the server holds this many runs, and the last one is shown."""
        deadline = time.monotonic() + 2 * PATIENCE_MS / 1000  # the search may have to be compiled first
        while len(RunStore(self.server.home / "runs").list()) < runs:
            assert time.monotonic() < deadline, "The search saved no run."
            self.settle()
        expect(self.page.get_by_role("button", name="Run", exact=True)).to_be_enabled()
        self.sees("Score in parts")
        self.settle()

    def settle(self):
        """Wait until the script has run to its end, and fail if it raised."""
        self.page.wait_for_timeout(250)
        while time.monotonic() < self._answer_due:  # the page looks settled until a slow server begins
            self.page.wait_for_timeout(50)
        self.page.wait_for_function(SETTLED)
        failed = self.page.get_by_test_id("stException").count()
        assert not failed, (self.server.home / "server.log").read_text(encoding="utf-8")[-4000:]

    def close(self):
        self.context.close()

    def _listen(self, websocket):
        def sent(frame):
            if BackMsg.FromString(frame).HasField("rerun_script"):
                self._answer_due = time.monotonic() + 30

        def received(frame):
            message = ForwardMsg.FromString(frame)
            cut_short = message.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN
            if message.HasField("script_finished") and not cut_short:
                self._answer_due = 0.0

        websocket.on("framesent", sent)
        websocket.on("framereceived", received)

    def _note(self, request):
        if urlsplit(request.url).hostname not in (None, "127.0.0.1"):
            self.outside_requests.append(request.url)
