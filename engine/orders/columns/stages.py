"""Columns that may tell an order's stage in words that we do not know, such as "afgeblazen"."""

import re
from collections import Counter
from collections.abc import Iterable

from engine.files.sheets.cells import text_of
from engine.files.sheets.table import Table
from engine.geo.spelling import fold
from engine.orders.columns import contents
from engine.orders.columns.fields import cancelled_if
from engine.orders.columns.topics import is_about

_GOING_AHEAD = re.compile(
    r"(?:(?:not|un|niet|on|nicht|non|nie|to be|te|zu|a) ?)?"
    r"(?:new|open|ok|active|live|booked|ordered|accepted|confirmed|released|planned|scheduled|assigned|ready"
    r"|dispatched|loaded|in transit|in progress|delivered|done|completed?|invoiced"
    r"|nieuw|actief|geboekt|akkoord|bevestigd|definitief|vrijgegeven|(?:in)?gepland|plannen|toegewezen|geladen"
    r"|onderweg|gelost|geleverd|gereed|afgerond|gefactureerd"
    r"|neu|offen|aktiv|erfasst|gebucht|bestatigt|freigegeben|geplant|disponiert|beladen|unterwegs|entladen"
    r"|zugestellt|geliefert|erledigt|abgerechnet"
    r"|nouveau|nouvelle|ouverte?|actif|(?:confirm|valid|planifi|affect|charg|livr|termin|factur)ee?|en cours"
    r"|(?:now|otwart|aktywn|przyjet|potwierdzon|zaplanowan|zaladowan|dostarczon|zakonczon)[aey]|w realizacji)"
)
# A participle or a denial, which "red" and "bellen" are not.
_LIKE_A_STATE = re.compile(
    r"\b(?:\w{3,}ed|(?:af|weg|uit|in|terug|ab|aus|zurück)?(?:ge|ver|ont|ent)\w{3,}(?:d|t|en)|\w{3,}iert"
    r"|\w{3,}ée?s?|\w{3,}(?:an|on|ęt|ad|id|at)[aeoy]"
    r"|not?|niet|geen|nicht|keine?|non|pas|nie|off|out|stop|dead|lost)\b"
)
_MOST_STAGES = 8
_MOST_MARKS = 3
_MOST_SPELLINGS = 40
_SHORT_PHRASE = re.compile(r"[^\W\d]{2,}(?: [^\W\d]+){0,3}")


def goes_ahead(cell: str) -> bool:
    return bool(_GOING_AHEAD.fullmatch(fold(cell[:60])))


def unknown_stages(cells: Iterable[str]) -> list[str]:
    """The other words of a column in which some say that an order goes ahead, the rarest first."""
    words = [word for word in _by_rarity(cells) if word]
    if len(words) > _MOST_STAGES or not any(map(goes_ahead, words)):
        return []
    return [word for word in words if not goes_ahead(word)]


def words_to_ask_about(table: Table, position: int) -> list[str]:
    """Unknown stages, or words like a state in a column that is empty beside most orders."""
    cells = [row[position] for row in table.rows]
    if _is_about_something_else(table.header[position]):
        return []
    if stages := unknown_stages(cells):
        return stages
    words = odd_words(table, position)
    like_states = any(_LIKE_A_STATE.search(word.casefold()) for word in words)
    return words if like_states and not contents.mostly(_word_in, cells) else []


def cancelling_fields(table: Table, position: int) -> list[str]:
    """The ways in which a planner may say that this column's unknown words cancel an order."""
    words = unknown_stages(row[position] for row in table.rows) or odd_words(table, position)
    each_alone = [cancelled_if([word]) for word in words]
    return [*each_alone, cancelled_if(words)] if len(words) > 1 else each_alone


def odd_words(table: Table, position: int) -> list[str]:
    """The few words by which some orders differ from most, the rarest first."""
    cells = [row[position] for row in table.rows]
    by_rarity = _by_rarity(cells)
    if not by_rarity or _is_about_something_else(table.header[position]):
        return []
    *odd, usual = by_rarity
    words = [word for word in odd if word and not (goes_ahead(word) or contents.says_part_load(word))]
    if len(words) > _MOST_MARKS or not contents.mostly(
        lambda cell: fold(_word_in(cell)) == fold(usual), cells
    ):
        return []
    return words if all(_SHORT_PHRASE.fullmatch(fold(word)) for word in words) else []


def _is_about_something_else(title: str) -> bool:
    return is_about(title, "office", "fleet", "charter", "amount", "goods", "equipment")


def _word_in(cell: str) -> str:
    return text_of(cell) if contents.says_something(cell) else ""


def _by_rarity(cells: Iterable[str]) -> list[str]:
    """One spelling of each. Nothing for a column of free text or numbers."""
    written = Counter(cells)
    if len(written) > _MOST_SPELLINGS:
        return []
    spellings: dict[str, str] = {}
    counts: Counter[str] = Counter()
    for cell, count in written.items():
        word = _word_in(cell)
        counts[spellings.setdefault(fold(word), word)] += count
    return sorted(counts, key=counts.__getitem__)
