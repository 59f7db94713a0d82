"""Synthetic weeks of an invented carrier, with the history of a simulated planner."""

from engine.synthetic.week import generate_week

__all__ = ["generate_week"]
