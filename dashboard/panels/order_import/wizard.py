"""From a transport system's export to an open week, or to the open week's history."""

from dataclasses import replace
from datetime import date, datetime, time
from functools import partial
from typing import cast

import streamlit as st

from dashboard import deleting, state, typed
from dashboard.page import TABLE_FILES, show_problems
from dashboard.panels.order_import import (
    column_choice,
    fleet_choice,
    last_week,
    newer_export,
    outcome,
    place_choice,
    plate_choice,
)
from dashboard.state.cache import remembered
from dashboard.text import day
from engine.files.dates.date_order import DateOrder
from engine.files.sheets.table import Table, read_sheets
from engine.model import InputError, Week
from engine.orders import (
    HISTORY,
    ORDERS,
    Defaults,
    Imported,
    ImportMemory,
    import_history,
    import_orders,
    open_export,
)
from engine.orders.columns.fields import Vocabulary
from engine.orders.shapes import sides_without_a_place
from engine.orders.weekend import weekend_orders
from engine.words.counting import counted

_ENCODINGS = {
    None: "Automatic",
    "utf-8": "UTF-8",
    "cp1252": "Windows, western",
    "cp1250": "Windows, central",
    "cp1251": "Windows, Cyrillic",
    "cp1253": "Windows, Greek",
    "cp1257": "Windows, Baltic",
    "cp850": "DOS",
}
_DATE_ORDERS = {
    None: "Automatic",
    "day-first": "Day first",
    "month-first": "Month first",
    "year-first": "Year first",
}

# A long export takes seconds to read.
_read_sheets, _open_export = remembered(read_sheets, size=1), remembered(open_export, size=2)
_import_orders, _import_history = remembered(import_orders, size=4), remembered(import_history, size=2)


def render() -> None:
    week = state.current_week()
    kinds = ["Orders to plan", "History of the open week"]
    kind = (
        st.radio("The file holds", kinds, horizontal=True, label_visibility="collapsed") if week else kinds[0]
    )
    upload = st.file_uploader(
        "An export from your transport system, as it is", TABLE_FILES, key=f"import_file:{kind}"
    )
    if upload is None:
        st.caption(
            "A row for each order or each stop. English, Dutch, German, French or Polish headers. "
            "A newer export of the open week updates it."
            if kind == kinds[0]
            else "One row an order with its truck and actual times, or one row for each stop."
        )
        return
    vocabulary = ORDERS if kind == kinds[0] else HISTORY
    top, details = st.container(), st.container()
    export, date_order = _open(upload.name, upload.getvalue(), vocabulary)
    with top:
        if week and vocabulary is HISTORY:
            imported = _history(export, date_order, week)
        else:
            hint = st.empty()
            imported = newer_export.offer(week, export, date_order, upload.file_id) if week else None
            imported = imported or _orders(export, date_order, upload.file_id)
            if week and imported is None and "truck_id" in ImportMemory().matching(export, HISTORY):
                hint.info(f"This file names trucks. If it is what was driven, choose “{kinds[1]}” above.")
    with details:
        if imported:
            outcome.notes(imported)
        column_choice.render(export, vocabulary, expanded=imported is None)


def _open(name: str, data: bytes, vocabulary: Vocabulary) -> tuple[Table, DateOrder | None]:
    with st.expander("Dates, encoding and sheet"):
        left, middle, right = st.columns(3)
        order = left.selectbox("Dates", _DATE_ORDERS, format_func=_DATE_ORDERS.__getitem__)
        encoding = middle.selectbox("Encoding", _ENCODINGS, format_func=_ENCODINGS.__getitem__)
        tabs = [each.name for each in _read_sheets(name, data, encoding)]
        sheet = right.selectbox("Sheet", tabs, None, placeholder="Automatic") if len(tabs) > 1 else None
    return _open_export(name, data, vocabulary, encoding=encoding, sheet=sheet), cast(DateOrder | None, order)


