"""From a Week to the kernels' records. All is sorted by id, so the order of the input never matters."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.geo.distances import Distances
from engine.model import Request, Truck, Visit, Week
from engine.search.initial_state import Departure, InitialState
from engine.search.kernels import records as rec
from engine.search.kernels.records import DAY, FAR, NONE, Instance, Record, Records
from engine.search.kernels.timing import driving
from engine.search.kernels.timing.labels import REST_FIRST

_FIRST_PRODUCT = 2
_REQUIRED_FACTOR = 100  # leaving a required request out costs this many times the dearest alternative


@dataclass(frozen=True)
class Packed:
    week: Week
    initial_state: InitialState
    instance: Instance
    trucks: Records
    place_ids: list[str]
    request_ids: list[str]
    truck_ids: list[str]
    surcharges: rec.Floats  # [request]: the part of its absent_cost that only steers the search
    may_stay: NDArray[np.bool_]  # [request]: whether it counts as served when absent


def pack(week: Week, initial_state: InitialState | None = None) -> Packed:
    return _Packer(week, initial_state or InitialState()).packed()


def blank(dtype: np.dtype[np.void]) -> Record:
    return np.zeros(1, dtype)[0]


def _whole_minutes(hours: float, *, up: bool = False) -> int:
    """The minutes that stay within `hours` (or reach them) however the comparison is written."""
    minutes = math.ceil(hours * 60) if up else math.floor(hours * 60)
    if up:
        return minutes + (minutes / 60 < hours)
    return minutes - (minutes / 60 > hours)


def _fill(target: Record, **values: Any) -> None:
    for name, value in values.items():
        target[name] = value


class _Packer:
    def __init__(self, week: Week, initial_state: InitialState) -> None:
        self.week, self.initial_state, self.settings = week, initial_state, week.settings
        self.requests = [week.requests[id_] for id_ in sorted(week.requests)]
        self.trucks = [week.trucks[id_] for id_ in sorted(week.trucks)]
        self.truck_index = {truck.id: index for index, truck in enumerate(self.trucks)}
        self.by_product = self.settings.handling.cleaning == "by_product"

        used = {id_ for id_, location in week.locations.items() if location.kind != "site"}
        used.update(place for each in self.requests for place in (each.origin, each.delivery.location))
        used.update(place for truck in self.trucks for place in (truck.depot, truck.home) if place)
        used.update(departure.location for departure in initial_state.departures.values())
        self.place_ids = sorted(used)
        self.place = {id_: index for index, id_ in enumerate(self.place_ids)}
        self.km, self.minutes = Distances(week).matrices(self.place_ids)
        self.depots = self._places_of("depot")
        self.anywhere = len(self.place_ids)  # one more place, at no distance from any other
        if any(truck.home is None for truck in self.trucks):
            self.km, self.minutes = np.pad(self.km, (0, 1)), np.pad(self.minutes, (0, 1))

        residues = {each.residue for each in initial_state.departures.values() if each.residue is not None}
        products = sorted({each.product for each in self.requests} | residues) if self.by_product else []
        self.product = {name: _FIRST_PRODUCT + index for index, name in enumerate(products)}

    def packed(self) -> Packed:
        trips = np.empty(self.km.shape, rec.TRIP)
        trips["km"], trips["minutes"], trips["station"] = self.km, np.minimum(self.minutes, FAR // 1000), NONE
        requests = np.zeros(len(self.requests), rec.REQUEST)
        for index, request in enumerate(self.requests):
            self._pack_request(requests[index], index, request)
        surcharges = self._surcharges(requests)
        requests["absent_cost"] += surcharges
        instance = Instance(self._rules(), trips, requests, self._places_of("cleaning"), self._changeovers())
        ids = [each.id for each in self.requests], [each.id for each in self.trucks]
        may_stay = np.array([self._may_stay(each) for each in self.requests], np.bool_)
        trucks = self._pack_trucks(instance.rules)
        return Packed(
            self.week, self.initial_state, instance, trucks, self.place_ids, *ids, surcharges, may_stay
        )

    def _places_of(self, kind: str) -> rec.Indices:
        kinds = np.array([self.week.locations[id_].kind for id_ in self.place_ids], dtype=object)
        return np.flatnonzero(kinds == kind).astype(np.int32)

    def _rules(self) -> Record:
        weights, hours, handling = self.settings.weights, self.settings.hours, self.settings.handling
        rules = blank(rec.RULES)
        _fill(
            rules,
            max_shift=_whole_minutes(hours.max_shift_hours),
            rest=_whole_minutes(hours.rest_hours, up=True),
            transfer_minutes=handling.transfer_minutes,
            cleaning_minutes=handling.cleaning_minutes,
            hook_demand=rec.CLEAN_TRAILER if self.by_product else rec.ANY_TRAILER,
            transfers=handling.transfers,
            driving_limits=hours.driving_limits,
            changeovers=self.by_product or any(request.clean_before for request in self.requests),
            empty_km_cost=weights.empty_km + weights.total_km,
            loaded_km_cost=weights.total_km,
            carried_km_cost=weights.carried_km,
            change_cost=self.initial_state.change_weight,
        )
        return rules

    def _changeovers(self) -> Any:
        table = np.ones((_FIRST_PRODUCT + len(self.product),) * 2, np.bool_)
        table[rec.NO_RESIDUE, :] = table[:, rec.ANY_TRAILER] = False
        pairs = {(name, name) for name in self.product} | set(self.week.changeovers)
        for previous, following in pairs:
            if previous in self.product and following in self.product:
                needed = self.week.needs_cleaning(previous, following)
                table[self.product[previous], self.product[following]] = needed
        return table

    def _residue(self, product: str | None) -> int:
        """Under fixed cleaning all products leave the same residue, which only `clean_before` minds."""
        return rec.NO_RESIDUE if product is None else self.product.get(product, _FIRST_PRODUCT - 1)

    def _minute(self, moment: Any) -> int:
        return max(-FAR // 2, min(self.week.minute(moment), FAR // 2))

    def _errand(self, stop: Record, kind: int, request: int, place: str, minutes: int) -> None:
        _fill(stop, kind=kind, request=request, place=self.place[place], minutes=minutes)
        _fill(stop, earliest=-FAR, open=-FAR, close=FAR, latest=FAR, gate_minutes=DAY)

    def _pack_visit(self, stop: Record, kind: int, request: int, visit: Visit) -> None:
        self._errand(stop, kind, request, visit.location, visit.minutes)
        category, per_minute = self.week.category(visit), self.settings.weights.windows / 60
        open_, close = self._minute(visit.open), self._minute(visit.close)
        earliest = open_ - _whole_minutes(category.max_early_hours)
        latest = close + _whole_minutes(category.max_late_hours)
        early_cost, late_cost = category.early_per_hour * per_minute, category.late_per_hour * per_minute
        _fill(
            stop, earliest=max(earliest, -FAR // 2), latest=latest, early_cost=early_cost, late_cost=late_cost
        )
        _fill(stop, open=open_ if early_cost else earliest, close=close if late_cost else latest)
        site, start = self.week.locations[visit.location], self.week.start
        if site.opens is not None and site.closes is not None:
            opens = site.opens - start.hour * 60 - start.minute
            _fill(stop, gate_opens=opens, gate_minutes=(site.closes - site.opens) % DAY or DAY)

    def _pack_request(self, packed: Record, index: int, request: Request) -> None:
        week, handling = self.week, self.settings.handling
        if request.staged_at:
            self._errand(packed["pickup"], rec.HOOK, index, request.staged_at, handling.transfer_minutes)
            ready = self.initial_state.ready.get(request.id, -FAR // 2)
            _fill(packed["pickup"], earliest=ready, open=ready)
            demand = rec.CLEAN_TRAILER if self.by_product else rec.ANY_TRAILER
        else:
            self._pack_visit(packed["pickup"], rec.LOAD, index, request.pickup)
            demand = self.product.get(request.product, rec.ANY_TRAILER)
            demand = rec.CLEAN_TRAILER if request.clean_before else demand
        self._pack_visit(packed["delivery"], rec.UNLOAD, index, request.delivery)

        origin, destination = self.place[request.origin], self.place[request.delivery.location]
        depots = self.depots[self.depots != origin] if request.staged_at else self.depots
        depots = depots[np.argsort(self.km[origin, depots] + self.km[depots, destination], kind="stable")]
        depots = depots[: rec.MAX_DEPOTS]
        packed["depots"][: len(depots)] = depots
        station = None if self.by_product else request.cleaning_station
        absent_cost = week.unserved_cost(request)
        if self._may_stay(request):
            absent_cost = self.settings.weights.carried_km * self.km[origin, destination]
        usual = self.initial_state.usual_trucks.get(request.id, ("", ""))
        _fill(
            packed,
            station=self.place[station] if station else NONE,
            demand=demand,
            residue=rec.NO_RESIDUE if station else self._residue(request.product),
            pinned=self.truck_index[request.truck_id] if request.truck_id else NONE,
            usual=[self.truck_index.get(truck_id, NONE) for truck_id in usual],
            depot_count=len(depots),
            may_carry_over=week.may_carry_over(request),
            absent_cost=absent_cost,
        )

    def _may_stay(self, request: Request) -> bool:
        """A staged load that is due next week is served by standing where it is."""
        return request.staged_at is not None and self.week.may_carry_over(request)

    def _surcharges(self, requests: Records) -> rec.Floats:
        weights = self.settings.weights
        longest = 4 * self.km.max(initial=0) * (weights.empty_km + weights.total_km + weights.carried_km)
        stops = np.concatenate([requests["pickup"], requests["delivery"]])
        windows = 2 * DAY * np.maximum(stops["early_cost"], stops["late_cost"]).max(initial=0)
        dearest = 1 + weights.truck + longest + windows + requests["absent_cost"].max(initial=0)
        required = np.array([each.required and not self._may_stay(each) for each in self.requests], np.bool_)
        had_truck = requests["usual"][:, 0] != NONE
        return np.asarray(
            required * _REQUIRED_FACTOR * dearest + had_truck * self.initial_state.change_weight
        )

    def _pack_trucks(self, rules: Record) -> Records:
        trucks = np.zeros(len(self.trucks), rec.TRUCK)
        named = {request.truck_id for request in self.requests}
        named.update(id_ for pair in self.initial_state.usual_trucks.values() for id_ in pair)
        kinds: dict[tuple[bytes, str], int] = {}
        for index, truck in enumerate(self.trucks):
            packed = trucks[index]
            self._pack_truck(packed, truck, rules)
            likeness = trucks[index : index + 1].tobytes(), truck.id if truck.id in named else ""
            _fill(packed, kind=kinds.setdefault(likeness, len(kinds)), index=index)
        return trucks

    def _pack_truck(self, packed: Record, truck: Truck, rules: Record) -> None:
        start = self._minute(truck.available_from or self.week.start)
        start = start if self.initial_state.not_before is None else max(start, self.initial_state.not_before)
        end = self._minute(truck.available_until or self.week.end)
        departure, bucket = self.initial_state.departures.get(truck.id), packed["start"]
        self._errand(bucket["stop"], rec.HOME, NONE, departure.location if departure else truck.depot, 0)
        self._errand(packed["home"], rec.HOME, NONE, truck.home or truck.depot, 0)
        if truck.home is None:
            packed["home"]["place"] = self.anywhere
        packed["home"]["latest"] = end
        cycles, left = divmod(max(0, end - start), rules["max_shift"] + rules["rest"])
        _fill(packed, max_work=cycles * rules["max_shift"] + min(left, rules["max_shift"]))
        _fill(packed, underway=departure is not None, cost=0 if departure else self.settings.weights.truck)
        bucket["count"] = 1
        _fill(bucket["labels"][0], time=start, latest_start=FAR)
        if departure:
            self._carry_hours_on(bucket, departure, max(start, departure.last_work_end), rules)

    def _carry_hours_on(self, bucket: Record, departure: Departure, start: int, rules: Record) -> None:
        """The driver either completes a rest, or goes on with the shift."""
        in_week = in_shift = 0
        if rules["driving_limits"]:
            in_week = (
                departure.driven_in_week << driving.IN_WEEK | departure.long_shifts << driving.LONG_SHIFTS
            )
            if departure.on_break:
                start = max(start, departure.last_work_end + driving.BREAK)
            had_break = start - departure.last_work_end >= driving.BREAK
            in_shift = departure.driven_in_shift << driving.IN_SHIFT
            in_shift |= 0 if had_break else departure.driven_since_break
        rested = max(start, departure.last_work_end + rules["rest"])
        _fill(bucket["labels"][0], time=rested, driving=in_week, choice=REST_FIRST)
        bucket["residue"] = self._residue(departure.residue)
        worked = start - departure.shift_start
        if start < rested and worked <= rules["max_shift"]:
            bucket["count"] = 2
            label = bucket["labels"][1]
            _fill(
                label,
                time=start,
                worked=worked,
                latest_start=departure.shift_start,
                driving=in_week | in_shift,
            )
