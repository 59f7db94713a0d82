"""Runs a page of the dashboard without a browser."""

import re
from pathlib import Path

from streamlit.testing.v1 import AppTest

import dashboard
from dashboard.state import WORKSPACE_KEY
from dashboard.state.workspace import Extras, Label, Workspace
from engine.planning.working import History, WorkingPlan


def history_with(week, result=None, name="Test plan"):
    if result is None:
        return History.of(WorkingPlan(week), Extras())
    return History.of(WorkingPlan.found(week, result), Extras(Label(name)))


def open_page(name, week=None, result=None, **session):
    """The page `name`, such as "map", after its first run with this week open and this plan shown."""
    app = AppTest.from_file(str(Path(dashboard.__file__).with_name("app.py")), default_timeout=120)
    app.session_state[WORKSPACE_KEY] = Workspace(week and history_with(week, result))
    for key, value in session.items():
        app.session_state[key] = value
    app.switch_page(f"app_pages/{name}.py").run()
    assert not app.exception, app.exception
    return app


def workspace_of(app):
    return app.session_state[WORKSPACE_KEY]


def labelled(widgets, label):
    """The one widget among `widgets`, such as `app.button`, that has this label."""
    (widget,) = [widget for widget in widgets if widget.label == label]
    return widget


def plain_rows(app):
    """The cells of the tables that are only read, by row, without the headings."""
    html = "".join(each.proto.body for each in app.get("html"))
    rows = (re.findall(r"<td.*?>(.*?)</td>", row) for row in html.split("<tr>"))
    return [row for row in rows if row]


def run_in_tab(app, changed_widget, **tabs):
    """Rerun after a change. Unlike a browser, AppTest does not tell the page which tab is open."""
    for key, label in tabs.items():
        app.session_state[key] = label
    changed_widget.run()
    assert not app.exception, app.exception
