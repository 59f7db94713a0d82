"""Columns on which a guess could send a truck to the wrong place, or on the wrong day."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from engine.files.sheets.table import Table
from engine.model.records import SIDES
from engine.orders.columns import contents
from engine.orders.columns.contents import mostly
from engine.orders.columns.fields import HISTORY, ORDERS
from engine.orders.columns.matching import TIMING, Matching, claims
from engine.orders.columns.titles import CLEAR, guess_title, named_side

_DECISIVE = (*TIMING, "town", "postcode", "country")
_OF_THE_OFFICE = re.compile(
    "invoice|creat|updat|modif|customer|client|factu|fakt|klant|klient|gewijzigd|rechnung|kunde|ändert",
    re.IGNORECASE,
)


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
        *_strangers(table, matching, unused),
    ]
    return sorted(
        {each.position: each for each in reversed(questions)}.values(), key=lambda each: each.position
    )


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
        numbered = re.fullmatch(r"(\D*)[2-9](\D*)", table.header[at])
        guess = numbered and guess_title(numbered[1] + numbered[2], ORDERS)
        if guess and guess.side and guess.name in ("", "town") and contents.sample(table, at):
            reason = f"This is a further {guess.side}, and a full load has only one."
            yield _question(table, at, reason, f"{guess.side}_town")


def _strangers(table: Table, matching: Matching, unused: Collection[int]) -> Iterator[ColumnQuestion]:
    """Titles that are not understood, over the very values that a side lacks."""
    sides = SIDES[:1] if "stop_kind" in matching else SIDES

    def lacking(*names: str) -> list[str]:
        return [side for side in sides if not any(f"{side}_{name}" in matching for name in names)]

    for at in unused:
        title, cells = table.header[at], contents.sample(table, at)
        if (as_history := guess_title(title, HISTORY)) and as_history.rank < 0:
            continue
        if _OF_THE_OFFICE.search(title) and not named_side(title):
            continue
        side = named_side(title)
        if mostly(contents.is_date, cells) and (
            undated := [each for each in sides if not _is_dated(table, matching, each)]
        ):
            reason = f"This holds dates, and no column gives that of the {undated[0]}."
            yield _question(table, at, reason, *(f"{each}_date" for each in undated))
        elif mostly(contents.is_clock, cells):
            side = side or next(
                (
                    name.partition("_")[0]
                    for name, other in matching.items()
                    if other == at - 1 and name.partition("_")[2] in TIMING
                ),
                "",
            )
            if side in lacking("window", "time") and side in (*lacking("open"), *lacking("close")):
                names = ["window"] if any(map(contents.is_time_range, cells)) else ["time", "open", "close"]
                fields = [f"{side}_{name}" for name in names if f"{side}_{name}" not in matching]
                yield _question(table, at, f"This holds times, which could be the {side}'s.", *fields)
        elif contents.hold_countries(cells) and (stateless := lacking("country", "point", "lat")):
            reason = f"This holds countries, and no column gives that of the {stateless[-1]}."
            yield _question(table, at, reason, *(f"{each}_country" for each in stateless))


def _is_dated(table: Table, matching: Matching, side: str) -> bool:
    positions = (matching[field] for name in TIMING if (field := f"{side}_{name}") in matching)
    return f"{side}_date" in matching or any(
        any(map(contents.is_date, contents.sample(table, at))) for at in positions
    )


def _question(table: Table, position: int, reason: str, *fields: str) -> ColumnQuestion:
    return ColumnQuestion(position, table.header[position] or f"Column {position + 1}", reason, fields)
