"""One alternative in a study: a named set of changes to a week."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeVar

from engine.model import Location, Request, Truck, Week

Source = Literal["search", "construction", "history", "day by day", "fit in", "as before"]
Row = TypeVar("Row")


@dataclass(frozen=True)
class Variant:
    """Plain data, so that a saved study means the same to every later version.

    `locations`, `requests` and `trucks` add or replace rows by id, and None takes a row out.
    """

    name: str
    baseline: bool = False  # what the other variants are compared with
    settings: dict[str, Any] = field(default_factory=dict)
    search: dict[str, Any] = field(default_factory=dict)  # changes to the search options
    locations: dict[str, Location] = field(default_factory=dict)
    requests: dict[str, Request | None] = field(default_factory=dict)
    trucks: dict[str, Truck | None] = field(default_factory=dict)
    source: Source = "search"  # where the plan comes from
    held_to_history: tuple[str, ...] = ()  # the fields of `Limits` in which the plan is to be no worse
    effort: float = 1.0  # as a multiple of the study's
    # Other variants, whose runs of the same week and seed must be made first:
    must_beat: str = ""  # its plan stands in if none better is found, and its prices on limits are known
    goes_on_from: str = ""

    def applied_to(self, week: Week) -> Week:
        if self.requests:
            week = week.with_requests(_overlaid(week.requests, self.requests).values())
        return replace(
            week.with_settings(self.settings),
            locations=_overlaid(week.locations, self.locations),
            trucks=_overlaid(week.trucks, self.trucks),
            # History tells of the real requests, trucks and depots, and of no others.
            history=() if self.locations or self.requests or self.trucks else week.history,
        )


AS_NOW = Variant("As now", baseline=True)


def _overlaid(rows: Mapping[str, Row], changes: Mapping[str, Row | None]) -> dict[str, Row]:
    return {id_: row for id_, row in {**rows, **changes}.items() if row is not None}
