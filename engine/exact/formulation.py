"""The mixed-integer model: trucks, time and the shift clock all flow along the chosen arcs.

A link is the arcs between two stops, over all their locations. It carries the minute at which its head
starts, and the minutes since the last rest by then; both are zero on a link that is not used.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from engine.exact.network import Arc, Network, Node
from engine.exact.stops import CandidateStop, Group, Role
from engine.linear_program import Program, Terms, times, total
from engine.model import Request, Visit
from engine.rules import open_between


@dataclass(frozen=True, eq=False)
class Link:
    """`used`, `start` and `clock` are variables."""

    tail: CandidateStop | Group
    head: CandidateStop | Group
    arcs: Sequence[Arc]
    used: int
    start: int
    clock: int


class Formulation:
    def __init__(self, network: Network) -> None:
        self.network, self.week, self.program = network, network.week, Program()
        self.chosen = {arc: self.program.variable(1, cost=self._cost(arc)) for arc in network.arcs}
        parallel = defaultdict(list)
        for arc in network.arcs:
            parallel[arc.tail.owner, arc.head.owner].append(arc)
        self.links = [self._link(tail, head, arcs) for (tail, head), arcs in parallel.items()]
        self._into: dict[CandidateStop | Group, list[Link]] = defaultdict(list)
        self._out_of: dict[CandidateStop | Group, list[Link]] = defaultdict(list)
        for link in self.links:
            self._into[link.head].append(link)
            self._out_of[link.tail].append(link)
        ends = dict.fromkeys(end for link in self.links for end in (link.tail, link.head))
        self._stops = {(end.request.id, end.role): end for end in ends if isinstance(end, CandidateStop)}
        self._rests: list[int] = []  # on each trip
        self.penalties: list[int] = []  # minutes early or late

        self._keep_trucks_moving()
        self._bring_trucks_home()
        self._forbid_instant_rounds()
        for stop in self._stops.values():
            self._time_first_trip(stop)
            self._time_next_trip(stop)
            self._keep_opening_hours(stop)
            if stop.visit:
                self._keep_window(stop, stop.visit)
        for request in self.week.requests.values():
            self._serve(request)
            self._hand_over(request)

    def arcs_in(self, values: Sequence[float]) -> set[Arc]:
        return {arc for arc, chosen in self.chosen.items() if values[chosen] > 0.5}

    def tidiness(self) -> list[float]:
        """A second objective, among timetables of equal cost: few rests and early starts."""
        costs = [0.0] * len(self.program.costs)
        for link in self.links:
            costs[link.start] = 1
        for rests in self._rests:
            costs[rests] = self.network.shifts.rest
        return costs

    def _cost(self, arc: Arc) -> float:
        weights, head = self.week.settings.weights, arc.head.owner
        cost = arc.km * (weights.total_km + (0 if arc.loaded else weights.empty_km))
        if isinstance(head, CandidateStop) and head.role == "park":
            cost += self._carried_cost(head.request, arc.head.location)
        if isinstance(head, CandidateStop) and head.role == "hook":
            cost += weights.transfer
        return cost + (weights.truck if isinstance(arc.tail.owner, Group) else 0)

    def _carried_cost(self, request: Request, depot: str) -> float:
        km = self.network.distances.trip(depot, request.delivery.location).km
        return self.week.settings.weights.carried_km * km

    def _link(self, tail: CandidateStop | Group, head: CandidateStop | Group, arcs: list[Arc]) -> Link:
        program = self.program
        used = program.variable(1, integer=True)
        program.equal(total([used]), self._sum(arcs))
        earliest, latest = min(arc.head.earliest for arc in arcs), max(arc.head.latest for arc in arcs)
        start = program.variable(max(0, latest), lower=min(0, earliest))
        program.at_most(
            self._sum(arcs, lambda a: max(a.head.earliest, a.tail.earliest + a.elapsed)), [(start, 1)]
        )
        program.at_most([(start, 1)], self._sum(arcs, lambda arc: arc.head.latest))
        shift_left = self.network.shifts.longest - arcs[0].head.minutes
        clock = program.variable(shift_left)
        program.at_most([(clock, 1)], [(used, shift_left)])
        return Link(tail, head, arcs, used, start, clock)

    def _sum(self, arcs: Iterable[Arc], factor: Callable[[Arc], float] = lambda _: 1) -> Terms:
        return [(self.chosen[arc], factor(arc)) for arc in arcs]

    def _made(self, stop: CandidateStop | None) -> Terms:
        return total(link.used for link in self._into[stop]) if stop else []

    def _start(self, stop: CandidateStop) -> Terms:
        return total(link.start for link in self._into[stop])

    def _stop(self, request: Request, role: Role) -> CandidateStop | None:
        return self._stops.get((request.id, role))

    def _keep_trucks_moving(self) -> None:
        """Whole links and whole nodes make whole arcs, and are far fewer to branch on."""
        program = self.program
        arriving: dict[Node, list[Arc]] = defaultdict(list)
        leaving: dict[Node, list[Arc]] = defaultdict(list)
        for arc in self.chosen:
            arriving[arc.head].append(arc)
            leaving[arc.tail].append(arc)
        for node in (node for node in arriving | leaving if isinstance(node.owner, CandidateStop)):
            visited = total([program.variable(1, integer=True)])
            program.equal(self._sum(arriving[node]), visited)
            program.equal(self._sum(leaving[node]), visited)
        trucks = []
        for group in self.network.groups:
            trucks.append(program.variable(len(group.truck_ids), integer=True))
            program.equal(total(link.used for link in self._out_of[group]), total(trucks[-1:]))
        self._trucks = total([program.variable(len(self.week.trucks), integer=True)])
        program.equal(total(trucks), self._trucks)

    def _bring_trucks_home(self) -> None:
        """Each group has a flow of its own, so that a route ends with the group that began it."""
        if len(self.network.groups) == 1:
            return
        balance: dict[tuple[CandidateStop | Group, Group], Terms] = defaultdict(list)
        for link in self.links:
            ends = link.tail, link.head
            shares = {end: link.used for end in ends if isinstance(end, Group)}
            if not shares:
                groups = [
                    g
                    for g in self.network.groups
                    if all(g.may_make(e) for e in ends if isinstance(e, CandidateStop))
                ]
                shares = {group: self.program.variable(1) for group in groups}
                self.program.equal(total([link.used]), total(shares.values()))
            for group, share in shares.items():
                balance[link.head, group].append((share, 1))
                balance[link.tail, group].append((share, -1))
        for terms in balance.values():
            self.program.equal(terms, [])

    def _forbid_instant_rounds(self) -> None:
        """Time rules out a round of stops without a truck, unless the whole round takes no time."""
        instant = [link for link in self.links if any(arc.elapsed == 0 for arc in link.arcs)]
        if any(link.arcs[0].loaded for link in instant):
            count = len(self._stops)
            rank: dict[CandidateStop | Group, int] = {
                stop: self.program.variable(count) for stop in self._stops.values()
            }
            for link in (link for link in instant if link.tail in rank and link.head in rank):
                terms: Terms = [(rank[link.head], 1), (rank[link.tail], -1), (link.used, -count - 1)]
                self.program.within(-count, terms, math.inf)

    def _time_first_trip(self, stop: CandidateStop) -> None:
        links = [link for link in self._into[stop] if isinstance(link.tail, Group)]
        if links:
            arcs = [arc for link in links for arc in link.arcs]
            departure = self._sum(arcs, lambda arc: arc.tail.earliest)
            self._drive(links, departure, [])

    def _time_next_trip(self, stop: CandidateStop) -> None:
        onward = self._out_of[stop]
        start, clock = self._start(stop), total(link.clock for link in self._into[stop])
        work = times(stop.minutes, self._made(stop))
        rests = self._drive(onward, start + work, clock + work)
        # Without a rest the shift goes on, waiting included: it cannot have begun any later.
        began = start + times(-1, clock)
        began_next = total(link.start for link in onward) + [(link.clock, -1.0) for link in onward]
        longest_gap = self._longest_gap(onward) + self.network.shifts.longest
        self.program.at_most(began_next, [*began, (rests, longest_gap)])

    def _drive(self, links: list[Link], departure: Terms, clock: Terms) -> int:
        """Time whichever of these trips is made. Returns the variable for its number of rests."""
        shifts, arcs = self.network.shifts, [arc for link in links for arc in link.arcs]
        most = max((arc.rests for arc in arcs), default=0) + 2  # one after the tail, one before the head
        rests = self.program.variable(most, integer=True)
        self._rests.append(rests)
        self.program.at_most(self._sum(arcs, lambda arc: arc.rests), [(rests, 1)])
        self.program.at_most([(rests, 1)], [(link.used, most) for link in links])
        driving = self._sum(arcs, lambda arc: arc.minutes)
        self.program.at_most(
            [*departure, *driving, (rests, shifts.rest)], total(link.start for link in links)
        )
        self.program.at_most(
            [*clock, *driving, (rests, -shifts.longest)], total(link.clock for link in links)
        )
        return rests

    @staticmethod
    def _longest_gap(links: list[Link]) -> int:
        return max((arc.head.latest - arc.tail.earliest for link in links for arc in link.arcs), default=0)

    def _keep_window(self, stop: CandidateStop, visit: Visit) -> None:
        program, category = self.program, self.week.category(visit)
        start, made = self._start(stop), self._made(stop)
        weight = self.week.settings.weights.windows / 60
        early = program.variable(math.inf, cost=weight * category.early_per_hour)
        late = program.variable(math.inf, cost=weight * category.late_per_hour)
        self.penalties += [penalty for penalty in (early, late) if program.costs[penalty]]
        program.at_most(times(self.week.minute(visit.open), made), [*start, (early, 1)])
        program.at_most(start, [*times(self.week.minute(visit.close), made), (late, 1)])

    def _keep_opening_hours(self, stop: CandidateStop) -> None:
        """Wherever the stop is made, one of that location's open ranges is chosen to hold its start."""
        arriving: dict[Node, list[Arc]] = defaultdict(list)
        for arc in (arc for link in self._into[stop] for arc in link.arcs):
            arriving[arc.head].append(arc)
        gates = {
            node: open_between(self.week, node.location, node.earliest, node.latest) for node in arriving
        }
        if all(ranges is None for ranges in gates.values()):
            return
        opens: Terms = []
        closes: Terms = []
        for node, ranges in gates.items():
            chosen = []
            for first, last in [(node.earliest, node.latest)] if ranges is None else ranges:
                chosen.append(self.program.variable(1, integer=True))
                opens.append((chosen[-1], first))
                closes.append((chosen[-1], last))
            self.program.equal(total(chosen), self._sum(arriving[node]))
        self.program.at_most(opens, self._start(stop))
        self.program.at_most(self._start(stop), closes)

    def _serve(self, request: Request) -> None:
        begun = self._made(self._stop(request, "first"))
        self.program.at_most(begun, self._trucks)  # implied, but not when arcs are fractions
        if self.week.may_stay(request):
            left_standing = self.program.variable(1, cost=self._carried_cost(request, request.origin))
            begun.append((left_standing, 1))
        self.program.within(1, begun, 1)

    def _hand_over(self, request: Request) -> None:
        """A dropped trailer is hooked at the same depot, and no sooner than the drop ends."""
        drop, hook = self._stop(request, "drop"), self._stop(request, "hook")
        at_depot: dict[str, Terms] = defaultdict(list)
        for stop, sign in ((drop, 1), (hook, -1)):
            for arc in (arc for link in (self._into[stop] if stop else ()) for arc in link.arcs):
                at_depot[arc.head.location].append((self.chosen[arc], sign))
        for terms in at_depot.values():
            self.program.equal(terms, [])
        if drop and hook:
            self.program.at_most(self._start(drop) + times(drop.minutes, self._made(drop)), self._start(hook))
