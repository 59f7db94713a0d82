"""Importing a transport system's flat export of orders or of what was driven. Only `__all__` is public."""

from engine.orders.columns.fields import HISTORY, ORDERS
from engine.orders.columns.matching import match_columns, open_export
from engine.orders.history import import_history
from engine.orders.importer import import_orders
from engine.orders.memory import ImportMemory as ImportMemory
from engine.orders.outcome import Defaults, Imported

__all__ = [
    "HISTORY",
    "ORDERS",
    "Defaults",
    "Imported",
    "import_history",
    "import_orders",
    "match_columns",
    "open_export",
]
