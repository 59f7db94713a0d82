"""Saying that a plan keeps its rules, without claiming more law than was checked."""

import streamlit as st

from engine.model import Verdict, Week
from engine.review.law import legal_scope


def badge(week: Week, verdict: Verdict) -> None:
    """Nothing for a plan that breaks a rule, as its violations are listed."""
    if not verdict.legal:
        return
    scope = legal_scope(week)
    if scope.complete:
        st.badge("Keeps all set rules", icon=":material/check:", color="green", help=scope.sentence)
    else:
        st.badge(
            "Made without the legal limits", icon=":material/warning:", color="orange", help=scope.sentence
        )
