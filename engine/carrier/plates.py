"""One truck under several names: its own, its plate, and either as somebody typed it."""

import re
from collections.abc import Callable, Collection, Mapping

from engine.files.sheets.cells import id_key


def plate_key(name: str) -> str:
    """The same for 00-AAA-1, 00 aaa 1 and 00AAA1."""
    return re.sub(r"[\s.-]+", "", id_key(name))


def truck_finder(
    truck_ids: Collection[str], plates: Mapping[str, str] | None = None
) -> Callable[[str], str | None]:
    """Finds the one truck that a name means. `plates` are those that the planner has matched to trucks."""
    alike: dict[str, list[str]] = {}
    for id_ in truck_ids:
        alike.setdefault(plate_key(id_), []).append(id_)
    matched = {plate_key(plate): id_ for plate, id_ in (plates or {}).items() if id_ in truck_ids}

    def find(name: str) -> str | None:
        if name in truck_ids:
            return name
        namesakes = alike.get(plate_key(name), [])
        return matched.get(plate_key(name)) or (namesakes[0] if len(namesakes) == 1 else None)

    return find
