"""The ways to open a week, and to keep one."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from dashboard import state
from dashboard.page import WEEK_FILES, problems_shown, show_tabs, show_unreadable
from dashboard.panels.carrier import own_fleet
from dashboard.panels.order_import import wizard
from dashboard.text import day, escape
from engine.files import read_uploads, template_workbook, week_to_zip
from engine.files.week.samples import FIRST_MET, sample_names, sample_week
from engine.model import Week
from engine.store import SavedWeek, WeekStore
from engine.store.drafts import DraftStore
from engine.words.counting import counted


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
        with st.form("save_week", border=False):
            name = st.text_input("Name of the week", week.name, help="Replaces a saved week of this name.")
            if st.form_submit_button("Save the week", type="primary", width="stretch"):
                with problems_shown():
                    state.week_saved_as(WeekStore().save(week, name).name)
                    st.toast(f"Saved as {escape(name)}.", icon=":material/check:")
                    st.rerun()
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
        week = read_uploads({upload.name: upload.getvalue() for upload in uploads})
        _open(week if week.name else replace(week, name=f"Week of {day(week.start)}"))


def _saved() -> None:
    store, drafts = WeekStore(), DraftStore()
    weeks, unreadable, edited = store.list(), store.unreadable() | drafts.unreadable(), drafts.edited()
    show_unreadable(unreadable)
    if not (weeks or unreadable or edited):
        st.caption("No week is saved yet. Press Save on an open week to keep it here.")
    for week in weeks:
        if _listed(week, week.name, "saved", store.delete):
            _open(store.open(week.name))
    if edited:
        st.markdown("**Edited, and kept without asking**")
    for draft in edited:
        if _listed(draft, draft.id, "edited", drafts.delete):
            state.open_draft(draft.id)
            st.rerun()


def _listed(week: SavedWeek, key: str, verb: str, delete: Callable[[str], None]) -> bool:
    """Whether the planner opens it."""
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        facts = [f"from {day(week.start)} {week.start.year}", counted(week.requests, "request")]
        facts += [counted(week.trucks, "truck"), f"{verb} {day(week.saved)} {week.saved:%H:%M}"]
        facts += ["synthetic"] if week.synthetic else []
        st.markdown(f"**{escape(week.name)}**  \n:gray[{escape(' · '.join(facts))}]", width="stretch")
        with st.popover("Delete", type="tertiary", key=f"ask:{key}"):
            st.button("Delete for good", key=f"delete:{key}", on_click=delete, args=[key])
        return st.button("Open", key=f"open:{key}")


def _samples() -> None:
    st.caption(
        "Synthetic weeks of a silo carrier, each with a simulated history to compare against. "
        "The everyday week is under the rules of practice, and the others under the simplified rules."
    )
    with st.container(horizontal=True):
        for name in sorted(sample_names(), key=lambda name: name != FIRST_MET):
            if st.button(escape(f"{name.capitalize()} week"), icon=":material/science:"):
                _open(sample_week(name))
