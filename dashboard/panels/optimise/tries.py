"""Going on from the last plan after a change, what that did, and the week's tries on one chart."""

import re
from contextlib import suppress
from typing import NamedTuple

import streamlit as st

from dashboard import state
from dashboard.charts.tries import Point, tries_figure
from dashboard.page import problems_shown
from dashboard.state import searching
from dashboard.state.baseline import history_of, week_as_driven
from dashboard.state.cache import remembered
from dashboard.text import escape
from dashboard.theme import current_palette, show_figure
from engine.model import InputError, Plan, Settings, Week
from engine.review import what_if
from engine.store import RunStore
from engine.store.tries import tries_of
from engine.words.money import running_label

_TRY = "try"

_outcome = remembered(what_if.outcome_of)
_effects = remembered(what_if.effects_in_words)


class _Try(NamedTuple):
    """The plan that the last try went on from, and the settings that it tried."""

    name: str
    week: Week
    plan: Plan
    settings: Settings


def go_on(change: str) -> None:
    """From the shown plan, under the open week's settings. `change` goes into the new plan's name."""
    shown, week, space = state.current_plan(), state.need_week(), state.current_workspace()
    if shown is None or shown.now or shown.from_study or space.options.method != "default":
        return
    space.page_values[_TRY] = _Try(shown.name, shown.week, shown.plan, week.settings)
    options = space.options.changed({"seconds": what_if.SECONDS})
    limited = bool(week.history and space.page_values.get("limited"))
    searching.start(options, shown.plan, no_worse_than_history=limited, about=change)


def is_trying() -> bool:
    return _TRY in state.current_workspace().page_values


def forget() -> None:
    state.current_workspace().page_values.pop(_TRY, None)


def effect(shown: state.ShownPlan) -> None:
    last: _Try | None = state.current_workspace().page_values.get(_TRY)
    if last is None or last.plan is shown.plan:
        return
    if last.settings == shown.week.settings and last.week.requests == shown.week.requests:
        said = _effects(last.week, last.plan, shown.week, shown.plan)
        st.info(f"**Against {escape(_short(last.name))}:** {escape(said)}", icon=":material/compare_arrows:")


def chart(shown: state.ShownPlan) -> None:
    week, rates = shown.week, shown.week.settings.rates
    points = [
        Point(run.name, _short(run.name).removeprefix("Plan "), run.outcome.running(rates), run.id)
        for run in tries_of(week, RunStore())
        if run.outcome
    ]
    with suppress(InputError):  # the Compare page says what is wrong with a history
        if points and week.history:
            driven = week_as_driven(week)
            name = "Simulated history" if week.synthetic else "History"
            points.insert(0, Point(name, name, _outcome(driven, history_of(driven).plan).running(rates)))
    if points:
        st.markdown(
            "**Tries**",
            help="Click a point to bring its plan back. A hollow one leaves more loads out, unpaid.",
        )
        figure = tries_figure(points, shown.run_id, running_label(rates), current_palette())
        show_figure(figure, f"tries:{shown.run_id}", _bring_back)


def _bring_back(run_id: str) -> None:
    if searching.under_way():
        return
    with problems_shown():
        run = RunStore().open(run_id)
        forget()
        state.bring_back(run)


def _short(name: str) -> str:
    """Such as "Plan 3", without what its brackets say."""
    numbered = re.match(r"Plan \d+", name)
    return numbered[0] if numbered else name[:16]
