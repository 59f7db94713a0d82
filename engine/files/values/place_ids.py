"""A location's name or town, where its id is asked for."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping

from engine.files.sheets.table import Table
from engine.files.values.columns import resolved_column, resolver
from engine.geo.spelling import fold
from engine.model import Location


def place_resolver(locations: Mapping[str, Location], kinds: Collection[str] = ()) -> Callable[[str], str]:
    """Finds the id that a cell means: by id, or else the only name or town of these kinds that fits.

    Any other cell is left as it is, for validation to refuse.
    """
    by_id = resolver(locations)
    fitting = {id_: place for id_, place in locations.items() if not kinds or place.kind in kinds}
    names: dict[str, list[str]] = defaultdict(list)
    towns: dict[str, list[str]] = defaultdict(list)
    for id_, place in fitting.items():
        names[fold(place.name)].append(id_)
        towns[fold(place.city)].append(id_)

    def resolve(cell: str) -> str:
        id_ = by_id(cell)
        if id_ in fitting or not (key := fold(id_)):
            return id_
        found = names.get(key) or towns.get(key, [])
        return found[0] if len(found) == 1 else id_

    return resolve


def place_references(
    table: Table,
    name: str,
    locations: Mapping[str, Location],
    kinds: Collection[str] = (),
    required: bool = False,
) -> list[str | None]:
    if name not in table:
        return [None] * len(table)
    return resolved_column(table, name, place_resolver(locations, kinds), required)
