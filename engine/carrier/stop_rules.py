"""What a carrier knows of the stops for a customer or at a site, and an export does not say."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import product

from engine.geo.spelling import fold
from engine.model import Location
from engine.model.records import End


@dataclass(frozen=True)
class StopRule:
    """For the loadings or the unloadings of a customer, at a site, or both. What is empty is left open."""

    end: End
    customer: str = ""
    site: str = ""  # a location's id
    category: str | None = None
    minutes: int | None = None
    opening_hours: str = ""  # for a site that has none of its own

    @property
    def key(self) -> tuple[End, str, str]:
        return self.end, fold(self.customer), self.site

    @property
    def is_empty(self) -> bool:
        return self.category is None and self.minutes is None and not self.opening_hours

    def in_words(self, locations: Mapping[str, Location]) -> str:
        stops = [
            "Loading" if self.end == "pickup" else "Unloading",
            self.customer and f"for {self.customer}",
            self.site and f"at {locations[self.site].label}",
        ]
        values = [
            self.category and f"category {self.category}",
            self.minutes is not None and f"{self.minutes} minutes",
            self.opening_hours and f"open {self.opening_hours}",
        ]
        return f"{' '.join(filter(None, stops))}: {', '.join(str(each) for each in values if each)}"

    def over(self, other: "StopRule") -> "StopRule":
        """This rule, with the values of `other` where it has none."""
        return replace(
            self,
            category=self.category or other.category,
            minutes=other.minutes if self.minutes is None else self.minutes,
            opening_hours=self.opening_hours or other.opening_hours,
        )


class StopRules:
    """A known site that is no more than a town stands for every site in that town."""

    def __init__(self, rules: Iterable[StopRule], known: Mapping[str, Location]) -> None:
        self._by_key = {rule.key: rule for rule in rules}
        self._towns = {
            (place.country, fold(place.city)): id_
            for id_, place in known.items()
            if place.kind == "site" and place.city and place.label == place.city and not place.postcode
        }

    def at(self, end: End, customer: str, site: Location) -> StopRule:
        """The rule for this customer at this site, over the site's, over the customer's."""
        found = StopRule(end, customer, site.id)
        if not self._by_key:
            return found
        places = [site.id, self._towns.get((site.country, fold(site.city)), site.id), ""]
        for place, name in product(places, (fold(customer), "")):
            found = found.over(self._by_key.get((end, name, place), found))
        return found
