"""A location loads, unloads or cleans only as many trucks at once as it has docks."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from engine.model import Activity, Violation, Week
from engine.words.counting import counted, listed
from engine.words.work import described


def at_docks(week: Week, rows: Iterable[Activity]) -> dict[str, list[Activity]]:
    """By location with a number of docks. A truck takes one while it is served, and none while it waits."""
    served = defaultdict(list)
    for row in rows:
        if row.kind in ("load", "unload", "clean") and row.start < row.end:
            served[row.location or ""].append(row)
    return {id_: own for id_, own in served.items() if week.locations[id_].docks is not None}


def dock_violations(week: Week, rows: Iterable[Activity]) -> Iterator[Violation]:
    """One for each truck that starts when no dock is free. What ends makes room in the same minute."""
    if not week.settings.handling.heed_docks:
        return
    for id_, served in at_docks(week, rows).items():
        docks, present = week.locations[id_].docks or 0, list[Activity]()
        for row in sorted(served, key=lambda each: (each.start, each.truck_id)):
            present = [each for each in present if each.end > row.start]
            if len(present) >= docks:
                holders = listed([each.truck_id for each in present])
                taken = "its one dock is" if docks == 1 else f"its {counted(docks, 'dock')} are"
                message = (
                    f"Truck {row.truck_id}: {described(week, row)} starts while {taken} taken by {holders}."
                )
                yield Violation("docks", message, row.truck_id, row.request_id, (row.start, row.end))
            present.append(row)
