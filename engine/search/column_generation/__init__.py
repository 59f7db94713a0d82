"""Rebuilding many routes at once, by column generation and diving."""

from engine.search.column_generation.recombination import recombine

__all__ = ["recombine"]
