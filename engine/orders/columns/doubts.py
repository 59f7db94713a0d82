"""Unused columns that could send a truck to the wrong place, on the wrong day, or for nothing."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from engine.files.dates.time_words import stamp_or_none
from engine.files.sheets.cells import readings
from engine.files.sheets.table import Table
from engine.model.errors import some
from engine.model.records import SIDES
from engine.orders.columns import contents, places, stages, statuses
from engine.orders.columns.charters import carrier_in
from engine.orders.columns.claim import TIMING, Matching
from engine.orders.columns.contents import mostly
from engine.orders.columns.fields import HISTORY, ORDERS
from engine.orders.columns.keys import is_second_choice, is_titled_as_number, spare_keys
from engine.orders.columns.matching import claims
from engine.orders.columns.stops import is_further_stop, usual_count
from engine.orders.columns.titles import CLEAR, guess_title, named_side, title_words
from engine.orders.columns.topics import is_about

_DECISIVE = (*TIMING, "town", "postcode", "country", "further_stops")
_ORDINAL = re.compile(
    r"(?<!\d)[2-9](?!\d)(?:(?:nd|rd|th|e|de|te|eme)\b)?"
    r"|\b(?:second|third|tweede|derde|zweiter?|dritter?|deuxieme|troisieme|drugie?|trzecie?)\b"
)
_NEARLY_ALL = 0.8  # of the rows: a column that is filled in fewer singles some out
_AROUND_THE_WORK = timedelta(days=7)


@dataclass(frozen=True)
class ColumnQuestion:
    """About a column that is not used. Answer it by giving it one of `fields`, or by ignoring it."""

    position: int
    title: str
    reason: str
    fields: tuple[str, ...]


def column_questions(table: Table, matching: Matching, settled: Collection[int] = ()) -> list[ColumnQuestion]:
    """`settled` are the positions of the columns that the planner has already decided on."""
    unused = [at for at in range(len(table.header)) if at not in matching.values() and at not in settled]
    questions = [
        *_rivals(table, matching, unused),
        *_later_stops(table, unused),
        *(question for at in unused for question in _UnusedColumn(table, matching, at).questions()),
        *_order_numbers(table, matching, unused),
    ]
    first = {each.position: each for each in reversed(questions)}
    return [first[position] for position in sorted(first)]


def _rivals(table: Table, matching: Matching, unused: Collection[int]) -> Iterator[ColumnQuestion]:
    """Titles that are as good as the one that was taken, over other values."""
    found = claims(table, ORDERS)
    tiers = {
        claim.field: claim.rank // CLEAR for claim in found if matching.get(claim.field) == claim.position
    }
    for claim in found:
        if (
            claim.position in unused
            and claim.name in _DECISIVE
            and tiers.get(claim.field) == claim.rank // CLEAR
        ):
            at, taken = claim.position, matching[claim.field]
            if contents.sample(table, at) and any(row[at] and row[at] != row[taken] for row in table.rows):
                label = ORDERS.labels[claim.field].lower()
                reason = f"This could be the {label}, for which {table.header[taken]} was taken."
                yield _question(table, at, reason, claim.field)


def _later_stops(table: Table, unused: Collection[int]) -> Iterator[ColumnQuestion]:
    for at in unused:
        title, ordinals = _ORDINAL.subn(" ", " ".join(title_words(table.header[at])))
        if not ordinals or not contents.sample(table, at):
            continue
        guess = guess_title(title, ORDERS)
        if guess and guess.side and guess.name in ("", "town", "name", "postcode"):
            reason = f"This is a further {guess.side}, and a full load has only one."
            yield _question(table, at, reason, f"{guess.side}_{guess.name or 'town'}", "further_stops")
        elif title.split()[:1] in (["stop"], ["stopp"], ["etape"]):
            yield _question(table, at, "This is a further stop, and a full load has none.", "further_stops")


def _order_numbers(table: Table, matching: Matching, unused: Collection[int]) -> Iterator[ColumnQuestion]:
    """Under a title such as Order, a number that repeats is rather a mistake, which its row is told of."""
    taken = matching.get("request_id")
    for at in spare_keys(table, matching)[:1]:
        if at not in unused:
            continue
        if taken is None:
            yield _question(
                table, at, "This differs in every row, and no column numbers the orders.", "request_id"
            )
        elif is_second_choice(table, taken) or is_titled_as_number(table.header[at]):
            reason = f"This differs in every row, and {table.header[taken]} does not."
            yield _question(table, at, reason, "request_id")


class _UnusedColumn:
    """A column whose title says too little, judged by what it holds."""

    def __init__(self, table: Table, matching: Matching, position: int) -> None:
        self._table, self._matching, self._at = table, matching, position
        self._title, self._cells = table.header[position], contents.sample(table, position)
        self._sides = SIDES[:1] if "stop_kind" in matching else SIDES

    def questions(self) -> Iterator[ColumnQuestion]:
        as_history = guess_title(self._title, HISTORY)
        if not self._cells or (as_history and as_history.rank < 0) or self._repeats_a_used_column():
            return
        yield from self._cancellations()
        if is_about(self._title, "office"):
            return
        if mostly(contents.is_date, self._cells):
            yield from self._dates()
        elif usual_count(self._title) is not None and mostly(str.isdecimal, self._cells):
            yield from self._counts()
        elif is_about(self._title, "charter"):
            yield from self._charters()
        elif mostly(contents.is_clock, self._cells):
            yield from self._times()
        elif contents.hold_flags(self._cells):
            yield from self._flags()
        elif not is_about(self._title, "fleet", "goods", "amount"):
            yield from self._places()
            yield from self._unknown_words()

    def _cancellations(self) -> Iterator[ColumnQuestion]:
        if is_about(self._title, "amount"):
            return
        if statuses.speaks_of_cancelling(self._title) and any(map(statuses.is_marked, self._cells)):
            inverse = ["active"] if contents.hold_flags(self._cells) else []
            yield self._ask("This could mark orders that are cancelled.", self._free_mark(), *inverse)
        elif any(map(statuses.is_cancelled, statuses.words_in(self._table, self._at))):
            field = "second_status" if "status" in self._matching else "status"
            yield self._ask("This says of some orders that they are cancelled.", field)

    def _unknown_words(self) -> Iterator[ColumnQuestion]:
        if words := stages.words_to_ask_about(self._table, self._at):
            reason = f"This says {some(words)} of some orders, which could mean that they are cancelled."
            yield self._ask(reason, *stages.cancelling_fields(self._table, self._at))

    def _counts(self) -> Iterator[ColumnQuestion]:
        if any(is_further_stop(self._title, cell) for cell in self._cells):
            yield self._ask("This counts more stops than a full load has.", "further_stops")

    def _charters(self) -> Iterator[ColumnQuestion]:
        """One name beside every order is the planner's own firm."""
        carriers = {carrier_in(row[self._at]) for row in self._table.rows}
        if len(carriers) < 2 or "chartered_to" in self._matching or is_about(self._title, "amount"):
            return
        could_be_prices = not contents.hold_flags(self._cells) and mostly(readings, self._cells)
        prices = ["charter_cost"] if could_be_prices and "charter_cost" not in self._matching else []
        yield self._ask("This could say which orders another carrier drives.", "chartered_to", *prices)

    def _flags(self) -> Iterator[ColumnQuestion]:
        marked = {contents.flag_in(row[self._at]) is True for row in self._table.rows}
        if len(marked) > 1 and not is_about(self._title, "fleet", "amount", "equipment"):
            reason = "This marks some orders, which could mean that they or the others are cancelled."
            yield self._ask(reason, self._free_mark(), "active")

    def _dates(self) -> Iterator[ColumnQuestion]:
        if undated := [side for side in self._sides if not _is_dated(self._table, self._matching, side)]:
            reason = f"This holds dates, and no column gives that of the {undated[0]}."
            yield self._ask(reason, *(f"{side}_date" for side in undated))
            return
        dates = [f"{side}_date" for side in self._sides if named_side(self._title) in ("", side)]
        filled = sum(contents.says_something(row[self._at]) for row in self._table.rows)
        if filled < _NEARLY_ALL * len(self._table):
            reason = "This dates some orders, which could mean that they are cancelled or moved."
            yield self._ask(reason, self._free_mark(), *dates)
        elif self._falls_within_the_work():
            yield self._ask("This holds other dates than those that were taken, in the same days.", *dates)

    def _falls_within_the_work(self) -> bool:
        """Dates well before the pickup or after the delivery are those of booking or paying."""
        timing = [at for field, at in self._matching.items() if field.partition("_")[2] in TIMING]
        within = []
        for row in self._table.rows[: contents.SAMPLED_ROWS]:
            own, used = _day(row[self._at]), {day for at in timing if (day := _day(row[at]))}
            if own and used:
                within.append(own not in used and min(used) < own < max(used) + _AROUND_THE_WORK)
        return any(within)

    def _times(self) -> Iterator[ColumnQuestion]:
        before = (field.partition("_") for field, at in self._matching.items() if at == self._at - 1)
        side = named_side(self._title) or next((side for side, _, name in before if name in TIMING), "")
        is_open_ended = side in (*self._lacking("open"), *self._lacking("close"))
        if side in self._lacking("window", "time") and is_open_ended:
            ranges = any(map(contents.is_time_range, self._cells))
            fields = [f"{side}_{name}" for name in (["window"] if ranges else ["time", "open", "close"])]
            reason = f"This holds times, which could be the {side}'s."
            yield self._ask(reason, *(field for field in fields if field not in self._matching))

    def _places(self) -> Iterator[ColumnQuestion]:
        if contents.hold_countries(self._cells):
            if stateless := self._lacking("country", "point", "lat"):
                reason = f"This holds countries, and no column gives that of the {stateless[-1]}."
                yield self._ask(reason, *(f"{side}_country" for side in stateless))
        elif places.hold_postcodes(self._table, self._at, self._matching):
            yield self._ask_about_places("postcode")
        elif places.hold_towns(self._table, self._at, self._matching):
            yield self._ask_about_places("town")

    def _ask_about_places(self, part: str) -> ColumnQuestion:
        if lacking := self._lacking(part):
            lacking.sort(key=lambda side: side != named_side(self._title))
            reason = f"This holds {part}s, and no column gives that of the {lacking[0]}."
            return self._ask(reason, *(f"{side}_{part}" for side in lacking))
        reason = f"This holds {part}s, which could be further stops. A full load has none."
        return self._ask(reason, "further_stops", *(f"{side}_{part}" for side in self._sides))

    def _repeats_a_used_column(self) -> bool:
        rows, at = self._table.rows, self._at
        return any(
            all(not row[at] or row[at] == row[used] for row in rows)
            for field, used in self._matching.items()
            if field.startswith(SIDES)
        )

    def _free_mark(self) -> str:
        fields = statuses.mark_field(self._cells), *statuses.MARKS
        return next((field for field in fields if field not in self._matching), fields[0])

    def _lacking(self, *names: str) -> list[str]:
        return [side for side in self._sides if not any(f"{side}_{name}" in self._matching for name in names)]

    def _ask(self, reason: str, *fields: str) -> ColumnQuestion:
        return _question(self._table, self._at, reason, *fields)


def _day(cell: str) -> date | None:
    stamp = stamp_or_none(cell) if cell else None
    return stamp and (stamp.day_first or stamp.month_first)


def _is_dated(table: Table, matching: Matching, side: str) -> bool:
    positions = (matching[field] for name in TIMING if (field := f"{side}_{name}") in matching)
    return f"{side}_date" in matching or any(
        any(map(contents.is_date, contents.sample(table, at))) for at in positions
    )


def _question(table: Table, position: int, reason: str, *fields: str) -> ColumnQuestion:
    return ColumnQuestion(position, table.header[position] or f"Column {position + 1}", reason, fields)
