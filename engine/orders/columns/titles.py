"""What a column's title says, before its cells are looked at."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from engine.files.sheets.cells import header_key
from engine.model.records import SIDES
from engine.orders.columns.fields import HISTORY, LOOSE_SIDE_WORDS, ORDERS, SIDE_WORDS, Vocabulary

# How sure a title is. Within a tier, the earlier of a field's words wins.
EXACT, CLEAR, PADDED, LOOSE, BARE = range(0, 5000, 1000)
ACTUAL = -10_000  # in a history, a word for "actual" outranks all planned times
BOUNDS = {"ready": "open", "due": "close"}

_VOCABULARIES = {each.name: each for each in (ORDERS, HISTORY)}
_SIDES = {
    word: (side, tier)
    for tier, sides in ((LOOSE, LOOSE_SIDE_WORDS), (CLEAR, SIDE_WORDS))
    for side, words in sides.items()
    for word in words.split()
}
_SEARCH_ORDER = sorted(_SIDES, key=lambda word: (_SIDES[word][1], -len(word)))
_SEAM = re.compile(r"[\W_]+|(?<=[a-z])(?=[A-Z])")
_LINKS = {"de", "du", "d", "des", "la", "l", "the", "der"}  # or "de chargement" would be "déchargement"
_HINT = re.compile(r"\((?:[dmyjthu]+[-/.: ]){1,4}[dmyjthus]+\)|\((?:local|utc|cet|iso)[^)]*\)", re.IGNORECASE)


class Guess(NamedTuple):
    rank: int  # the lower, the surer
    side: str
    name: str  # empty for a bare side such as "Origin"
    whole: bool = False


def title_key(title: str) -> str:
    words = _SEAM.split(_HINT.sub("", title[:200]).replace("°", "o").replace("#", " no "))
    return header_key("".join(word for word in words if word.lower() not in _LINKS) or title).replace(
        "ł", "l"
    )


def guess_title(title: str, vocabulary: Vocabulary) -> Guess | None:
    return _guess(vocabulary.name, title_key(title))


def sided_meaning(title: str, vocabulary: Vocabulary) -> str:
    """What the title would hold, were it not taken for a side: Van is an origin, or a "from" time."""
    return _words(vocabulary.name, sided=True).get(title_key(title), (0, ""))[1]


def named_side(title: str) -> str:
    """The side that a title which is not understood still speaks of."""
    key = title_key(title)
    words = (word for word in _SEARCH_ORDER if _SIDES[word][1] == CLEAR)
    word = next((word for word in words if (word in key if len(word) > 4 else key.startswith(word))), "")
    return _SIDES[word][0] if word else ""


@lru_cache(maxsize=5000)
def _guess(vocabulary: str, key: str) -> Guess | None:
    if not key or len(key) > 60:
        return None
    if plain := _plain_guess(vocabulary, key):
        return plain
    if key.endswith("1") and not key[-2:].isdigit():  # the first of several stops
        return _guess(vocabulary, key[:-1])
    for filler in _VOCABULARIES[vocabulary].fillers.split():
        if filler in key and (guess := _guess(vocabulary, key.replace(filler, "", 1))):
            padded = max(guess.rank, PADDED + guess.rank % CLEAR)
            return guess._replace(rank=guess.rank + ACTUAL if vocabulary == HISTORY.name else padded)
    return None


def _plain_guess(vocabulary: str, key: str) -> Guess | None:
    whole, sided = _words(vocabulary, sided=False), _words(vocabulary, sided=True)
    if key in whole:
        return Guess(CLEAR + whole[key][0], "", whole[key][1], whole=True)
    if key in _SIDES:
        return Guess(BARE + (_SIDES[key][1] == LOOSE), _SIDES[key][0], "")
    if key == "deadline" and "close" in sided:
        return Guess(BARE, SIDES[1], "close")
    if key in sided:  # "datum van" is a date from, and not the date of an origin
        return Guess(BARE + sided[key][0], "", sided[key][1])
    for word in (word for word in _SEARCH_ORDER if word in key):
        before, _, after = key.partition(word)
        for remainder in before + after, before + after.removeprefix("s"), key.removesuffix(word):
            if remainder in sided:
                (rank, name), (side, tier) = sided[remainder], _SIDES[word]
                exact = key == header_key(side + name)
                return Guess(
                    EXACT if exact else tier + rank, side, BOUNDS.get(word, name) if name == "time" else name
                )
    return None


@cache
def _words(vocabulary: str, sided: bool) -> dict[str, tuple[int, str]]:
    """From a word to its rank and its field."""
    meanings = _VOCABULARIES[vocabulary].sided if sided else _VOCABULARIES[vocabulary].whole
    return {
        word: (min(rank, CLEAR - 1), name)
        for name, meaning in meanings.items()
        for rank, word in reversed(list(enumerate(meaning.words.split())))
    }