def _orders(export: Table, date_order: DateOrder | None, file_id: str) -> Imported | None:
    memory = ImportMemory()
    week_slot, fleet_slot, defaults_slot = st.columns([2, 2, 1], vertical_alignment="bottom")
    with fleet_slot:
        carrier = fleet_choice.choice()
    if carrier is None:
        fleet_choice.ask_for_trucks()
        st.stop()
    fleet = carrier.fleet
    fleet_choice.describe(carrier)
    with defaults_slot:
        defaults = replace(_defaults(fleet), rules=carrier.rules)
    places = _whole_file_places(export, memory)
    defaults = replace(
        defaults, pickup_place=places.get("pickup", ""), delivery_place=places.get("delivery", "")
    )
    run = partial(
        _import_orders,
        export,
        memory.matching(export),
        fleet,
        defaults=defaults,
        date_order=date_order,
        answers=memory.places(),
        streets=place_choice.found_streets(),
    )
    in_question = column_choice.ask(export)
    try:
        imported = run()
        with week_slot:
            monday = _week(imported, file_id)
        imported = run(week_of=monday) if monday else imported
        if weekend_orders(imported.week) and st.checkbox(
            "Take in the weekend", key=f"import_weekend:{file_id}"
        ):
            imported = run(week_of=monday, defaults=replace(defaults, weekend=True))
    except InputError as error:
        show_problems(error.problems)
        return None
    usable = bool(imported.week.requests) and not in_question
    with_last_week = last_week.offer_with_import(imported.week)
    if outcome.verdict(imported, counted(len(imported.week.requests), "order"), usable):
        state.open_week(with_last_week(imported.week_with_notices()))
        st.rerun()
    place_choice.render(imported, memory)
    outcome.orders_preview(imported.week)
    return imported


def _history(export: Table, date_order: DateOrder | None, week: Week) -> Imported | None:
    matching = ImportMemory().matching(export, HISTORY)
    add = st.checkbox(
        "Add trucks that the fleet lacks",
        not week.trucks,
        help="Each starts at its first stop, and has no depot.",
    )
    try:
        imported = _import_history(
            export, matching, week, add_trucks=add, date_order=date_order, plates=plate_choice.known()
        )
    except InputError as error:
        show_problems(error.problems)
        return None
    former = f"this week's history of {counted(len(week.history), 'stop')}"
    if week.history:
        st.warning(f"This file replaces {former}.")
    if outcome.verdict(imported, counted(len(imported.week.history), "stop"), bool(imported.week.history)):
        driven = replace(imported.week, notices=(*week.notices, *imported.week_with_notices().notices))
        if week.history:
            deleting.perform(partial(deleting.edit_week, f"Replaced {former}", lambda _: driven))
        else:
            state.set_week(driven)
        st.rerun()
    plate_choice.render(imported, week)
    outcome.history_preview(imported.week)
    return imported


def _whole_file_places(export: Table, memory: ImportMemory) -> dict[str, str]:
    """By side, for the file of one plant."""
    kept = memory.whole_file_places(export)
    places = {
        side: st.text_input(
            f"One {side} place for all orders",
            kept.get(side, ""),
            placeholder="6167 Geleen, NL",
            help="No column gives it. If one does, say which under Columns.",
        ).strip()
        for side in sides_without_a_place(memory.matching(export))
    }
    if any(places.values()) and places != kept:
        memory.keep_whole_file_places(export, places)
    return places


def _defaults(fleet: Week) -> Defaults:
    usual = Defaults()
    typed.begin_form()
    with st.popover("Defaults", icon=":material/tune:", width="stretch"):
        st.caption("For what the file lacks.")
        defaults = Defaults(
            typed.number("Minutes to load", usual.pickup_minutes, 0, 1440, "minutes"),
            typed.number("Minutes to unload", usual.delivery_minutes, 0, 1440, "minutes"),
            st.selectbox("Window category", list(fleet.settings.categories)),
            st.checkbox("Clean at the station nearest to each delivery", usual.cleaning),
        )
    typed.require_readable()
    return defaults


def _week(fullest: Imported, file_id: str) -> date | None:
    """The chosen Monday, or None for the week that is imported already."""

    def label(monday: date) -> str:
        first = day(datetime.combine(monday, time()))
        return (
            f"Week {monday.isocalendar().week}, from {first} {monday.year}: {counted(weeks[monday], 'order')}"
        )

    weeks = fullest.weeks
    usual = max(weeks, key=weeks.__getitem__, default=None)
    index = list(weeks).index(usual) if usual else None
    chosen = st.selectbox("Week", list(weeks), index, label, key=f"import_week:{file_id}")
    return None if chosen == usual else chosen
