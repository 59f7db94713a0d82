"""Judging plans: the checker, figures, history and comparisons."""

from engine.review.checker import check, summary

__all__ = ["check", "summary"]
