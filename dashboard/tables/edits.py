"""Which of a table's edits the week takes, and which rows wait until they are mended."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

from dashboard.state.workspace import HeldRow
from engine.files.week.typed_rows import Texts
from engine.model import InputError, Problem

Built = TypeVar("Built")
Rows = dict[int, Texts]  # by their place in the table, which a deletion above them does not change

MOST_TRIES = 24  # each reads the whole table


class Taken(NamedTuple, Generic[Built]):
    rows: Rows
    built: Built | None  # none if no edit was good
    problems: Sequence[Problem] = ()


def take_good_edits(
    taken: Rows, typed_before: Rows, typed: Rows, build: Callable[[list[Texts]], Built]
) -> Taken[Built]:
    """`taken`, with as many of the `typed` rows as `build` accepts. A faulty row stays as it was last taken.

    The rows that were typed last are tried first, and a batch that fails is halved.
    """
    try:
        return Taken(typed, build(_in_order(typed)))
    except InputError as error:
        outcome = Taken[Built](taken, None, error.problems)
    edited = sorted(place for place in taken.keys() | typed.keys() if taken.get(place) != typed.get(place))
    fresh = [place for place in edited if typed_before.get(place) != typed.get(place)]
    batches = deque(batch for batch in (fresh, sorted(set(edited) - set(fresh))) if batch)
    for _ in range(MOST_TRIES):
        if not batches:
            break
        batch = batches.popleft()
        rows = {place: row for place, row in outcome.rows.items() if place not in batch}
        rows |= {place: typed[place] for place in batch if place in typed}
        try:
            outcome = Taken(rows, build(_in_order(rows)), outcome.problems)
        except InputError:
            if half := len(batch) // 2:
                batches += [batch[:half], batch[half:]]
    return outcome


def held_rows(taken: Rows, typed: Rows) -> list[HeldRow]:
    return [HeldRow(taken.get(place), row) for place, row in typed.items() if taken.get(place) != row]


def with_held_rows(rows: Iterable[Texts], held: Iterable[HeldRow], key: str) -> tuple[Rows, list[HeldRow]]:
    """The rows as the planner left them, and the held ones whose row is not among these.

    A row is known by its column `key`. Without one, it is known by all that it says.
    """

    def name(row: Texts) -> object:
        return row[key] if key else tuple(row.values())

    shown, elsewhere = dict(enumerate(rows)), []
    places = {name(row): place for place, row in shown.items()}
    for each in held:
        if each.taken and name(each.taken) in places:
            place = places[name(each.taken)]
            changes = {column: text for column, text in each.typed.items() if text != each.taken[column]}
            shown[place] = shown[place] | changes
        elif each.taken and key:
            elsewhere.append(each)
        else:
            shown[len(shown)] = each.typed
    return shown, elsewhere


def _in_order(rows: Rows) -> list[Texts]:
    return [rows[place] for place in sorted(rows)]
