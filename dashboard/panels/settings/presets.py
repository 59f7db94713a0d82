"""Applying a preset, and keeping the planner's own."""

import streamlit as st

from dashboard.fields import change_settings
from dashboard.page import problems_shown, show_unreadable
from dashboard.text import escape
from engine.model import Week
from engine.store import Preset, PresetStore


def render(week: Week) -> None:
    store = PresetStore()
    presets = store.list()
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("**Presets**", width="content")
        for preset in presets:
            st.button(
                escape(preset.name),
                icon=":material/check:" if preset.matches(week.settings) else None,
                help=escape(preset.description) or None,
                key=f"preset:{preset.name}",
                on_click=_apply,
                args=[preset],
            )
        with st.popover("Your own", type="tertiary"):
            _own(store, [preset for preset in presets if not preset.built_in], week)
    show_unreadable(store.unreadable())


def _apply(preset: Preset) -> None:
    with problems_shown():
        change_settings(preset.changes)


def _own(store: PresetStore, presets: list[Preset], week: Week) -> None:
    with st.form("own_preset", border=False, clear_on_submit=True):
        name = st.text_input("Name of the preset", help="It keeps all settings but the week's dates.")
        if st.form_submit_button("Save these settings", type="primary"):
            with problems_shown():
                store.save(name, week.settings)
                st.rerun()
    for preset in presets:
        st.button(
            f"Delete {escape(preset.name)}",
            icon=":material/delete:",
            type="tertiary",
            key=f"delete_preset:{preset.name}",
            on_click=store.delete,
            args=[preset.name],
        )
