"""What a column's title says, before its cells are looked at.

A title is read from its parts: a field and a side, in either order, and perhaps a noun for the site.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from engine.files.sheets.cells import header_key
from engine.geo.spelling import fold
from engine.model.records import SIDES
from engine.orders.columns.fields import (
    HISTORY,
    LINKS,
    LOOSE_SIDE_WORDS,
    ORDERS,
    SIDE_WORDS,
    SITE_NOUNS,
    Vocabulary,
)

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
_CODES = {
    "pickup": ("p", "pu", "pick", "c", "col", "b", "z", "ch", "e", "1"),
    "delivery": ("d", "del", "do", "u", "ul", "r", "2"),
}
# L loads beside U and D, but delivers beside the French C or E. E unloads beside the German B or L.
SIDE_CODES = {("l", "u"), ("l", "d"), ("l", "e"), ("b", "e"), ("c", "l"), ("ld", "ul"), ("la", "lo")}
SIDE_CODES |= {
    (first, second)
    for first in _CODES["pickup"]
    for second in _CODES["delivery"]
    if first.isdigit() == second.isdigit()
}
_TITLE_CODES = SIDE_CODES | {("a", "b"), ("a", "e"), ("v", "n"), ("o", "d"), ("f", "t"), ("s", "z")}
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


def guess_titles(header: Sequence[str], vocabulary: Vocabulary) -> list[Guess | None]:
    """Together, titles say more than each alone: OrtB is the pickup's beside OrtE, but not beside OrtA."""
    guesses = [guess_title(title, vocabulary) for title in header]
    coded = {
        position: found
        for position, (title, guess) in enumerate(zip(header, guesses, strict=True))
        if (guess is None or guess.rank >= LOOSE) and (found := _coded(title, vocabulary))
    }
    of_places = {code for code, guess in coded.values() if guess.name in ("town", "postcode")}
    pair = next((pair for pair in sorted(_TITLE_CODES) if set(pair) == of_places), ())
    for position, (code, guess) in coded.items():
        if code in pair:
            guesses[position] = Guess(PADDED + guess.rank % CLEAR, SIDES[pair.index(code)], guess.name)
        elif code.isalpha() and code in of_places and code in title_words(header[position]):
            guesses[position] = guesses[position] or guess
    return guesses


def title_words(title: str) -> list[str]:
    return fold(" ".join(_SEAM.split(title[:200]))).split()


def is_reference(title: str) -> bool:
    """As an order's number, such a column is only the second choice."""
    return title_key(title) in ORDERS.whole["reference"].words.split()


def sided_meaning(title: str, vocabulary: Vocabulary) -> str:
    """What the title would hold, were it not taken for a side: Van is an origin, or a "from" time."""
    return _words(vocabulary.name, sided=True).get(title_key(title), (0, ""))[1]


def named_side(title: str) -> str:
    """The side that a title which is not understood still speaks of."""
    key = title_key(title)
    words = (word for word in _SEARCH_ORDER if _SIDES[word][1] == CLEAR)
    word = next((word for word in words if (word in key if len(word) > 4 else key.startswith(word))), "")
    return _SIDES[word][0] if word else ""


def _coded(title: str, vocabulary: Vocabulary) -> tuple[str, Guess] | None:
    """The letter or digit that stands for a side, and the field beside it."""
    key, fields = header_key(title[:200]), _words(vocabulary.name, sided=True)
    if key in fields:  # Stadt is no "stad" with a T
        return None
    for code, word in (key[-1:], key[:-1]), (key[:1], key[1:]), (key[-2:], key[:-2]), (key[:2], key[2:]):
        if word in fields and any(code in pair for pair in _TITLE_CODES):
            return code, Guess(BARE + fields[word][0], "", fields[word][1])
    return None


@lru_cache(maxsize=5000)
def _guess(vocabulary: str, key: str) -> Guess | None:
    if not key or len(key) > 60:
        return None
    if plain := _plain_guess(vocabulary, key) or _guess_around_a_site(vocabulary, key):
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
        side, rank = _SIDES[key]
        return Guess(BARE + 1 if rank == LOOSE else BARE, side, "")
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


def _guess_around_a_site(vocabulary: str, key: str) -> Guess | None:
    """Such as "Postcode losplaats", "Ville du lieu de livraison" or "Consignee delivery city"."""
    fields = _words(vocabulary, sided=True)
    for side, tier, remainder in _without_a_site(key):
        if remainder in fields:
            rank, name = fields[remainder]
            return Guess(max(tier, PADDED) + rank, side, name)
        inner = _plain_guess(vocabulary, remainder) if remainder and tier == CLEAR else None
        if inner and inner.name and inner.side == side:
            return inner._replace(rank=max(inner.rank, PADDED + inner.rank % CLEAR))
    return None


def _without_a_site(key: str) -> Iterator[tuple[str, int, str]]:
    """A side, how sure it is, and the rest of the key. In "Adres laadplaats", the site is the compound."""
    phrases = _site_phrases()
    found = [
        (*phrases[key[start:end]], key[:start] + key[end:])
        for start in range(len(key))
        for end in range(start + 2, len(key) + 1)
        if key[start:end] in phrases
    ]
    for tier, _, side, remainder in sorted(found):
        yield side, tier, remainder


@cache
def _site_phrases() -> dict[str, tuple[int, int, str]]:
    """From a way to name a side's site to its tier, its precedence and its side."""
    phrases: dict[str, tuple[int, int, str]] = {}
    nouns, links = SITE_NOUNS.split(), LINKS.split()
    for word in _SEARCH_ORDER:
        side, tier = _SIDES[word]
        forms = (
            [word + joint + noun for noun in nouns for joint in ("", "s")],
            [noun + link + word for noun in nouns for link in ("", "of", "van", "von")],
            [word, *(link + word for link in links)],
        )
        for precedence, alike in enumerate(forms):
            for phrase in alike:
                phrases.setdefault(phrase, (tier, precedence, side))
    return phrases


@cache
def _words(vocabulary: str, sided: bool) -> dict[str, tuple[int, str]]:
    """From a word to its rank and its field."""
    meanings = _VOCABULARIES[vocabulary].sided if sided else _VOCABULARIES[vocabulary].whole
    words = {
        word: (min(rank, CLEAR - 1), name)
        for name, meaning in meanings.items()
        for rank, word in reversed(list(enumerate(meaning.words.split())))
    }
    if "request_id" in meanings:  # a reference is the order's number, until a better column is
        ranked = reversed(list(enumerate(meanings["request_id"].words.split())))
        words |= {word: (min(rank, CLEAR - 1), "request_id") for rank, word in ranked}
    return words
