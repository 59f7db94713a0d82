"""Importing a flat export of orders, or of what was driven, from a transport system."""

from engine.orders.fields import HISTORY, ORDERS
from engine.orders.history import import_history
from engine.orders.importer import import_orders
from engine.orders.matching import match_columns, open_export
from engine.orders.memory import ImportMemory
from engine.orders.outcome import Defaults, Imported

__all__ = [
    "HISTORY",
    "ORDERS",
    "Defaults",
    "ImportMemory",
    "Imported",
    "import_history",
    "import_orders",
    "match_columns",
    "open_export",
]
