"""Which of the week's settings later imports will not have, and the way to keep them."""

from functools import partial

import streamlit as st

from dashboard import deleting
from dashboard.setting_words import WEIGHTS_IN_EUROS, label_of
from dashboard.state import carrier as own_carrier
from dashboard.text import escape
from engine.carrier.lasting import passing_settings, with_settings_of
from engine.model import Week
from engine.model.aims import aim_of
from engine.model.errors import some
from engine.store.undoable import change_carrier


def render(week: Week, *, only_if_passing: bool = False) -> None:
    if week.synthetic:
        return
    carrier = own_carrier.stored() if own_carrier.learns_from(week) else None
    if only_if_passing and not (carrier and passing_settings(carrier, week)):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        if carrier is None:
            st.caption("Settings hold for this week only. To keep them, see Requests, Your carrier.")
        elif keys := passing_settings(carrier, week):
            names = some(dict.fromkeys(_as_shown(week, key) for key in keys), 4, "; ")
            st.markdown(f":orange[**For this week only:**] {escape(names)}.", width="content")
            action = f"Replaced your carrier's settings for: {names}"
            keep = partial(change_carrier, action, partial(with_settings_of, week=week))
            st.button("Keep for later weeks", icon=":material/keep:", on_click=deleting.perform, args=[keep])
        else:
            st.caption("These are your carrier's settings, which every import gets.")


def _as_shown(week: Week, key: str) -> str:
    """A weight goes by the name of its aim, or else by that of its field beside Run."""
    section, _, name = key.partition(".")
    weights = week.settings.weights
    if section != "weights":
        return label_of(key)
    if aim := aim_of(weights):
        return f"the aim “{aim.name}”"
    return WEIGHTS_IN_EUROS[name] if weights.euros and name in WEIGHTS_IN_EUROS else label_of(key)
