"""From a Week to the kernels' records. All is sorted by id, so the order of the input never matters."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine import rules
from engine.geo.distances import Distances
from engine.model import Request, Visit, Week
from engine.rules.tariff import cost_of_leaving_out, tariff_of
from engine.search.kernels import records as rec
from engine.search.kernels.records import DAY, FAR, NONE, Instance, Record, Records, blank, fill
from engine.search.kernels.timing.hours import BREAK
from engine.search.packing import calendars, fleet
from engine.search.packing.carry_over import CarrySurcharges
from engine.search.packing.initial_state import InitialState
from engine.search.packing.margin import margin_of

_FIRST_PRODUCT = 2
_LEAST_STINT = 20  # minutes; nobody pulls out of a site to halt again sooner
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
    empty_km_cost: float  # of a usual empty km, with its minutes and its toll


def pack(week: Week, initial_state: InitialState | None = None) -> Packed:
    return _Packer(week, initial_state or InitialState()).packed()


class _Packer:
    def __init__(self, week: Week, initial_state: InitialState) -> None:
        self.week, self.initial_state, self.settings = week, initial_state, week.settings
        self.requests = [week.requests[id_] for id_ in sorted(week.requests)]
        self.trucks = [week.trucks[id_] for id_ in sorted(week.trucks)]
        self.truck_index = {truck.id: index for index, truck in enumerate(self.trucks)}
        self.by_product = rules.cleans_by_product(week)

        used = {id_ for id_, location in week.locations.items() if location.kind != "site"}
        used.update(place for each in self.requests for place in (each.origin, each.delivery.location))
        used.update(place for truck in self.trucks for place in (truck.depot, truck.home) if place)
        used.update(departure.location for departure in initial_state.departures.values())
        self.place_ids = sorted(used)
        self.place = {id_: index for index, id_ in enumerate(self.place_ids)}
        distances = Distances(week)
        self.km, self.minutes = distances.matrices(self.place_ids)
        self.tariff = tariff_of(week)
        self.costs = self._trip_costs(distances)
        self.carry_surcharges = CarrySurcharges(week, distances)
        self.stay_surcharges = np.zeros(len(self.requests))  # for a staged load that is left where it stands
        self.bans, self.trip_bans = calendars.bans(week, distances, self.place_ids)
        self.depots = self._places_of("depot")
        self.anywhere = len(self.place_ids)
        if any(truck.home is None for truck in self.trucks):
            self.km, self.minutes = np.pad(self.km, (0, 1)), np.pad(self.minutes, (0, 1))
            self.costs, self.trip_bans = np.pad(self.costs, (0, 1)), np.pad(self.trip_bans, (0, 1))
        self.spans = [fleet.minutes_available(week, truck, initial_state) for truck in self.trucks]
        self.gates = calendars.Gates(week, calendars.horizon(self.spans))
        self.crews: dict[frozenset[str], int] = {}  # by the skills that they need

        residues = {each.residue for each in initial_state.departures.values() if each.residue is not None}
        products = sorted({each.product for each in self.requests} | residues) if self.by_product else []
        self.product = {name: _FIRST_PRODUCT + index for index, name in enumerate(products)}

    def _trip_costs(self, distances: Distances) -> NDArray[np.float32]:
        costs = self.km * self.tariff.km
        if self.tariff.minute:
            costs += self.minutes * self.tariff.minute
        tolls = distances.tolls(self.place_ids, self.km) if self.tariff.toll else None
        if tolls is not None:
            costs += tolls * self.tariff.toll
        return costs.astype(np.float32)

    def _usual_empty_km_cost(self, requests: Records) -> float:
        hauls = requests["pickup"]["place"], requests["delivery"]["place"]
        km = self.km[hauls].sum()
        return self.tariff.empty_km + (
            float(self.costs[hauls].sum(dtype=float) / km) if km else self.tariff.km
        )

    def packed(self) -> Packed:
        trips = np.empty(self.km.shape, rec.TRIP)
        fill(
            trips,
            cost=self.costs,
            km=self.km,
            minutes=np.minimum(self.minutes, FAR // 1000),
            station=NONE,
            bans=self.trip_bans,
        )
        requests = np.zeros(len(self.requests), rec.REQUEST)
        for index, request in enumerate(self.requests):
            self._pack_request(requests[index], index, request)
        surcharges = self._surcharges(requests)
        requests["absent_cost"] += surcharges
        empty_km_cost = self._usual_empty_km_cost(requests)
        packed_rules, places = self._rules(empty_km_cost), self._places()
        roster = fleet.Roster(self.week, self.initial_state, packed_rules)
        trucks = self._pack_trucks(roster)
        crews = [[needs <= truck.skills for truck in self.trucks] for needs in self.crews]
        instance = Instance(
            rules=packed_rules,
            trips=trips,
            requests=requests,
            stations=self._stations(places),
            changeovers=self._changeovers(),
            places=places,
            gates=self.gates.records(),
            duties=roster.records(),
            bans=self.bans,
            crews=np.array(crews, np.bool_).reshape(len(crews), len(trucks)),
        )
        ids = [each.id for each in self.requests], [each.id for each in self.trucks]
        may_stay = np.array([self.week.may_stay(each) for each in self.requests], np.bool_)
        return Packed(
            self.week,
            self.initial_state,
            instance,
            trucks,
            self.place_ids,
            *ids,
            surcharges,
            may_stay,
            empty_km_cost,
        )

    def _places(self) -> Records:
        places = np.full(len(self.km), NONE, rec.PLACE)
        for place, id_ in zip(places, self.place_ids, strict=False):
            is_station = self.week.locations[id_].kind == "cleaning"
            fill(place, gate=self.gates.first(id_) if is_station else NONE, crew=self._crew(id_))
        return places

    def _stations(self, places: Records) -> rec.Indices:
        """The search's choice among these is the same for all trucks, so it avoids any that bar some."""
        stations = self._places_of("cleaning")
        gates = self.gates.records()["begin"]
        stations = stations[(places["gate"][stations] == NONE) | (gates[places["gate"][stations]] < FAR)]
        needs = [self.week.locations[self.place_ids[each]].needs for each in stations]
        takes_all = np.array([all(each <= truck.skills for truck in self.trucks) for each in needs], np.bool_)
        return np.asarray(stations[takes_all] if takes_all.any() else stations)

    def _crew(self, location_id: str, request_needs: frozenset[str] = frozenset()) -> int:
        needs = self.week.locations[location_id].needs | request_needs
        return self.crews.setdefault(needs, len(self.crews)) if needs else NONE

    def _places_of(self, kind: str) -> rec.Indices:
        kinds = np.array([self.week.locations[id_].kind for id_ in self.place_ids], dtype=object)
        return np.flatnonzero(kinds == kind).astype(np.int32)

    def _rules(self, empty_km_cost: float) -> Record:
        tariff, hours, handling = self.tariff, self.settings.hours, self.settings.handling
        has_breaks, is_limited = hours.driving_limits or hours.working_time, self.initial_state.weekly_limits
        dusk, dawn = hours.night
        packed = blank(rec.RULES)
        fill(
            packed,
            **margin_of(self.week, empty_km_cost)._asdict(),
            max_shift=max((rules.shift_minutes(self.week, each) for each in self.trucks), default=DAY),
            rest=rules.shifts_in(self.week).rest,
            working_time=hours.working_time,
            max_week_driving=rules.MAX_WEEK_DRIVING if is_limited else fleet.UNLIMITED,
            work_counters=fleet.work_counters(self.week),
            horizon=max((end for _, end in self.spans), default=0),
            night_begins=dusk - self.week.minutes_after_monday,
            night_minutes=(dawn - dusk) % DAY if hours.night_work and hours.working_time else 0,
            least_stint=_LEAST_STINT if has_breaks else 1,
            kept_pause=BREAK if has_breaks else 0,
            anywhere=self.anywhere,
            max_labels=rec.MAX_LABELS,
            transfer_cost=tariff.transfer,
            transfer_minutes=handling.transfer_minutes,
            cleaning_minutes=handling.cleaning_minutes,
            hook_demand=rec.CLEAN_TRAILER if self.by_product else rec.ANY_TRAILER,
            transfers=handling.transfers,
            driving_limits=hours.driving_limits,
            changeovers=self.by_product or any(request.clean_before for request in self.requests),
            minute_cost=tariff.minute,
            empty_km_cost=tariff.empty_km,
            carried_km_cost=tariff.carried_km - tariff.km,
            cleaning_cost=self._cleaning_cost,
            change_cost=self.initial_state.change_weight,
        )
        return packed

    @property
    def _cleaning_cost(self) -> float:
        return self.tariff.cleaning + self.settings.handling.cleaning_minutes * self.tariff.minute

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

    def _errand(self, stop: Record, kind: int, request: int, place: str, minutes: int) -> None:
        fill(stop, kind=kind, request=request, place=self.place[place], minutes=minutes, gate=NONE, crew=NONE)
        fill(stop, earliest=-FAR, open=-FAR, close=FAR, latest=FAR, limit=FAR)

    def _pack_visit(self, stop: Record, kind: int, request: int, visit: Visit, needs: frozenset[str]) -> None:
        self._errand(stop, kind, request, visit.location, visit.minutes)
        category, per_minute = self.week.category(visit), self.settings.weights.windows / 60
        early_cost, late_cost = category.early_per_hour * per_minute, category.late_per_hour * per_minute
        moments = *rules.allowed_starts(self.week, visit), *map(self.week.minute, (visit.open, visit.close))
        earliest, latest, open_, close = (max(-FAR // 2, min(each, FAR // 2)) for each in moments)
        fill(stop, open=open_ if early_cost else earliest, close=close if late_cost else latest, limit=latest)
        gate = self.gates.first(visit.location, earliest)
        earliest, latest = self.gates.within(gate, earliest, latest)
        fill(stop, earliest=earliest, latest=latest, early_cost=early_cost, late_cost=late_cost)
        fill(stop, gate=gate, crew=self._crew(visit.location, needs))

    def _pack_request(self, packed: Record, index: int, request: Request) -> None:
        week, handling = self.week, self.settings.handling
        if request.staged_at:
            self._errand(packed["pickup"], rec.HOOK, index, request.staged_at, handling.transfer_minutes)
            packed["pickup"]["crew"] = self._crew(request.staged_at, request.needs)
            ready = self.initial_state.ready.get(request.id, -FAR // 2)
            fill(packed["pickup"], earliest=ready, open=ready)
            demand = rec.CLEAN_TRAILER if self.by_product else rec.ANY_TRAILER
        else:
            self._pack_visit(packed["pickup"], rec.LOAD, index, request.pickup, request.needs)
            demand = self.product.get(request.product, rec.ANY_TRAILER)
            demand = rec.CLEAN_TRAILER if request.clean_before else demand
        self._pack_visit(packed["delivery"], rec.UNLOAD, index, request.delivery, request.needs)

        origin, destination = self.place[request.origin], self.place[request.delivery.location]
        depots = self.depots[self.depots != origin] if request.staged_at else self.depots
        depots = depots[np.argsort(self.km[origin, depots] + self.km[depots, destination], kind="stable")]
        depots = depots[: rec.MAX_DEPOTS]
        packed["depots"][: len(depots)] = depots
        if week.may_carry_over(request):
            self._pack_carry_surcharges(packed, index, request, [self.place_ids[each] for each in depots])
        station = rules.owed_station(week, request)
        handling_cost = (packed["pickup"]["minutes"] + request.delivery.minutes) * self.tariff.minute
        absent_cost = cost_of_leaving_out(week, request)
        if week.may_stay(request):
            for_km = (self.tariff.carried_km - self.tariff.km) * self.km[origin, destination]
            absent_cost = max(0.0, for_km + float(self.costs[origin, destination])) + handling_cost
        if station and not week.may_carry_over(request):
            handling_cost += self._cleaning_cost
        usual = self.initial_state.usual_trucks.get(request.id, ("", ""))
        fill(
            packed,
            station=self.place[station] if station else NONE,
            demand=demand,
            residue=rec.NO_RESIDUE if station else self._residue(request.product),
            pinned=self.truck_index[request.truck_id] if request.truck_id else NONE,
            usual=[self.truck_index.get(truck_id, NONE) for truck_id in usual],
            depot_count=len(depots),
            may_carry_over=week.may_carry_over(request),
            handling_cost=handling_cost,
            absent_cost=absent_cost,
        )

    def _pack_carry_surcharges(self, packed: Record, index: int, request: Request, depots: list[str]) -> None:
        if request.staged_at:
            self.stay_surcharges[index], *surcharges = self.carry_surcharges.at(
                request, [request.staged_at, *depots]
            )
        else:
            surcharges = self.carry_surcharges.at(request, depots)
        packed["carry_surcharges"][: len(depots)] = surcharges

    def _surcharges(self, requests: Records) -> rec.Floats:
        tariff = self.tariff
        dearest_trip = float(self.costs.max(initial=0)) + self.km.max(initial=0) * (
            tariff.empty_km + tariff.carried_km
        )
        longest = 4 * dearest_trip + DAY * tariff.minute + tariff.cleaning
        stops = np.concatenate([requests["pickup"], requests["delivery"]])
        windows = 2 * DAY * np.maximum(stops["early_cost"], stops["late_cost"]).max(initial=0)
        dearest = 1 + tariff.truck + longest + windows + requests["absent_cost"].max(initial=0)
        required = np.array(
            [each.required and not self.week.may_stay(each) for each in self.requests], np.bool_
        )
        had_truck = requests["usual"][:, 0] != NONE
        for_change = np.where(had_truck, self.initial_state.change_weight, 0.0)
        for_required = np.where(required, _REQUIRED_FACTOR * dearest, 0.0)
        return np.asarray(for_required + for_change + self.stay_surcharges)

    def _pack_trucks(self, roster: fleet.Roster) -> Records:
        trucks = np.zeros(len(self.trucks), rec.TRUCK)
        trucks["index"] = np.arange(len(trucks))
        for packed, truck in zip(trucks, self.trucks, strict=True):
            departure = self.initial_state.departures.get(truck.id)
            origin = departure.location if departure else truck.depot
            self._errand(packed["start"]["stop"], rec.HOME, NONE, origin, 0)
            self._errand(packed["home"], rec.HOME, NONE, truck.home or origin, 0)
            if truck.home is None:
                packed["home"]["place"] = self.anywhere
            roster.set_hours(packed, truck)
            if departure:
                is_done = truck.home in (origin, None) and not (
                    self.by_product and departure.residue is not None
                )
                packed["underway"], packed["start"]["residue"] = not is_done, self._residue(departure.residue)
            else:
                packed["cost"] = self.tariff.truck
        trucks["kind"] = fleet.kinds_of(self.week, self.trucks, trucks, self.initial_state)
        return trucks
