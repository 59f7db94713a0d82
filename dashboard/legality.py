"""Saying that a plan keeps its rules, without claiming more law than was checked."""

import streamlit as st

from dashboard.state.cache import remembered
from dashboard.text import escape
from engine.model import Plan, Verdict, Week
from engine.review.law import legal_scope
from engine.words.counting import counted

scope_of = remembered(legal_scope)


def badge(week: Week, verdict: Verdict, plan: Plan, *, broken_too: bool = False) -> None:
    """Without `broken_too`, a plan that breaks a rule gets none, as it has an alert."""
    if broken := len(verdict.violations):
        if broken_too:
            st.badge(f"Breaks {counted(broken, 'rule')}", color="red", icon=":material/error:")
        return
    scope = scope_of(week, plan)
    about = f"{escape(scope.sentence)}\n\n{escape(scope.national_law)}"
    if scope.complete:
        st.badge(scope.headline, icon=":material/check:", color="green", help=about)
    else:
        st.badge(escape(scope.headline), icon=":material/warning:", color="orange", help=about)
