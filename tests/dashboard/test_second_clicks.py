"""A further click stops the running script wherever it next uses the session state."""

import threading
from functools import partial
from types import SimpleNamespace

import pytest

from dashboard import state
from dashboard.state import adjusting, searching
from dashboard.state.workspace import Found, Label, ShownPlan, Workspace
from engine.model import InputError, Problem
from engine.planning import working as actions
from engine.store import RunStore
from tests.charts.relay import relay, result_of
from tests.dashboard.pages import history_with, open_page, workspace_of
from tests.dashboard.test_board import find, press, press_first

TAKE_OUT = partial(actions.take_out, request_id="R3")


class Stopped(BaseException):
    pass


class Session(dict):
    """Stops the script after so many uses, once."""

    uses_left = -1

    def __getitem__(self, key):
        self._use()
        return super().__getitem__(key)

    def __setitem__(self, key, value):
        self._use()
        super().__setitem__(key, value)

    def _use(self):
        self.uses_left -= 1
        if self.uses_left == -1:
            raise Stopped


@pytest.fixture
def space():
    week, plan = relay()
    return Workspace(history_with(week, result_of(week, plan)))


@pytest.fixture
def session(space, monkeypatch):
    session = Session({state.WORKSPACE_KEY: space})
    for module in (state, adjusting):
        monkeypatch.setattr(module, "st", SimpleNamespace(session_state=session))
    return session


def twice(session, uses, click):
    session.uses_left = uses
    try:
        click()
    except Stopped:
        assert session.uses_left == -1
    session.uses_left = -1
    click()


@pytest.mark.parametrize("uses", range(8))
def test_a_change_by_hand_makes_one_step_and_one_run_wherever_it_is_stopped(space, session, uses):
    twice(session, uses, partial(adjusting.act, space.shown, "Took out", TAKE_OUT))
    assert len(space.history.steps) == 2
    assert [run.id for run in RunStore().list()] == [space.shown.run_id]


@pytest.mark.parametrize("uses", range(8))
@pytest.mark.parametrize(
    ("kind", "collect"),
    [(searching.KIND, searching.collect), (adjusting.KIND, partial(adjusting.collect, on_board=True))],
)
def test_a_found_plan_arrives_once_wherever_the_page_is_stopped(space, session, uses, kind, collect):
    before = space.shown.working
    space.jobs.start(
        kind, lambda job: Found(before, "Found", ShownPlan(TAKE_OUT(before), Label("New")))
    ).wait()
    twice(session, uses, collect)
    assert (space.shown.name, len(space.history.steps), space.undecided) == ("New", 2, None)


def test_a_second_click_waits_for_the_first_and_then_does_nothing(space, session):
    second = threading.Thread(target=adjusting.act, args=(space.shown, "Second", TAKE_OUT))

    def slowly(working):
        second.start()
        second.join(0.2)
        return TAKE_OUT(working)

    adjusting.act(space.shown, "First", slowly)
    second.join()
    assert [step.title for step in space.history.steps[1:]] == ["First"]


@pytest.mark.parametrize("fails", [False, True])
def test_a_replan_stays_in_sight_on_other_pages_and_its_end_is_told(fails):
    week, plan = relay()
    app, go_on = open_page("requests", week, result_of(week, plan)), threading.Event()
    before = workspace_of(app).shown

    def work(job):
        go_on.wait()
        if fails:
            raise InputError(Problem("It cannot be done.", "Do something else."))
        return Found(before.working, "Updated from a file", before, on_board=True)

    job = workspace_of(app).jobs.start(adjusting.KIND, work, "Updating")
    bars = app.run().sidebar.get("progress")
    go_on.set()
    job.wait()
    assert [bar.proto.text for bar in bars] == ["Updating"]
    assert ("Updating failed" if fails else "Updated from a file") in app.run().toast[0].value


def test_a_customer_who_is_told_keeps_their_row():
    week, plan = relay()
    app = open_page("timeline", week, result_of(week, plan))
    for request_id in ("R1", "R2"):
        find(app, request_id=request_id)
        press(app, "Take out")
    stops = workspace_of(app).shown.working.stops_to_tell
    press(app, f"{len(stops)} stops to tell")
    for _ in range(2):
        press_first(app, "Told")
    left = workspace_of(app).shown.working.stops_to_tell
    assert left and left == [stop for stop in stops if stop.request_id != stops[0].request_id]
