"""What a search found: the plan's figures, what it leaves undone, and how the search went."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from dashboard import legality
from dashboard.page import tell_if_not_current
from dashboard.panels.optimise import delays, live_progress, tries
from dashboard.panels.shared import cost_parts, downloads, left_loads
from dashboard.panels.shared.request_reasons import reason_table, unserved_reasons
from dashboard.state.cache import reading_of, remembered
from dashboard.state.workspace import ShownPlan
from dashboard.text import escape, run_time
from engine.charts.listings import meaning_of
from engine.model import Result
from engine.review import Figures, figures, measures_of
from engine.review.capacity import capacity_warnings, trailers_sentence
from engine.review.charters import charters_sentence
from engine.review.key_figures import leading_measures
from engine.review.left_loads import headline, in_words
from engine.review.limit_words import gains_nothing, limits_sentence
from engine.review.money import money_of
from engine.words.counting import counted
from engine.words.money import priced
from engine.words.rounding import SHARE

NEXT_PAGES = {"Map": "map", "Timeline": "view_timeline", "Compare": "compare_arrows"}
LISTED_VIOLATIONS = 10

_figures = remembered(figures)
_capacity_warnings = remembered(capacity_warnings)


def render(shown: ShownPlan, *, trying: bool = False) -> None:
    """While a change is being tried, this plan stays in sight."""
    numbers = _figures(shown.week, shown.plan)
    with st.container(gap="xsmall"):
        _title(shown)
        left, right = st.columns([4, 3], gap="small")
    with left.container(gap="xsmall"):
        _headline(shown, numbers)
        with st.container(gap="xsmall"):
            if trying:
                live_progress.await_try()
            else:
                tell_if_not_current(shown)
                tries.effect(shown)
            _warnings(shown)
        charters = charters_sentence(shown.week, shown.plan, shown.verdict)
        if charters:
            st.warning(escape(charters))
        downloads.render(shown.week, shown.plan, shown.name)
    with right.container(gap="xxsmall"):
        tries.chart(shown)
        st.markdown("\n".join(f"- {fact}" for fact in _facts(shown, numbers)))
    _loose_ends(shown)
    delays.render(shown.week, shown.plan)
    with st.expander("Score in parts", icon=":material/functions:"):
        st.markdown(money_of(reading_of(shown.week, shown.plan)).in_words)
        cost_parts.render(shown.week, shown.verdict)
    unserved = st.container()
    if shown.result.trace or shown.result.operators:
        details = st.expander("Advanced: how the search went", key="search_details", on_change="rerun")
        if details.open:
            with details:
                _search_details(shown.result)
    if shown.verdict.unserved:
        with unserved:
            st.markdown(f"**Why {counted(shown.verdict.unserved, 'request')} stayed unserved**")
            reason_table(shown.week, unserved_reasons(shown))


def _headline(shown: ShownPlan, numbers: Figures) -> None:
    """The figures of the chart and of Compare. A score that is mostly euros would only puzzle beside them."""
    week = shown.week
    third = "all_km" if week.settings.weights.euros else "cost"
    keys = "running_euros", "trucks", third, "empty_km", "on_time_share", "unserved"
    measures = {measure.key: measure for measure in (*leading_measures(week), *measures_of(week))}
    tiles = [*st.columns(3, gap="xsmall"), *st.columns(3, gap="xsmall")]
    for tile, key in zip(tiles, keys, strict=True):
        measure = measures[key]
        value = format(getattr(numbers, measure.key), measure.spec)
        tile.metric(measure.label, value, help=meaning_of(week, key), border=True, height="stretch")


def _title(shown: ShownPlan) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.subheader(escape(shown.name), anchor=False, width="content")
        legality.badge(shown.week, shown.verdict, shown.plan)
        st.space("stretch")
        buttons = st.container(horizontal=True, gap="xsmall", width="content")
        for title, icon in NEXT_PAGES.items():
            if buttons.button(title, icon=f":material/{icon}:"):
                st.switch_page(f"app_pages/{title.lower()}.py")


def _warnings(shown: ShownPlan) -> None:
    if not shown.is_saved:
        st.warning("This plan is not saved under Runs. Download it to keep it.")
    if violations := shown.verdict.violations:
        st.error(f"**This plan breaks {counted(len(violations), 'rule')}**\n{_bullets(violations)}")
    if limits := shown.result.limits:
        falls_short = limits.exceeded_by(shown.verdict) or gains_nothing(limits, shown.verdict)
        tell = st.warning if falls_short else st.success
        tell(limits_sentence(limits, shown.verdict, shown.week), icon=":material/rule:")


def _loose_ends(shown: ShownPlan) -> None:
    if loads := left_loads.of(shown):
        with st.expander(f":orange[**{headline(loads)}**]", icon=":material/event_busy:"):
            st.markdown(_bullets([in_words(shown.week, load) for load in loads]))
            left_loads.offer_longer_week(shown)
    if crowded := _capacity_warnings(shown.week, shown.plan):
        st.warning(_bullets(crowded), icon=":material/warehouse:")


def _bullets(items: Sequence[object]) -> str:
    lines = [f"- {escape(item)}" for item in items[:LISTED_VIOLATIONS]]
    if len(items) > LISTED_VIOLATIONS:
        lines.append(f"- and {len(items) - LISTED_VIOLATIONS:,} more")
    return "\n".join(lines)


def _facts(shown: ShownPlan, numbers: Figures) -> list[str]:
    result, spent = shown.result, priced(numbers.euros, shown.week.settings.rates.estimated)
    facts = [
        f"With its trucks, and without next week's share, the week costs {spent}.",
        f"{counted(numbers.transfers, 'transfer')}, {counted(numbers.cleanings, 'cleaning')} "
        f"and a load factor of {SHARE.text(numbers.load_factor)}.",
        _punctuality(numbers),
        trailers_sentence(shown.week, numbers.most_trailers),
    ]
    if numbers.night_starts:
        facts.append(
            f"Shifts that start between 20:00 and 04:00: {numbers.night_starts:,} of {numbers.shifts:,}."
        )
    if numbers.shifts_over_driving_limits and not shown.week.settings.hours.driving_limits:
        facts.append(
            f"{numbers.shifts_over_driving_limits:,} of {counted(numbers.shifts, 'shift')} would break the "
            "EU driving limits."
        )
    if result.gap is not None:
        proven = result.gap < 1e-4
        facts.append(
            "No plan scores better." if proven else f"No plan scores over {SHARE.text(result.gap)} better."
        )
    if result.seconds:
        verb = "Stopped after" if result.cancelled else "Found in"
        facts.append(f"{verb} {run_time(result.seconds)}.")
    return facts


def _punctuality(numbers: Figures) -> str:
    """In counts that add up to the share of stops on time."""
    too_early = round(numbers.stops * (1 - numbers.on_time_share)) - numbers.late_stops
    return f"Stops: {numbers.late_stops:,} late and {too_early:,} too early, of {numbers.stops:,}."


def _search_details(result: Result) -> None:
    st.caption(f"{counted(result.iterations, 'iteration')}, with seed {result.options.seed}.")
    if any(point.cost for point in result.trace):
        live_progress.curves(result.trace)
    if not result.operators:
        return
    st.caption(
        "Each iteration takes requests out and puts them back, by operators drawn by their recent success. "
        "Moves run in every iteration, and recombination once a round."
    )
    roles = {"destroy": "Takes out", "repair": "Puts back", "move": "Moves"}
    table = pd.DataFrame(
        {
            "Operator": operator.name.replace("_", " ").capitalize(),
            "Role": roles[operator.role],
            "Used": operator.uses,
            "Accepted": operator.accepted / (operator.uses or 1),
            "Improved": operator.improved,
            "New best": operator.new_best,
            "Final weight": operator.weight,
        }
        for operator in result.operators
    )
    number = st.column_config.NumberColumn
    columns = {name: number(format="localized") for name in ("Used", "Improved", "New best")}
    columns |= {"Accepted": number(format="percent", step=0.001), "Final weight": number(format="%.2f")}
    st.dataframe(table, hide_index=True, column_config=columns, height="content")
