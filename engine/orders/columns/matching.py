"""Guessing which column of an export holds what."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from engine.files.dates.ranges import split_lane
from engine.files.dates.time_words import is_bare_date, is_yearless
from engine.files.sheets.cells import text_of
from engine.files.sheets.table import Table, find_table, read_sheets
from engine.geo.places import lies_in
from engine.model import InputError, Problem
from engine.model.records import SIDES
from engine.orders.columns import contents
from engine.orders.columns.claim import TIMING, Claim, Matching, granted
from engine.orders.columns.contents import mostly
from engine.orders.columns.fields import HISTORY, ORDERS, PARTIES, Vocabulary
from engine.orders.columns.headers import understood, with_one_header
from engine.orders.columns.keys import with_order_number
from engine.orders.columns.places import with_places
from engine.orders.columns.statuses import with_cancellations
from engine.orders.columns.stops import stop_sides, usual_count
from engine.orders.columns.titles import (
    BARE,
    BOUNDS,
    CLEAR,
    Guess,
    guess_titles,
    is_reference,
    sided_meaning,
    title_key,
)

__all__ = ["Matching", "claims", "label_of", "match_columns", "open_export", "reassigned"]

_ADDRESS = ("postcode", "country", "street", "name")
_TRIED_ROWS = 12
_OTHER_SIDE = {"pickup": "delivery", "delivery": "pickup"}


def open_export(
    name: str,
    data: bytes,
    vocabulary: Vocabulary = ORDERS,
    *,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Table:
    """The export's table: on the named sheet, or on the one whose header is best understood."""
    sheets = read_sheets(name, data, encoding)
    chosen = [with_one_header(each, vocabulary) for each in sheets if sheet in (None, each.name)]
    if not chosen:
        remedy = f"Choose from {', '.join(each.name for each in sheets)}."
        raise InputError(Problem("There is no such sheet.", remedy, name, value=sheet))
    table = find_table(chosen, lambda row: understood(row, vocabulary))
    if not table.rows:
        raise InputError(Problem("This file has no rows under a header.", "Export it again.", name))
    if sum(bool(each.rows) for each in chosen) > 1:
        table.notices.append(f"Of several sheets, only this was read: {table.file}.")
    return table


def match_columns(table: Table, vocabulary: Vocabulary = ORDERS) -> Matching:
    matching = granted(claims(table, vocabulary))
    if vocabulary is HISTORY:  # one row a stop, or one row an order
        by_stop = "activity" in matching
        wanted = {name for name in matching if name.startswith(SIDES) != by_stop} | {"request_id", "truck_id"}
        matching = {name: position for name, position in matching.items() if name in wanted}
    return dict(sorted(matching.items(), key=lambda item: item[1]))


def reassigned(matching: Matching, position: int, name: str | None) -> Matching:
    """The matching in which this column holds that field, or is ignored."""
    others = {field: at for field, at in matching.items() if at != position and field != name}
    return dict(sorted((others | ({name: position} if name else {})).items(), key=lambda item: item[1]))


def label_of(field: str, matching: Matching) -> str:
    """With a row for each stop, the pickup's columns are every stop's."""
    label = ORDERS.label(field) or field
    return re.sub("^(Pickup|Delivery) ", "Each stop's ", label) if "stop_kind" in matching else label


def claims(table: Table, vocabulary: Vocabulary) -> list[Claim]:
    """Every field that each column could hold."""
    found = list(_by_title(table, vocabulary))
    if vocabulary is ORDERS:
        found = _with_shape(table, with_cancellations(table, list(_dates_beside_clocks(table, found))))
        found = _with_lone_date_at_pickup(_with_addresses_placed(table, found))
        found = with_order_number(table, with_places(table, found))
    return [claim for claim in found if claim.field in vocabulary.labels]


