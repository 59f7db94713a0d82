"""What a column holds, told by its cells."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import islice
from operator import itemgetter

from engine.files.dates.ranges import split_range
from engine.files.dates.time_words import is_bare_date, is_yearless, says_nothing, stamp_or_none
from engine.files.sheets.cells import id_key, is_null, readings
from engine.files.sheets.error_cells import is_error
from engine.files.sheets.table import Table
from engine.files.values.columns import FLAG_WORDS
from engine.geo.spelling import fold
from engine.model.countries import country_code

SAMPLED_ROWS = 200
LONGEST_STOP_HOURS = 6  # a stop of so few minutes is one of hours

_FLAG_WORDS = FLAG_WORDS | dict.fromkeys(("tak", "prawda", "vrai", "o", "-1", "✓", "✔"), True)
_FLAG_WORDS |= dict.fromkeys(("nie", "fałsz", "faux", "neen"), False)
_PART_LOAD = re.compile(r"ltl|ptl|part load|groupage|deellading|teilladung|stuckgut|lot partiel|drobnica")
_LONG_NUMBER = re.compile(r"\d{7,}")


def sample(table: Table, position: int) -> list[str]:
    """The first cells that say something, however far down they stand."""
    cells = filter(None, map(itemgetter(position), table.rows))
    return list(islice(filter(says_something, cells), SAMPLED_ROWS))


@lru_cache(maxsize=20_000, typed=True)
def says_something(cell: str) -> bool:
    return not (is_null(cell) or is_error(cell) or says_nothing(cell))


def flag_in(cell: str) -> bool | None:
    return _FLAG_WORDS.get(id_key(cell))


def hold_flags(cells: Sequence[str]) -> bool:
    return bool(cells) and all(flag_in(cell) is not None for cell in cells)


def mostly(holds: Callable[[str], object], cells: Sequence[str]) -> bool:
    return sum(bool(holds(cell)) for cell in cells) * 2 > len(cells)


def is_moment(cell: str) -> bool:
    """Digits alone may be a postcode."""
    return not cell.isdigit() and (stamp_or_none(cell) is not None or is_date(cell) or is_clock(cell))


def is_date(cell: str) -> bool:
    stamp = stamp_or_none(cell) or stamp_or_none(max(split_range(cell), key=len))
    return stamp.dated and not re.fullmatch(r"[\d,]{1,7}", cell) if stamp else is_yearless(cell)


def is_clock(cell: str) -> bool:
    """A time of day or a range of them, in a form that no other number has."""
    ends = [stamp_or_none(end) for end in split_range(cell) if end]
    return bool(re.search(r"\d[:hu]", cell)) and all(end and not end.dated for end in ends)


def is_time_range(cell: str) -> bool:
    first, last = split_range(cell)
    return first != last and not all(is_bare_date(end) for end in (first, last) if end)


def is_long_number(cell: str) -> bool:
    return bool(_LONG_NUMBER.fullmatch(cell)) and stamp_or_none(cell) is None


def says_part_load(cell: str) -> bool:
    return bool(_PART_LOAD.fullmatch(fold(cell[:20])))


def hold_countries(cells: Sequence[str]) -> bool:
    """Single letters may as well be categories."""
    return mostly(country_code, cells) and any(len(cell) > 1 and country_code(cell) for cell in cells)


def hours_in(cell: str) -> float | None:
    return min(readings(cell.rstrip("hu ")).values(), default=None)


def hold_hours(cells: Sequence[str]) -> bool:
    values = list(map(hours_in, cells))
    return any(values) and all(value is not None and value <= LONGEST_STOP_HOURS for value in values)
