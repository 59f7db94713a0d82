"""Telling Bulgarian and Greek in their Windows code pages from each other, and from accented Latin."""

import math
import re
from collections import Counter

CYRILLIC, GREEK = "Windows-1251", "Windows-1253"

# Letters by about how many in a hundred they are, in names and prose.
_SHARES = {
    CYRILLIC: {"аеио": 9.5, "нрт": 6.5, "вдклпс": 3.8, "бгзмуъя": 1.7, "жйфхцчшщ": 0.7, "ьюыэёіїє": 0.15},
    GREEK: {"α": 10, "ειοτνρ": 6.3, "ηκλμπσςυ": 3.5, "άέήίόγδω": 1.8, "βζθξφχύώ": 0.8, "ψϊϋΐ": 0.1},
}
_LOG_SHARES = {
    page: {letter: math.log(share) for letters, share in shares.items() for letter in letters}
    for page, shares in _SHARES.items()
}
_NEVER, _UNACCENTED = math.log(0.001), math.log(0.1)
# In both pages a whole word lies above ASCII, where Latin has only a letter here and there.
_WORD = re.compile(
    rb"(?<![A-Za-z\x8a-\x8f\x9a\x9c-\x9f\xa1-\xa3\xa5\xaf\xb3\xb8-\xba\xbc\xbe-\xff])"
    rb"[\xa2\xb8-\xba\xbc\xbe\xbf]?[\xc0-\xff]{3,40}+(?![A-Za-z\x8a-\x8f\x9a\x9c-\x9f\xa3\xa5\xaf\xb3\xb9])"
)
_BESIDE_LATIN = re.compile(rb"(?<=[A-Za-z])[\xc0-\xff]|[\xc0-\xff](?=[A-Za-z])")
_GREEK_WORD = re.compile(r"[^άέήίόύώς]*(?:[άέήίόύώ][^άέήίόύώς]*)?ς?")  # one accent at most, and ς last
_FEWEST_LETTERS = 4
_CLEAR_LEAD = math.log(50)


def other_alphabets(data: bytes) -> list[str]:
    """The pages that this text may be in, the likelier first. None for Latin, both if in doubt."""
    words = Counter(_WORD.findall(data))
    letters = sum(map(len, {word.decode(CYRILLIC).lower() for word in words}))
    if letters < _FEWEST_LETTERS or sum(map(len, words.elements())) <= 2 * len(_BESIDE_LATIN.findall(data)):
        return []
    scores = {page: sum(_likelihood(word, page) for word in words) for page in _SHARES}
    best, other = sorted(scores, key=scores.__getitem__, reverse=True)
    if scores[best] < 0:  # rarer letters than words have: a list of accents, or signs
        return []
    return [best] if scores[best] - scores[other] > _CLEAR_LEAD else [best, other]


def _likelihood(data: bytes, page: str) -> float:
    written = data.decode(page, "replace")
    word = written.lower()
    score = sum(_LOG_SHARES[page].get(letter, _NEVER) for letter in word)
    if page == GREEK and not written.isupper():
        score += 0 if _GREEK_WORD.fullmatch(word) and not word.endswith("σ") else _NEVER
        score += _UNACCENTED if set(word).isdisjoint("άέήίόύώ") else 0
    return score if written.isupper() or written[1:].islower() else score + _NEVER
