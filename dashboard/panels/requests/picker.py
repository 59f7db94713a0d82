"""The ways to open a week, and to keep one."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard import deleting, state
from dashboard.page import WEEK_FILES, show_tabs, show_unreadable
from dashboard.panels.carrier import own_fleet
from dashboard.panels.order_import import wizard
from dashboard.text import day, escape
from engine.files import read_uploads, template_workbook, week_to_zip
from engine.files.week.samples import FIRST_MET, sample_names, sample_week
from engine.model import Week
from engine.store import SavedWeek, WeekStore, undoable
from engine.store.drafts import DraftStore
from engine.store.trash import Deletion
from engine.store.working import under_way_in
from engine.words.counting import counted

_SAVED = "last_saved_week"


def render() -> None:
    sources: dict[str, Callable[[], None]] = {
        "Import an order list": wizard.render,
        "Upload a week": _upload,
        "Saved weeks": _saved,
        "Samples": _samples,
        "Your carrier": own_fleet.render,
    }
    show_tabs(sources, "week_source")


def save_menu(week: Week) -> None:
    with st.popover("Save", icon=":material/save:"):
        _save_form(week)
        st.download_button(
            "Download as files",
            lambda: week_to_zip(week),
            f"week-{week.start:%Y-%m-%d}.zip",
            "application/zip",
            icon=":material/download:",
            on_click="ignore",
            width="stretch",
        )
        if left_out := len(state.current_workspace().left_out):
            st.caption(f"Without the {counted(left_out, 'request')} that you left out.")


def _save_form(week: Week) -> None:
    with st.form("save_week", border=False):
        name = st.text_input("Name of the week", week.name).strip()
        pressed = st.form_submit_button("Save the week", type="primary", width="stretch")
    former = WeekStore().named(name) if pressed else None
    last_saved, last_week = st.session_state.get(_SAVED, (None, None))
    if former and former == last_saved and week is last_week:
        st.caption("This is saved already.")
    elif former:
        question = f"There is a saved week “{former.name}”: {', '.join(_facts(former, 'saved'))}."
        st.warning(escape(f"{question} Saving replaces it, with any history that it has."), width=320)
        label = escape(f"Replace “{former.name}”")
        st.button(label, f"replace:{name}", on_click=deleting.perform, args=[partial(_save, week, name)])
    elif pressed and deleting.performed(partial(_save, week, name)):
        st.rerun()


def _save(week: Week, name: str) -> Deletion | None:
    replaced = undoable.save_week(week, name)
    state.week_saved_as(name)
    st.session_state[_SAVED] = WeekStore().named(name), state.current_week()
    st.toast(f"Saved as {escape(name)}.", icon=":material/check:")
    return replaced


def _open(week: Week) -> None:
    state.open_week(week)
    st.rerun()


def _upload() -> None:
    uploads = st.file_uploader(
        "One workbook, one zip, or the separate files with locations, requests and trucks",
        WEEK_FILES,
        accept_multiple_files=True,
    )
    with st.container(horizontal=True):
        pressed = st.button("Open these files", type="primary", disabled=not uploads)
        st.download_button(
            "Download the template",
            template_workbook,
            "bulkplan-template.xlsx",
            icon=":material/download:",
            on_click="ignore",
        )
    if pressed and uploads:
        files = {upload.name: upload.getvalue() for upload in uploads}
        week = read_uploads(files)
        week = week if week.name else replace(week, name=f"Week of {day(week.start)}")
        state.open_working(under_way_in(files).without_plan(week))
        st.rerun()


def _saved() -> None:
    store, drafts = WeekStore(), DraftStore()
    weeks, unreadable, edited = store.list(), store.unreadable() | drafts.unreadable(), drafts.edited()
    show_unreadable(unreadable)
    if not (weeks or unreadable or edited):
        st.caption("No week is saved yet. Press Save on an open week to keep it here.")
    for week in weeks:
        if _listed(week, week.name, "saved", partial(undoable.delete_week, week.name)):
            _open(store.open(week.name))
    if edited:
        st.markdown("**Edited, and kept without asking**")
        st.caption("These open with any plan, clock and decisions that they had. A saved week has none.")
    for draft in edited:
        if _listed(draft, draft.id, "edited", partial(undoable.delete_draft, draft)):
            state.open_draft(draft.id)
            st.rerun()


def _listed(week: SavedWeek, key: str, verb: str, delete: deleting.Act) -> bool:
    """Whether the planner opens it."""
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        facts = _facts(week, verb)
        st.markdown(f"**{escape(week.name)}**  \n:gray[{escape(' · '.join(facts))}]", width="stretch")
        deleting.button("Delete", f"Delete “{week.name}”, {', '.join(facts)}?", key, delete, type="tertiary")
        return st.button("Open", key=f"open:{key}")


def _facts(week: SavedWeek, verb: str) -> list[str]:
    facts = [f"from {day(week.start)} {week.start.year}", counted(week.requests, "request")]
    facts += [counted(week.trucks, "truck"), f"{verb} {day(week.saved)} {week.saved:%H:%M}"]
    return [*facts, "synthetic"] if week.synthetic else facts


def _samples() -> None:
    st.caption(
        "Synthetic weeks of a silo carrier, each with a simulated history to compare against. "
        "The everyday week is under the rules of practice, and the others under the simplified rules."
    )
    with st.container(horizontal=True):
        for name in sorted(sample_names(), key=lambda name: name != FIRST_MET):
            if st.button(escape(f"{name.capitalize()} week"), icon=":material/science:"):
                _open(sample_week(name))
