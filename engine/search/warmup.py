"""Compiling the kernels, or loading them from the cache, before any clock runs."""

import threading
from datetime import datetime, timedelta

from engine.model import Location, Request, SearchOptions, Truck, Visit, Week
from engine.search.budget import Clock, Effort
from engine.search.column_generation import recombine
from engine.search.kernels import cache
from engine.search.kernels.cache import is_compiled
from engine.search.run import search

__all__ = ["compile_kernels", "is_compiled"]

_lock = threading.Lock()
_loaded = threading.Event()


def compile_kernels() -> None:
    """Make the search ready to run. The first time on a machine this takes about a minute."""
    with _lock:
        if _loaded.is_set():
            return
        try:
            _call_every_entry()
        except Exception as error:
            if not cache.is_to_blame(error):
                raise
            cache.discard()
            _call_every_entry()
        cache.mark_complete()
        _loaded.set()


def _call_every_entry() -> None:
    pool = search(_smallest_week(), SearchOptions(iterations=2, threads=1)).pool
    recombine(pool.lead, Effort(Clock(None, None), iterations=50).until(1))


def _smallest_week() -> Week:
    monday = datetime(2001, 1, 1)
    places = Location("depot", 52, 5, kind="depot"), Location("site", 52, 6)
    visit = Visit("site", monday, monday + timedelta(days=4), 60)
    requests = {"load": Request("load", visit, visit)}
    return Week({each.id: each for each in places}, requests, {"truck": Truck("truck", "depot")})
