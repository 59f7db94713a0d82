from engine.model import Result, SearchOptions
from engine.review import check
from tests.builders import Driver, line_week, plan_of, request
from tests.dashboard.pages import labelled, open_page, run_in_tab, workspace_of
from tests.review.test_replay import factors, with_history


def test_a_plan_says_whose_delays_it_was_tried_with():
    week = line_week(request("R1", 240, 250, load=(0, 3.5)))
    plan = plan_of(Driver(week).serve("R1").home())
    app = open_page("optimise", week, Result(plan, check(week, plan), SearchOptions()), delays=True)
    assert labelled(app.button, "Open the call list")
    assert any("our guesses" in caption.value for caption in app.caption)


def test_the_historys_spreads_are_offered_where_spreads_are_set():
    app = open_page("settings", with_history(factors(0.2), factors(0.5)), settings_tab="Hours and delays")
    run_in_tab(
        app, labelled(app.button, "Use the history's spreads").click(), settings_tab="Hours and delays"
    )
    delays = workspace_of(app).week.settings.delays
    assert (delays.drive_spread, delays.stop_spread) == (0.2, 0.5)