def _by_title(table: Table, vocabulary: Vocabulary) -> Iterator[Claim]:
    """A title without a side belongs to the side before it, or to the other if that has one like it."""
    guesses = guess_titles(table.header, vocabulary)
    side = next((guess.side for guess in guesses if guess and guess.side), SIDES[0])
    repeats = Counter(guess.name for guess in guesses if guess and not guess.side and not guess.whole)
    side = SIDES[0] if max(repeats.values(), default=0) > 1 else side
    first_of_two = _first_of_two(guesses)
    previous, taken = "", set[tuple[str, str]]()
    for position, (title, guess) in enumerate(zip(table.header, guesses, strict=True)):
        if guess is None:
            continue
        if guess.whole:
            yield Claim(guess.rank, position, "", guess.name)
            if guess.name == "request_id" and is_reference(title):
                yield Claim(3 * BARE, position, "", "reference")
            continue
        cells = contents.sample(table, position)
        if usual_count(title) is not None and all(map(str.isdecimal, cells)):
            continue  # "Number of drops" is no drop's number
        guess = guess if guess.name else _of_a_bare_side(guess, title, cells, previous, vocabulary)
        name = previous = _by_content(guess.name, title, cells)
        if guess.side or position in first_of_two:
            side = guess.side or SIDES[0]
        elif (side, name) in taken:
            side = _OTHER_SIDE[side]
        if name == "place":  # the town, unless another column is
            yield Claim(guess.rank + BARE, position, side, "town")
            yield Claim(guess.rank + 2 * BARE, position, side, "name")
        elif name == "order":
            yield Claim(3 * BARE, position, "", "request_id")
        elif name:
            taken.add((side, name))
            yield Claim(guess.rank, position, side, name, said=bool(guess.side))


def _first_of_two(guesses: Sequence[Guess | None]) -> set[int]:
    """In "Ladedatum; Entladedatum; Ort; Ort", the first town is the pickup's, whatever it follows."""
    positions: dict[tuple[str, str], list[int]] = {}
    side = ""
    for position, guess in enumerate(guesses):
        if guess and guess.side:
            side = guess.side
        elif guess and not guess.whole:
            positions.setdefault((side, guess.name), []).append(position)
    return {
        found[0] for (_, name), found in positions.items() if len(found) == 2 and name in ("town", *_ADDRESS)
    }


def _of_a_bare_side(
    guess: Guess, title: str, cells: Sequence[str], previous: str, vocabulary: Vocabulary
) -> Guess:
    """Origin may hold a place or a moment. Van and From may also open the window of the date before them."""
    timed, key = mostly(contents.is_moment, cells), title_key(title)
    if vocabulary is HISTORY:
        return guess._replace(name="start" if timed else "")
    hours_only = all(cell.isdecimal() and len(cell) < 5 for cell in cells)
    if (bound := sided_meaning(title, vocabulary)) in ("open", "close") and (
        timed or (previous in ("date", "open") and hours_only)
    ):
        return Guess(guess.rank, "", bound)
    if timed:
        return guess._replace(name=BOUNDS.get(key, "time" if mostly(contents.is_clock, cells) else "date"))
    if mostly(contents.is_long_number, cells):  # SAP's Lieferung is a document
        return Guess(guess.rank, "", "" if key in PARTIES.split() else "order")
    return guess._replace(name="name" if key in PARTIES.split() else "place")


def _by_content(name: str, title: str, cells: Sequence[str]) -> str:
    """Laadtijd and Ladezeit are a time in one firm, a range in the next, and a duration in a third."""
    if name in ("time", "date") and any(
        contents.is_time_range(cell) and (name == "time" or not is_yearless(cell)) for cell in cells
    ):
        return "window"
    if name == "time" and all(cell.isdecimal() and len(cell) <= 3 for cell in cells):
        return "minutes" if 24 < max(map(int, cells), default=0) <= 360 else name
    if name == "minutes" and "min" not in title.lower() and contents.hold_hours(cells):
        return "hours"
    if name == "hours" and mostly(contents.is_time_range, cells):
        return "window"
    if name == "name" and mostly(contents.is_long_number, cells):
        return ""
    return name


