"""What is behind a truck: one load at a time, and a clean trailer when the rules ask for it."""

from collections.abc import Iterator

from engine.model import Activity, Request, Violation, Week
from engine.review.checker.route import Route, load_after
from engine.rules import owed_station
from engine.words.work import described, place


def load_violations(week: Week, route: Route) -> Iterator[Violation]:
    on_board = None
    for row in route.stops:
        if row.kind in ("unload", "drop") and on_board != row.request_id:
            text = f"{described(week, row)} is impossible, as that load is not on board"
            yield route.violation("load", text, row)
        elif row.kind in ("load", "hook", "clean") and on_board:
            text = f"{described(week, row)} is impossible, as {on_board} is still on board"
            yield route.violation("load", text, row, row.request_id or on_board)
        on_board = load_after(row, on_board)
    if on_board:
        yield route.violation("load", f"ends the week with {on_board} on board", route.work[-1], on_board)


def cleaning_violations(week: Week, route: Route) -> Iterator[Violation]:
    for unloaded, row in missing_cleanings(week, route.stops):
        station = owed_station(week, unloaded)
        where = f" at {place(week, station)}" if station else ""
        before = described(week, row) if row else "it goes home"
        text = f"after {unloaded.id} the trailer must be cleaned{where} before {before}"
        yield route.violation("cleaning", text, row or route.work[-1], unloaded.id)


def missing_cleanings(week: Week, stops: list[Activity]) -> Iterator[tuple[Request, Activity | None]]:
    """Each load whose residue is still in the trailer when it must not be, with that stop (none: at home)."""
    residue: Request | None = None
    for row in stops:
        if row.kind == "clean":
            if residue and owed_station(week, residue) in (None, row.location):
                residue = None
            continue
        request = week.requests[row.request_id or ""]
        loads = request if row.kind == "load" else None
        if residue and row.kind in ("load", "hook") and _must_clean(week, residue, loads):
            yield residue, row
        residue = request if row.kind == "unload" else None
    if residue and _must_clean(week, residue, None):
        yield residue, None


def _must_clean(week: Week, unloaded: Request, next_load: Request | None) -> bool:
    """Without a `next_load`, the truck is about to hook a trailer or go home."""
    if next_load and next_load.clean_before:
        return True
    if week.settings.handling.cleaning == "fixed":
        return bool(unloaded.cleaning_station)
    return next_load is None or week.needs_cleaning(unloaded.product, next_load.product)
