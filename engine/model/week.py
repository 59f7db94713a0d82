"""A week to be planned."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, time, timedelta
from functools import cached_property
from typing import Any, Self
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from engine.model.records import Ban, Location, RecordedStop, Request, Truck, Visit
from engine.model.roads import RoadTable
from engine.model.settings import BUILT_IN_CATEGORIES, DEFAULT_CATEGORY, STRICT_CATEGORY, Category, Settings

MINUTE = timedelta(minutes=1)
_MONDAY_OF_AN_EMPTY_WEEK = datetime(2001, 1, 1)


@dataclass(frozen=True)
class Week:
    """Locations, requests and trucks by id, with the settings that they are planned under.

    Make a variant with `dataclasses.replace` or one of the `with_` methods.
    """

    locations: Mapping[str, Location]
    requests: Mapping[str, Request]
    trucks: Mapping[str, Truck]
    settings: Settings = field(default_factory=Settings)
    roads: RoadTable | None = None
    changeovers: Mapping[tuple[str, str], bool] = field(default_factory=dict)
    history: tuple[RecordedStop, ...] = ()
    name: str = field(default="", compare=False)
    synthetic: bool = False  # generated, with simulated history
    notices: tuple[str, ...] = field(default=(), compare=False)  # what was assumed or skipped in reading it
    bans: tuple[Ban, ...] = ()
    # The orders as the last export listed them, if known. Where `requests` differ, the planner did it.
    exported: Mapping[str, Request] | None = field(default=None, compare=False)

    @cached_property
    def start(self) -> datetime:
        if self.settings.week.start:
            return self.settings.week.start
        mondays = Counter(monday_of(request.pickup.open) for request in self.requests.values())
        return max(sorted(mondays), key=mondays.__getitem__, default=_MONDAY_OF_AN_EMPTY_WEEK)

    @cached_property
    def end(self) -> datetime:
        return self.settings.week.end or self.start + timedelta(days=5)

    @property
    def next_start(self) -> datetime:
        return max(self.end, self.start + timedelta(days=7))

    @cached_property
    def minutes_after_monday(self) -> int:
        """At which the week starts. Opening hours and the law count from Monday 00:00."""
        return -self.minute(monday_of(self.start))

    @property
    def listed_tolls(self) -> NDArray[np.float64] | None:
        """The road table's, unless they were worked out from other rates than the week has now."""
        if self.roads and self.roads.priced_at in (None, self.settings.rates.tolls):
            return self.roads.toll
        return None

    def minute(self, moment: datetime) -> int:
        """Minutes since the start of the week."""
        return round((moment - self.start) / MINUTE)

    def moment(self, minute: int) -> datetime:
        return self.start + int(minute) * MINUTE

    def places(self, *kinds: str) -> list[str]:
        """The ids of the locations of these kinds."""
        return [id_ for id_, location in self.locations.items() if location.kind in kinds]

    def category_name(self, visit: Visit) -> str:
        name = self._own_category(visit)
        if self.settings.handling.strict_percent is None or name not in BUILT_IN_CATEGORIES:
            return name
        return self._what_if.get((visit.location, name), name)

    def category(self, visit: Visit) -> Category:
        """With the limit on an early start that holds for this visit."""
        name = self.category_name(visit)
        return self.settings.categories[name] if visit.is_appointment else self._window_categories[name]

    @cached_property
    def strict_sites(self) -> dict[str, bool]:
        """For each site, whether the week's tables make it or any of its stops strict."""
        strict = {id_: self.locations[id_].category == STRICT_CATEGORY for id_ in self.places("site")}
        for request in self.requests.values():
            for visit in (request.pickup, request.delivery):
                if visit.category == STRICT_CATEGORY:
                    strict[visit.location] = True
        return strict

    def _own_category(self, visit: Visit) -> str:
        return visit.category or self.locations[visit.location].category or DEFAULT_CATEGORY

    @cached_property
    def _window_categories(self) -> dict[str, Category]:
        return {name: category.for_a_window() for name, category in self.settings.categories.items()}

    @cached_property
    def _what_if(self) -> dict[tuple[str, str], str]:
        """What a site's categories become under `strict_percent`. A strict site stays so as that rises."""
        strict = self.strict_sites
        sites = sorted(strict, key=lambda id_: (not strict[id_], crc32(id_.encode())))
        count = round(len(sites) * (self.settings.handling.strict_percent or 0) / 100)
        added = [site for site in sites[:count] if not strict[site]]
        changes = {(site, name): STRICT_CATEGORY for site in added for name in BUILT_IN_CATEGORIES}
        return changes | {(site, STRICT_CATEGORY): DEFAULT_CATEGORY for site in sites[count:]}

    def may_carry_over(self, request: Request) -> bool:
        return request.delivery.close > self.next_start

    def may_stay(self, request: Request) -> bool:
        """A staged load that is due next week is served by standing where it is."""
        return request.staged_at is not None and not request.chartered_to and self.may_carry_over(request)

    def unserved_cost(self, request: Request) -> float:
        """What it adds to the score if no truck of ours moves it."""
        weights = self.settings.weights
        if request.chartered_to:
            return weights.charter * (request.charter_cost or 0)
        return weights.unserved if request.charter_cost is None else weights.charter * request.charter_cost

    def needs_cleaning(self, previous_product: str, next_product: str) -> bool:
        """Whether cleaning by product demands a cleaning between these two loads."""
        differs = previous_product != next_product or not previous_product
        return self.changeovers.get((previous_product, next_product), differs)

    def with_settings(self, changes: Mapping[str, Any]) -> Self:
        """This week with nested `changes`, such as `{"weights": {"truck": 900}}`."""
        return replace(self, settings=self.settings.changed(changes))

    def with_base_at(self, location_id: str) -> tuple[Self, str]:
        """This week with a place where trucks can start at that location, and the id of that place."""
        base = self.locations[location_id].as_base()
        while namesake := self.locations.get(base.id):
            if namesake.kind in ("depot", "parking") and (namesake.lat, namesake.lon) == (base.lat, base.lon):
                return self, base.id
            base = replace(base, id=f"{base.id}-2")  # that is the gate of another week's site
        roads = self.roads and self.roads.with_twin(location_id, base.id)
        return replace(self, locations={**self.locations, base.id: base}, roads=roads), base.id

    def without_chartered(self) -> Self:
        """This week with only what is left for our own trucks."""
        own = [request for request in self.requests.values() if not request.chartered_to]
        return self if len(own) == len(self.requests) else self.with_requests(own)

    def with_requests(self, requests: Iterable[Request]) -> Self:
        """This week, over the same period, with exactly these requests."""
        fixed = self.with_settings({"week": {"start": self.start, "end": self.end}})
        return replace(fixed, requests={request.id: request for request in requests})

    def last_export(self) -> Mapping[str, Request]:
        """Where none is known, the week's own orders stand in, without what is a planner's to enter."""
        if self.exported is not None:
            return self.exported
        return {id_: each.as_ordered for id_, each in self.requests.items() if not each.staged_at}

    def carrying(self, other: "Week") -> Self:
        """With the references, instructions, revenue and details that the other week gives its requests."""
        requests = {
            id_: each.carrying(other.requests[id_]) if other.requests.get(id_, each) != each else each
            for id_, each in self.requests.items()
        }
        return self if requests == self.requests else replace(self, requests=requests)


def monday_of(moment: datetime) -> datetime:
    return datetime.combine(moment.date() - timedelta(days=moment.weekday()), time())
