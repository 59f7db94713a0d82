"""What an export says of its sites' opening hours, and of the skills that its orders need."""

import re
from collections.abc import Iterable
from dataclasses import replace

from engine.files.sheets.cells import id_key
from engine.files.sheets.table import Table
from engine.files.values import columns
from engine.files.values.columns import Unreadable
from engine.model import InputError, Location, Week
from engine.model.day_words import without_hour_signs
from engine.model.opening_hours import parse_hours
from engine.model.records import End
from engine.sites.order_sites import free_id

SitesBySide = dict[End, list[Location | None]]

_DANGEROUS_GOODS = "ADR"


def read_skills(table: Table, name: str, known: Iterable[str] = ()) -> list[set[str]]:
    """Each in one spelling, the `known` or else the first: skills match to the letter, and typists do not."""
    spelt = {skill.casefold(): skill for skill in known}
    return [
        {spelt.setdefault(word.casefold(), word) for word in re.findall(r"[^\s,;/+|]+", text)}
        for text in columns.texts(table, name)
    ]


def read_needs(table: Table, fleet: Week) -> list[frozenset[str]]:
    """Spelt as the trucks' skills are. A column of dangerous goods counts if any truck has that skill."""
    skills = {skill.casefold(): skill for truck in fleet.trucks.values() for skill in truck.skills}
    needs = read_skills(table, "needs", skills.values())
    dangerous = [
        index
        for index, mark in enumerate(columns.texts(table, "adr"))
        if mark and columns.FLAG_WORDS.get(id_key(mark), id_key(mark) not in ("nie", "geen", "kein"))
    ]
    if skill := skills.get(_DANGEROUS_GOODS.casefold()):
        for index in dangerous:
            needs[index].add(skill)
    elif dangerous:
        table.notices.append(
            f"No truck has the skill {_DANGEROUS_GOODS}, so any may carry the dangerous goods."
        )
    return [frozenset(words) for words in needs]


def with_opening_hours(table: Table, sites: SitesBySide, taken: Iterable[str]) -> SitesBySide:
    """A known site keeps its own hours. Two firms that only their hours tell apart become two sites."""
    hours = {side: columns.parse_column(table, f"{side}_opening_hours", _opening_hours) for side in sites}
    given: dict[Location, dict[object, str]] = {}
    for side, column in sites.items():
        for site, text in zip(column, hours[side], strict=True):
            if site and text and site.kind == "site" and not site.has_hours:
                given.setdefault(site, {}).setdefault(parse_hours(text), text)
    ids = {*taken, *(site.id for column in sites.values() for site in column if site)}
    timed: dict[tuple[Location, object], Location] = {}
    for site, texts in given.items():
        for meaning, text in sorted(texts.items(), key=lambda item: item[1]):
            id_ = site.id if len(texts) == 1 else free_id(site.id, ids)
            timed[site, meaning] = replace(site, id=id_, opening_hours=text)
            ids.add(id_)

    def located(site: Location | None, text: str | None) -> Location | None:
        if site is None or site not in given:
            return site
        meaning = parse_hours(text) if text else next(iter(given[site])) if len(given[site]) == 1 else None
        return timed.get((site, meaning), site)

    return {side: list(map(located, column, hours[side])) for side, column in sites.items()}


def _opening_hours(cell: str) -> str:
    text = without_hour_signs(cell)
    try:
        parse_hours(text)
    except InputError as error:
        raise Unreadable(error.problems[0].message, error.problems[0].remedy) from None
    return text
