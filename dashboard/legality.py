"""Saying that a plan keeps its rules, without claiming more law than was checked."""

import streamlit as st

from engine.model import Verdict, Week
from engine.review.law import legal_scope
from engine.words.counting import counted


def badge(week: Week, verdict: Verdict, *, broken_too: bool = False) -> None:
    """Without `broken_too`, a plan that breaks a rule gets none, as it has an alert."""
    if broken := len(verdict.violations):
        if broken_too:
            st.badge(f"Breaks {counted(broken, 'rule')}", color="red", icon=":material/error:")
        return
    scope = legal_scope(week)
    if scope.complete:
        st.badge("Keeps all set rules", icon=":material/check:", color="green", help=scope.sentence)
    else:
        st.badge(
            "Made without the legal limits", icon=":material/warning:", color="orange", help=scope.sentence
        )