def _dates_beside_clocks(table: Table, found: Sequence[Claim]) -> Iterator[Claim]:
    """Of two columns for one moment, as SAP has them, one holds its date and the other its time."""
    for claim in found:
        twins = [other for other in found if other.field == claim.field and other != claim]
        if claim.name in TIMING and twins:
            own, *others = (contents.sample(table, each.position) for each in (claim, *twins))
            if claim.name == "date" and mostly(contents.is_clock, own):
                claim = claim._replace(name="time")
            elif mostly(is_bare_date, own) and any(mostly(contents.is_clock, cells) for cells in others):
                claim = claim._replace(name="last_date" if claim.name in ("close", "last_date") else "date")
        yield claim


def _with_shape(table: Table, found: Sequence[Claim]) -> list[Claim]:
    """A row for each stop or a lane in one cell, but only where no columns give both places."""
    plain = [claim for claim in found if claim.name not in ("stop_kind", "lane")]
    places = [
        claim for claim in plain if claim.name in ("town", "postcode", "point", "lat", "street", "name")
    ]
    unclaimed = sorted(set(range(len(table.header))) - {claim.position for claim in plain})
    both_sides = len({claim.side for claim in places if claim.said}) > 1
    titled = {claim.position for claim in found if claim.name == "stop_kind"}
    if not any(len({claim.side for claim in places if claim.name == each.name}) > 1 for each in places):
        for position in sorted(unclaimed, key=lambda position: position not in titled):
            cells = contents.sample(table, position)
            sides = stop_sides(cells, numbers=position in titled)
            if (
                len(set(sides.values())) == 2
                and mostly(sides.get, cells)
                and (position in titled or not both_sides)
            ):
                sided = (claim._replace(side=SIDES[0] if claim.side else "") for claim in plain)
                return [*sided, Claim(CLEAR, position, "", "stop_kind")]
    if not any(claim.name in ("town", "postcode", "point", "lat") for claim in places):
        lanes = [claim for claim in found if claim.name == "lane"]
        return [
            *plain,
            *(claim for claim in lanes if any(map(split_lane, contents.sample(table, claim.position)))),
        ]
    return plain


def _with_addresses_placed(table: Table, found: list[Claim]) -> list[Claim]:
    """A lone Postcode or Country may stand before its town, or far behind it. The towns tell whose it is."""
    towns = {claim.side: claim.position for claim in sorted(found, reverse=True) if claim.name == "town"}
    if len(towns) < 2:
        return found
    for name in _ADDRESS:
        alike = [claim for claim in found if claim.name == name]
        loose = [claim for claim in alike if not claim.said]
        if len(loose) != 1:
            continue
        (claim,) = loose
        if len(alike) == 2:  # the other names its side
            side: str = next(end for end in SIDES if all(each.side != end for each in alike if each.said))
        else:
            side = _side_that_fits(table, claim, towns) or _side_beside(claim, found, towns)
        found = [each._replace(side=side, said=True) if each is claim else each for each in found]
    return found


def _side_that_fits(table: Table, claim: Claim, towns: dict[str, int]) -> str | None:
    if claim.name not in ("postcode", "country"):
        return None
    fits = {
        side: sum(
            lies_in(text_of(row[town]), **{claim.name: text_of(row[claim.position])})
            for row in table.rows[:_TRIED_ROWS]
        )
        for side, town in towns.items()
    }
    return max(fits, key=fits.__getitem__) if len(set(fits.values())) > 1 else None


def _side_beside(claim: Claim, found: Sequence[Claim], towns: dict[str, int]) -> str:
    """The side of the one town that only other parts of an address part it from."""
    parts = {each.position for each in found if each.name in _ADDRESS}
    beside = [
        side
        for side, town in towns.items()
        if parts.issuperset(range(min(town, claim.position) + 1, max(town, claim.position)))
    ]
    return beside[0] if len(beside) == 1 else claim.side


def _with_lone_date_at_pickup(found: list[Claim]) -> list[Claim]:
    """In "From; To; Date; Time", the date and the time are those of the pickup."""
    timing = [claim for claim in found if claim.name in TIMING]
    all_alone = not any(claim.said for claim in timing) and len({claim.name for claim in timing}) == len(
        timing
    )
    if any(claim.side == SIDES[0] for claim in timing) and not all_alone:
        return found
    return [claim._replace(side=SIDES[0]) if claim in timing and not claim.said else claim for claim in found]
