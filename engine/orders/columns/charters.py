"""Orders that an export lists although another carrier drives them."""

import re
from collections.abc import Iterator

from engine.geo.spelling import fold
from engine.model import Week
from engine.model.errors import some
from engine.orders.columns.contents import flag_in, says_something

UNNAMED = "a charter"

_OWN_FLEET = re.compile(
    r"(own|eigen(e[rs]?)?|intern(al|e)?|propre|wlasn[aey]|in ?house|selbst|zelf)"
    r" ?(fleet|trucks?|vervoer|wagens?|wagenpark|auto|fuhrpark|fahrzeug|lkw|eintritt|tabor|transport)?"
    r"|(parc|flotte|tabor|transport) (propre|wlasny)"
)


def carrier_in(cell: str) -> str:
    """Who has the order, or nothing where it is ours. A column may name the carrier or just say yes."""
    flag = flag_in(cell)
    if flag is False or not says_something(cell) or _OWN_FLEET.fullmatch(fold(cell[:60])):
        return ""
    return UNNAMED if flag else cell


def charter_notices(week: Week) -> Iterator[str]:
    if given := [f"{each.id} ({each.chartered_to})" for each in week.requests.values() if each.chartered_to]:
        yield f"Given to another carrier, and so kept off your trucks: order {some(given, 30)}."
