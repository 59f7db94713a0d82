"""A newer export of the open week: what it would change, and the questions that it raises."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

import pandas as pd
import streamlit as st

from dashboard import state, typed
from dashboard.page import TABLE_FILES, show_problems
from dashboard.panels.order_import import column_choice, outcome, place_choice, plate_choice
from dashboard.panels.shared.now import now_field
from dashboard.plain_table import show_table
from dashboard.state import adjusting
from dashboard.state import carrier as own_carrier
from dashboard.state.adjusting import Adjustment
from dashboard.state.cache import remembered
from dashboard.text import escape
from engine.files.dates.date_order import DateOrder
from engine.files.sheets.table import Table
from engine.model import InputError, RecordedStop, Week
from engine.orders import HISTORY, Imported, ImportMemory, import_history, open_export
from engine.planning import updating
from engine.planning.updating import Choices, Difference, Export, Update
from engine.planning.updating.export import monday_in
from engine.planning.working import WorkingPlan
from engine.words.counting import counted

_ASKED_ONE_BY_ONE = 20
_MINE, _THEIRS = "Keep mine", "Take the file's"
_KINDS = {
    "new": "New",
    "changed": "Changed",
    "cancelled": "Gone",
    "too late": "Changed too late",
    "other columns": "Other columns",
}

_read_orders, _export_of = remembered(updating.read_orders, size=2), remembered(Export.of, size=2)
_with_all_orders, _prepare = (
    remembered(updating.with_all_orders, size=2),
    remembered(updating.prepare, size=4),
)
_open_actuals, _import_actuals = remembered(open_export, size=1), remembered(import_history, size=1)


def offer(week: Week, table: Table, date_order: DateOrder | None, file_id: str) -> Imported | None:
    """How the file reads as an update. None if it is about another week, or the planner wants a new one."""
    memory, carrier = ImportMemory(), own_carrier.stored()
    places = memory.whole_file_places(table)
    defaults = replace(
        updating.defaults_of(week),
        rules=carrier.rules if carrier else (),
        pickup_place=places.get("pickup", ""),
        delivery_place=places.get("delivery", ""),
    )
    try:
        imported = _read_orders(
            week,
            table,
            memory.matching(table),
            defaults=defaults,
            date_order=date_order,
            answers=memory.places(),
            streets=place_choice.found_streets(),
        )
    except InputError:  # the import says what is wrong, or takes it as another week
        return None
    export = _export_of(week, table, memory.matching(table), imported)
    is_known = export.names_an_order_of(week)
    if not (is_known or export.orders):
        return None
    fullest = max(imported.weeks.values(), default=0)
    is_mostly_ours = not export.orders or imported.weeks.get(monday_in(week)) == fullest
    is_likely = is_mostly_ours and (is_known or (state.current_plan() is not None and not week.synthetic))
    uses = ["Update the open week", "Open it as a new week"]
    use = st.radio("This file has orders of the open week", uses, 0 if is_likely else 1, horizontal=True)
    if use != uses[0]:
        return None
    _render(week, table, export, imported, date_order, file_id)
    return imported


def _render(
    week: Week, table: Table, export: Export, imported: Imported, date_order: DateOrder | None, file_id: str
) -> None:
    shown, working = state.current_workspace().own_plan, state.working_plan()
    in_question = column_choice.ask(table)
    typed.begin_form()
    left, right = st.columns(2)
    with left:
        now = now_field(shown) if shown else None
        changes_only = st.checkbox(
            "The file holds changes only",
            key=f"changes_only:{file_id}",
            help="Otherwise an order that it no longer lists is cancelled, unless it has begun.",
        )
    with right:
        actuals = _actuals(_with_all_orders(week, export), date_order) if shown else ()
    try:
        prepared = _prepare(working, export, now, actuals or (), Choices(changes_only))
        answers = _answers(prepared.of_kind("both changed"), file_id)
        if answers:
            prepared = _prepare(working, export, now, actuals or (), Choices(changes_only, answers))
    except InputError as error:
        show_problems(error.problems)
        return
    is_ready = not (in_question or answers is None or actuals is None or adjusting.under_way())
    bad_rows = len(imported.left_out_rows)
    label = f"Update: {prepared.headline}" + (f", without {counted(bad_rows, 'row')}" if bad_rows else "")
    if st.button(label, type="primary", disabled=not is_ready, icon=":material/sync:"):
        typed.require_readable()
        _apply(prepared, table.file)
    outcome.cautions_and_problems(imported)
    _differences(prepared)
    place_choice.render(imported, ImportMemory())


def _actuals(week: Week, date_order: DateOrder | None) -> tuple[RecordedStop, ...] | None:
    """None if there is a file that cannot be read."""
    about = "One row an order with its truck and actual times, or one for each stop. It may be the same file."
    upload = st.file_uploader("Actual times so far, if you have them", TABLE_FILES, help=about)
    if upload is None:
        return ()
    table = _open_actuals(upload.name, upload.getvalue(), HISTORY)
    matching, plates = ImportMemory().matching(table, HISTORY), plate_choice.known()
    try:
        imported = _import_actuals(
            table, matching, week, date_order=date_order, plates=plates, under_way=True
        )
    except InputError as error:
        show_problems(error.problems)
        column_choice.render(table, HISTORY, expanded=True)
        return None
    st.caption(escape("; ".join(f"{title} as {label.lower()}" for label, title in imported.used.items())))
    outcome.cautions_and_problems(imported)
    plate_choice.render(imported, week)
    column_choice.render(table, HISTORY, expanded=False)
    return imported.week.history


def _answers(clashes: Sequence[Difference], file_id: str) -> list[tuple[str, str]] | None:
    """The values that the file wins. None until each is answered."""
    if not clashes:
        return []
    with st.container(border=True):
        st.markdown(f"**You and the file both changed {counted(len(clashes), 'value')}**")
        for_all: str | None = None
        if len(clashes) > 1:
            for_all = st.radio("For all", [_MINE, _THEIRS], None, key=f"clashes:{file_id}", horizontal=True)
        answers: dict[Difference, str | None] = dict.fromkeys(clashes, for_all)
        index = [_MINE, _THEIRS].index(for_all) if for_all else None
        for each in clashes[:_ASKED_ONE_BY_ONE]:
            answers[each] = st.radio(
                escape(f"{each.request_id}: {each.value}"),
                [_MINE, _THEIRS],
                index,
                key=f"clash:{file_id}:{each.request_id}:{each.value}:{for_all}",
                captions=[escape(each.in_the_week), escape(each.in_the_file)],
                horizontal=True,
            )
        if others := clashes[_ASKED_ONE_BY_ONE:]:
            st.caption("These follow your answer for all.")
            _table(others)
    if None in answers.values():
        return None
    return [(each.request_id, each.value) for each, answer in answers.items() if answer == _THEIRS]


def _differences(prepared: Update) -> None:
    missing = [each for each in prepared.of_kind("cancelled") if each.in_the_file == updating.NOT_LISTED]
    if 2 * len(missing) > len(prepared.week.requests):
        st.warning(f"This cancels {counted(len(missing), 'order')}. Does the file hold changes only?")
    if listed := [each for kind in _KINDS for each in prepared.differences if each.kind == kind]:
        _table(listed)
    if remarks := (*prepared.of_actuals, *prepared.remarks):
        st.caption("\n".join(f"- {escape(line)}" for line in remarks))


def _table(differences: Sequence[Difference]) -> None:
    table = pd.DataFrame(differences, columns=["Order", "Change", "Value", "In the week", "In the file"])
    show_table(table.assign(Change=table["Change"].map(lambda kind: _KINDS.get(kind, "Both changed"))))


def _apply(prepared: Update, file: str) -> None:
    space = state.current_workspace()
    title = f"Updated from {file}: {prepared.headline}"
    if space.own_plan is None:
        state.take_step(updating.update(prepared), title, edited=True)
        st.session_state.pop("picking_from", None)
        st.rerun()
    options = space.options.changed({"seconds": updating.SECONDS, "method": "default"})

    def search(_: WorkingPlan, job: Adjustment) -> WorkingPlan:
        return updating.update(prepared, options, on_progress=job.report, cancel=job.cancel)

    state.show_study_plan(None)
    adjusting.start(
        space.own_plan, "Updating", title, f"Updated from {file}, {datetime.now():%H:%M:%S}", search
    )
    st.session_state.pop("picking_from", None)  # only now, as a second click may stop the script here
    st.switch_page("app_pages/timeline.py")
