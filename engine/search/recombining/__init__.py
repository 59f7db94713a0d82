"""Rebuilding many routes at once, by column generation and diving."""

from engine.search.recombining.diving import recombine

__all__ = ["recombine"]
