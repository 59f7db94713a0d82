"""Records as rows of text, for a planner to edit or paste over."""

from collections import Counter
from collections.abc import Collection, Iterable
from datetime import datetime, timedelta
from typing import Any, TypeVar

from engine.files.week.typed import typed_text
from engine.model import ANYWHERE, Week
from engine.model.schema import Column, Schema

R = TypeVar("R")
Texts = dict[str, str]  # by column name

ANYWHERE_IN_WORDS = "Anywhere"


def means_anywhere(text: str) -> bool:
    return text.capitalize() in (ANYWHERE, ANYWHERE_IN_WORDS)


def place_names(week: Week, kinds: Collection[str] = ()) -> dict[str, str]:
    """By id, in alphabetical order. A name that could mean another location gets the id added."""
    places = [place for place in week.locations.values() if not kinds or place.kind in kinds]
    uses = Counter(text for place in places for text in {place.label, place.id})
    names = {each.id: f"{each.label} ({each.id})" if uses[each.label] > 1 else each.label for each in places}
    return dict(sorted(names.items(), key=lambda item: item[1].casefold()))


def rows_as_text(schema: Schema[R], records: Iterable[R], week: Week) -> list[Texts]:
    """Locations go by their names, and moments of the week's first seven days by their weekday."""
    names = place_names(week) | {ANYWHERE: ANYWHERE_IN_WORDS}
    first_day = week.start.date()

    def text(column: Column, value: Any) -> str:
        if isinstance(value, datetime) and first_day <= value.date() < first_day + timedelta(7):
            return f"{value:%a %H:%M}"
        return names.get(value, value or "") if column.holds == "location" else typed_text(column, value)

    rows = map(schema.row, records)
    return [{column.name: text(column, row[column.name]) for column in schema.columns} for row in rows]
