"""Judging plans: the checker, figures, history and comparisons."""

from engine.review.comparison.difference import Difference
from engine.review.comparison.sides import Comparison, compare
from engine.review.history.rebuild import History, rebuild_history, stops_of
from engine.review.key_figures import Figures, figures, measures_of
from engine.review.verdict import check, summary

__all__ = [
    "Comparison",
    "Difference",
    "Figures",
    "History",
    "check",
    "compare",
    "figures",
    "measures_of",
    "rebuild_history",
    "stops_of",
    "summary",
]
