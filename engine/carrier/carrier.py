"""A carrier, apart from any week: what every import is planned with."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Self

from engine.carrier.fleet import in_any_week, new_fleet
from engine.carrier.plates import plate_key, truck_finder
from engine.carrier.sample_fleet import without_sample_fleet
from engine.carrier.stop_rules import StopRule
from engine.geo.places import SAME_PLACE_KM
from engine.geo.same_place import numbered, same_place_in
from engine.geo.spelling import fold
from engine.geo.sphere import great_circle_km
from engine.model import InputError, Location, Problem, Settings, Week
from engine.model.errors import some
from engine.model.schema import BASES, LOCATIONS, REQUESTS
from engine.model.validation import cell_problems, validate_week
from engine.sites.bases import location_named
from engine.sites.order_sites import free_id


@dataclass(frozen=True)
class Carrier:
    """`fleet` is a week without requests: depots, cleaning stations, known sites, trucks and settings."""

    fleet: Week = field(default_factory=new_fleet)
    rules: tuple[StopRule, ...] = ()
    plates: Mapping[str, str] = field(default_factory=dict)  # from a truck's name in histories to its id

    @property
    def sites(self) -> dict[str, Location]:
        return {id_: self.fleet.locations[id_] for id_ in self.fleet.places("site")}

    def plans(self, week: Week) -> bool:
        """Whether this is one of the carrier's weeks, as it shares a depot."""
        bases = (self.fleet.locations[id_] for id_ in self.fleet.places(*BASES))
        return not week.synthetic and any(_same_spot(base, week.locations.get(base.id)) for base in bases)

    def with_fleet(self, week: Week) -> Self:
        """With the trucks, places and settings of `week`, and the known sites that it lacks.

        A site whose id means another place in `week` gets a new one, and its rules follow it.
        """
        own = {id_: place for id_, place in self.sites.items() if id_ not in week.locations}
        renamed = {}
        for id_, site in self.sites.items():
            if id_ in week.locations and not self._knows(week.locations[id_]):
                taken = {*week.locations, *self.fleet.locations, *own}
                renamed[id_] = same_place_in(week.locations, site) or numbered(id_, taken)
                if renamed[id_] not in week.locations:
                    own[renamed[id_]] = replace(site, id=renamed[id_])
        rules = tuple(replace(rule, site=renamed.get(rule.site, rule.site)) for rule in self.rules)
        fleet = replace(week, locations={**week.locations, **own})
        categories = [*(place.category for place in own.values()), *(rule.category for rule in rules)]
        return replace(self, fleet=_with_categories(fleet, categories, self.fleet.settings), rules=rules)

    def adopting(self, week: Week) -> Self:
        """As `with_fleet`, for good: without what holds for that week only, and nothing of the sample's."""
        trucks = {id_: in_any_week(week, each) for id_, each in week.trucks.items()}
        bans = week.bans
        if week.requests:
            bans = self.fleet.bans
            trucks = {
                id_: replace(each, available_from=None, available_until=None) for id_, each in trucks.items()
            }
        fleet = replace(week, requests={}, history=(), trucks=trucks, bans=bans, name="", notices=())
        fleet = replace(fleet, exported=None)
        if week.synthetic:
            places = {id_: place for id_, place in week.locations.items() if place.kind != "site"}
            fleet = Week(places, {}, trucks, self.fleet.settings)
        fleet = without_sample_fleet(fleet)
        if week.trucks and not fleet.trucks:
            raise InputError(Problem("These trucks are the synthetic sample's.", "Give your own."))
        return self.with_fleet(fleet)

    def with_sites(self, sites: Iterable[Location], settings: Settings) -> Self:
        """Knowing these sites as they are now. `settings` define their categories."""
        locations = dict(self.fleet.locations)
        for site in sites:
            id_ = self._id_for(site, locations)
            locations[id_] = replace(site, id=id_)
        fleet = replace(self.fleet, locations=locations)
        categories = [place.category for place in locations.values()]
        return replace(self, fleet=_with_categories(fleet, categories, settings))

    def with_site(self, site: Location, settings: Settings) -> tuple[Self, str]:
        """And the id by which the carrier knows it."""
        return self.with_sites([site], settings), self._id_for(site, self.fleet.locations)

    def with_site_named(self, text: str) -> tuple[Self, str]:
        """One that the carrier does not know yet is looked up as a town."""
        return self.with_site(location_named(self.fleet.locations, text, "site"), self.fleet.settings)

    def without_sites(self, site_ids: Collection[str]) -> Self:
        kept = {id_: place for id_, place in self.fleet.locations.items() if id_ not in site_ids}
        rules = tuple(rule for rule in self.rules if rule.site not in site_ids)
        return replace(self, fleet=replace(self.fleet, locations=kept), rules=rules)

    def with_rules(self, rules: Collection[StopRule], settings: Settings | None = None) -> Self:
        """Each is laid over the rule for the same stops, and an empty one removes that."""
        by_key = {rule.key: rule for rule in self.rules}
        for rule in rules:
            by_key[rule.key] = rule if rule.is_empty else rule.over(by_key.get(rule.key, rule))
        fleet = _with_categories(
            self.fleet, [rule.category for rule in rules], settings or self.fleet.settings
        )
        return replace(self, fleet=fleet, rules=tuple(each for each in by_key.values() if not each.is_empty))

    def with_plates(self, matches: Mapping[str, str], truck_ids: Collection[str]) -> Self:
        """Knowing which of these trucks each plate of a history is. An empty one forgets the plate."""
        find_truck, keys = truck_finder(truck_ids), set(map(plate_key, matches))
        plates = {plate: id_ for plate, id_ in self.plates.items() if plate_key(plate) not in keys}
        for plate, name in matches.items():
            if not name:
                continue
            if not (id_ := find_truck(name)):
                remedy = f"Use one of {some(truck_ids)}." if truck_ids else "Set up your trucks first."
                raise InputError(Problem("The fleet has no such truck.", remedy, value=name))
            plates[plate] = id_
        return replace(self, plates=plates)

    def validate(self) -> None:
        validate_week(self.fleet)
        if problems := [problem for rule in self.rules for problem in self._problems(rule)]:
            raise InputError(dict.fromkeys(problems))

    def _problems(self, rule: StopRule) -> Iterator[Problem]:
        if not fold(rule.customer) and not rule.site:
            yield Problem("A rule needs a customer or a site.", "Name one, or both.")
        if rule.site and rule.site not in self.fleet.locations:
            yield Problem("The carrier knows no such site.", "Add it first.", value=rule.site)
        yield from cell_problems(self.fleet, LOCATIONS.column("category"), rule.category)
        yield from cell_problems(self.fleet, LOCATIONS.column("opening_hours"), rule.opening_hours)
        yield from cell_problems(self.fleet, REQUESTS.column("pickup_minutes"), rule.minutes)

    def _knows(self, site: Location) -> bool:
        return _same_site(site, self.fleet.locations.get(site.id))

    def _id_for(self, site: Location, locations: Mapping[str, Location]) -> str:
        """Two weeks may have given one id to different places."""
        same = (id_ for id_, known in locations.items() if known.kind == "site" and _same_site(site, known))
        return site.id if self._knows(site) else next(same, None) or free_id(site.id, locations)


def _same_spot(place: Location, other: Location | None) -> bool:
    return other is not None and (place.lat, place.lon) == (other.lat, other.lon)


def _same_site(site: Location, other: Location | None) -> bool:
    """The planner may have corrected its name or its coordinates."""
    if other is None or other.kind != site.kind:
        return False
    same_address = site.city and (site.country, site.postcode, site.city) == (
        other.country,
        other.postcode,
        other.city,
    )
    in_one_town = same_address and great_circle_km(site.lat, site.lon, other.lat, other.lon) <= SAME_PLACE_KM
    return (site.id == other.id or site.name == other.name) and bool(in_one_town or _same_spot(site, other))


def _with_categories(fleet: Week, names: Iterable[str | None], source: Settings) -> Week:
    lacking = (source.categories.keys() & set(names)) - fleet.settings.categories.keys()
    return fleet.with_settings(
        {"categories": {name: dict(source.categories[name]) for name in sorted(lacking)}}
    )
