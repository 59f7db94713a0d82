"""Switching between the sets of rules, and applying and keeping the planner's own presets."""

from functools import partial

import streamlit as st

from dashboard import deleting, state
from dashboard.fields import change_settings
from dashboard.page import problems_shown, show_unreadable
from dashboard.setting_words import label_of
from dashboard.state.carrier import own_weights
from dashboard.text import escape
from engine.model import Week
from engine.model.rule_sets import PRACTICE, RULE_SETS, RuleSet, rule_set_of
from engine.planning.rule_change import under_rules
from engine.store import Preset, PresetStore, settings_differences, undoable


def render(week: Week) -> None:
    store, current = PresetStore(), rule_set_of(week.settings)
    presets = [preset for preset in store.list() if not preset.built_in]
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        for rule_set in RULE_SETS:
            st.button(
                rule_set.name,
                icon=":material/check:" if rule_set is current else None,
                on_click=_switch,
                args=[week, rule_set],
            )
        for preset in presets:
            st.button(
                escape(preset.name),
                icon=":material/check:" if preset.matches(week.settings) else None,
                help=escape(preset.description) or None,
                key=f"preset:{preset.name}",
                on_click=_apply,
                args=[week, preset],
            )
        with st.popover("Your own", type="tertiary"):
            _own(store, presets, week)
        st.caption(_standing(current, week), width="stretch")
    show_unreadable(store.unreadable())


def _standing(rule_set: RuleSet | None, week: Week) -> str:
    if rule_set is None:
        return "Your own mix: see Hours and delays."
    changes = settings_differences(week.settings, week.settings.changed(rule_set.changes))
    own = [label_of(each.key) for each in changes if not each.key.startswith("weights.")]
    return f"With your own setting for: {', '.join(own)}." if own else rule_set.description


def _switch(week: Week, rule_set: RuleSet) -> None:
    with problems_shown():
        state.set_week(under_rules(week, rule_set, own_weights(week)))


def _apply(week: Week, preset: Preset) -> None:
    with problems_shown():
        change_settings(preset.changes)
    if rule_set_of(week.settings) is PRACTICE and rule_set_of(state.need_week().settings) is not PRACTICE:
        st.warning(
            f"{escape(preset.name)} has its own drivers' hours, so this week is no longer under the rules of "
            f"practice. Press {PRACTICE.name} to have them back, or Undo."
        )


def _own(store: PresetStore, presets: list[Preset], week: Week) -> None:
    with st.form("own_preset", border=False, clear_on_submit=True):
        name = st.text_input("Name of the preset", help="It keeps all settings but the dates and rates.")
        pressed = st.form_submit_button("Save these settings", type="primary")
    save = partial(undoable.save_preset, name, week.settings)
    if pressed and (former := store.own_name(name)):
        st.warning(escape(f"There is a preset “{former}”. Saving replaces it."))
        st.button(
            escape(f"Replace “{former}”"), f"replace_preset:{former}", on_click=deleting.perform, args=[save]
        )
    elif pressed and deleting.performed(save):
        st.rerun()
    for preset in presets:
        deleting.button(
            f"Delete {escape(preset.name)}",
            f"Delete the preset “{preset.name}”?",
            f"preset {preset.name}",
            partial(undoable.delete_preset, preset.name),
            icon=":material/delete:",
            type="tertiary",
        )
