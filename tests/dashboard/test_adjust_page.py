"""The Adjust page's offers, undo and next week. Moves, locks and replans are tested in the browser."""

import pytest

from engine.model import Result, SearchOptions
from engine.review import check
from tests.builders import Driver, line_week, plan_of, request
from tests.dashboard.pages import labelled, open_page, run_in_tab, workspace_of


@pytest.fixture
def week():
    return line_week(request("OUT", 20, 300), request("WAITS", 300, 20, unload=(170, 180)), trucks=2)


@pytest.fixture
def result(week):
    plan = plan_of(Driver(week).serve("OUT").idle(700).load("WAITS").drop("WAITS", "D0"))
    return Result(plan, check(week, plan), SearchOptions())


def test_an_accepted_offer_joins_the_week_and_can_be_undone(week, result):
    tab = {"adjust_view": "Offer a new request"}
    app = open_page("adjust", week, result, **tab)
    labelled(app.selectbox, "Pickup").set_value("S20")
    labelled(app.selectbox, "Delivery").set_value("S300")
    run_in_tab(app, labelled(app.button, "Where does it fit?").click(), **tab)
    assert "It fits" in app.success[0].value
    run_in_tab(app, app.button(key="Accept 0").click(), **tab)
    space = workspace_of(app)
    assert "NEW-1" in space.week.requests and space.shown.verdict.legal and not space.shown.verdict.unserved
    assert not space.shown.out_of_date
    run_in_tab(app, labelled(app.button, "Undo").click(), **tab)
    assert (space.week, space.shown.plan, space.shown.out_of_date) == (week, result.plan, False)


def test_next_week_opens_with_the_carried_over_trailers(week, result):
    app = open_page("adjust", week, result, adjust_view="Next week")
    run_in_tab(app, labelled(app.button, "Open next week").click(), adjust_view="Next week")
    space = workspace_of(app)
    assert space.shown is None and space.week.start == week.next_start
    assert {id_: each.staged_at for id_, each in space.week.requests.items()} == {"WAITS": "D0"}
