"""Bringing a working plan up to date from a newer export of its orders, and from actual times."""

from engine.planning.updating.action import SECONDS, Update, prepare, update, with_all_orders
from engine.planning.updating.export import Export, defaults_of, read_orders
from engine.planning.updating.merging import NOT_LISTED, Choices, Difference

__all__ = [
    "NOT_LISTED",
    "SECONDS",
    "Choices",
    "Difference",
    "Export",
    "Update",
    "defaults_of",
    "prepare",
    "read_orders",
    "update",
    "with_all_orders",
]
