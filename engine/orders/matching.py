"""Guessing which column of an export holds what."""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from engine.files.cells import header_key, is_null
from engine.files.columns import Unreadable
from engine.files.records import SIDES
from engine.files.table import Table, find_table, read_sheets
from engine.files.timestamps import parse_stamp
from engine.model import InputError, Problem
from engine.orders.fields import HISTORY, ORDERS, SIDE_WORDS, Vocabulary
from engine.orders.ranges import split_range

Matching = dict[str, int]  # from a field to the position of its column

_VOCABULARIES = {each.name: each for each in (ORDERS, HISTORY)}
_SIDES = {word: side for side, words in SIDE_WORDS.items() for word in words.split()}
_BOUNDS = {"ready": "open", "due": "close"}
_PARTIES = ("shipper", "sender", "consignee", "receiver", "afzender", "ontvanger", "absender", "empfanger")
_BARE = 500  # the rank of a title that names only the side, or only the attribute


class _Guess(NamedTuple):
    rank: int  # the lower, the surer
    side: str
    name: str  # empty for a bare side such as "Origin"
    whole: bool = False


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
    chosen = [each for each in sheets if sheet in (None, each.name)]
    if not chosen:
        remedy = f"Choose from {', '.join(each.name for each in sheets)}."
        raise InputError(Problem("There is no such sheet.", remedy, name, value=sheet))

    def score(row: Sequence[str]) -> int:
        understood = len({title for title in row if _guess(vocabulary.name, header_key(title))})
        return understood if understood > 2 else 0

    table = find_table(chosen, score)
    if not table.rows:
        raise InputError(Problem("This file has no rows under a header.", "Export it again.", name))
    if sum(bool(each.rows) for each in chosen) > 1:
        table.notices.append(f"Of several sheets, only this was read: {table.file}.")
    return table


def match_columns(table: Table, vocabulary: Vocabulary = ORDERS) -> Matching:
    matching: Matching = {}
    for _, position, name in sorted(_claims(table, vocabulary)):
        if name not in matching and position not in matching.values():
            matching[name] = position
    if vocabulary is HISTORY:  # one row a stop, or one row an order
        by_stop = "activity" in matching
        wanted = {name for name in matching if name.startswith(SIDES) != by_stop} | {"request_id", "truck_id"}
        matching = {name: position for name, position in matching.items() if name in wanted}
    return dict(sorted(matching.items(), key=lambda item: item[1]))


def reassigned(matching: Matching, position: int, name: str | None) -> Matching:
    """The matching in which this column holds that field, or is ignored."""
    others = {field: at for field, at in matching.items() if at != position and field != name}
    return dict(sorted((others | ({name: position} if name else {})).items(), key=lambda item: item[1]))


def _claims(table: Table, vocabulary: Vocabulary) -> Iterator[tuple[int, int, str]]:
    """Rank, position and field. A title without a side, such as "Postcode", belongs to the side before it."""
    side, previous, taken = SIDES[0], "", set[str]()
    for position, key in enumerate(map(header_key, table.header)):
        if (guess := _guess(vocabulary.name, key)) is None:
            continue
        if guess.whole:
            yield guess.rank, position, guess.name
            continue
        cells = [row[position] for row in table.rows[:200] if not is_null(row[position])]
        guess = guess if guess.name else _of_a_bare_side(guess, key, cells, previous, vocabulary)
        name = previous = _by_content(guess.name, cells)
        side = guess.side or (SIDES[1] if f"{side}_{name}" in taken else side)
        if name == "place":  # the town, unless another column is
            yield from ((2 * _BARE, position, f"{side}_town"), (3 * _BARE, position, f"{side}_name"))
        elif f"{side}_{name}" in vocabulary.labels:
            taken.add(f"{side}_{name}")
            yield guess.rank, position, f"{side}_{name}"


def _of_a_bare_side(
    guess: _Guess, key: str, cells: Sequence[str], previous: str, vocabulary: Vocabulary
) -> _Guess:
    """Origin may hold a place or a moment. Van and From may also open the window of the date before them."""
    timed = _hold_moments(cells)
    if vocabulary is HISTORY:
        return guess._replace(name="start" if timed else "")
    bound = _words(vocabulary.name, sided=True).get(key)
    if bound and (timed or (previous in ("date", "open") and all(len(cell) < 4 for cell in cells))):
        return _Guess(guess.rank, "", bound[1])
    if timed:
        return guess._replace(name=_BOUNDS.get(key, "date"))
    return guess._replace(name="name" if key in _PARTIES else "place")


@lru_cache(maxsize=5000)
def _guess(vocabulary: str, key: str) -> _Guess | None:
    if not key or len(key) > 60:
        return None
    if plain := _plain_guess(vocabulary, key):
        return plain
    # In a history the fillers are words for "actual", which outrank planned times.
    bonus = -10_000 if vocabulary == HISTORY.name else 1
    for filler in _VOCABULARIES[vocabulary].fillers:
        if filler in key and (guess := _guess(vocabulary, key.replace(filler, "", 1))):
            return guess._replace(rank=guess.rank + bonus)
    return None


def _plain_guess(vocabulary: str, key: str) -> _Guess | None:
    whole, sided = _words(vocabulary, sided=False), _words(vocabulary, sided=True)
    if key in whole:
        return _Guess(whole[key][0], "", whole[key][1], whole=True)
    if key in _SIDES:
        return _Guess(_BARE, _SIDES[key], "")
    for word in sorted(_SIDES, key=len, reverse=True):
        rests = [key.removeprefix(word), key.removeprefix(word + "s"), key.removesuffix(word)]
        for rest in (rest for rest in rests if rest != key and rest in sided):
            if key not in sided:  # "datum van" is a date from, and not the date of an origin
                rank, name = sided[rest]
                return _Guess(rank, _SIDES[word], _BOUNDS.get(word, name) if name == "time" else name)
    if key == "deadline" and "close" in sided:
        return _Guess(_BARE, SIDES[1], "close")
    return _Guess(_BARE + sided[key][0], "", sided[key][1]) if key in sided else None


@cache
def _words(vocabulary: str, sided: bool) -> dict[str, tuple[int, str]]:
    """From a word to its rank and its field."""
    meanings = _VOCABULARIES[vocabulary].sided if sided else _VOCABULARIES[vocabulary].whole
    return {
        word: (rank, name)
        for name, meaning in meanings.items()
        for rank, word in reversed(list(enumerate(meaning.words.split())))
    }


def _hold_moments(cells: Sequence[str]) -> bool:
    def is_moment(cell: str) -> bool:
        try:
            return bool(parse_stamp(cell)) and not cell.isdigit()  # digits alone may be a postcode
        except Unreadable:
            return False

    return sum(map(is_moment, cells)) * 2 > len(cells)


def _by_content(name: str, cells: Sequence[str]) -> str:
    """Laadtijd and Ladezeit are a time in one firm, a range in the next, and a duration in a third."""
    if name in ("time", "date") and any(len(set(split_range(cell))) == 2 for cell in cells):
        return "window"
    if name == "time" and all(cell.isdecimal() and len(cell) <= 3 for cell in cells):
        return "minutes" if 24 < max(map(int, cells), default=0) <= 360 else name
    return name
