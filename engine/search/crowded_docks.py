"""Clearing the docks that the final times left crowded, one truck at a time.

A truck is timed anew around the docks that all others hold, so it crowds none afterwards and the work ends.
Where no truck of a crowd can be, a request is taken out, and goes back wherever there is room for it.
"""

import math
from collections.abc import Callable, Collection

from engine.search.docks.bookings import Booking
from engine.search.trials import Trials, Work


def cleared(
    trials: Trials,
    locked: Collection[str] = (),
    *,
    settled: Collection[str] = (),
    seconds_left: Callable[[], float] = lambda: math.inf,
) -> Work:
    """The work of `trials` with no dock crowded, but by work that cannot change.

    `settled` trucks give way last. Once the time is up, new times are no longer polished.
    """
    clearing = _Clearing(trials, locked, settled, seconds_left)
    clearing.clear()
    clearing.put_back()
    return clearing.trials.work


class _Clearing:
    def __init__(
        self,
        trials: Trials,
        locked: Collection[str],
        settled: Collection[str],
        seconds_left: Callable[[], float],
    ) -> None:
        self.trials, self._settled, self._seconds_left = trials, settled, seconds_left
        self._fixed = set(locked)  # and those that turn out to have no other times
        self._taken_out: list[str] = []

    def clear(self) -> None:
        """A crowd that waiting does not clear comes last, as clearing the others may make room for it."""
        while crowds := self._crowds():
            has_waited = [self._let_one_wait(crowd) for crowd in crowds if self.trials.diary.still_has(crowd)]
            if not any(has_waited):
                self._take_one_out(crowds[0])

    def put_back(self) -> None:
        for request_id in sorted(self._taken_out, key=self.trials.worth, reverse=True):
            trials = self.trials
            free = [id_ for id_ in trials.timeable if id_ not in self._fixed]
            ways = [trials.promising(request_id, free)]
            if ways[0] and (self._seconds_left() > 0 or trials.estimate(ways[0], request_id) is None):
                ways += [[id_] for id_ in trials.distinct(free)]
            costs = [(trials.estimate(truck_ids, request_id), truck_ids) for truck_ids in ways if truck_ids]
            for cost, truck_ids in sorted((cost, ids) for cost, ids in costs if cost is not None):
                if cost < trials.worth(request_id) and (work := self._attempt(trials, truck_ids, request_id)):
                    self.trials = trials.on({**trials.work, **work})
                    break

    def _crowds(self) -> list[list[Booking]]:
        """Those in which some truck can give way."""
        return [crowd for crowd in self.trials.diary.crowds() if self._movable(crowd)]

    def _movable(self, crowd: list[Booking]) -> list[Booking]:
        return [
            each for each in crowd if each.truck_id not in self._fixed and self.trials.diary.can_change(each)
        ]

    def _attempt(self, trials: Trials, truck_ids: list[str], add: str | None = None) -> Work | None:
        return trials.attempt(truck_ids, add, polished=self._seconds_left() > 0)

    def _let_one_wait(self, crowd: list[Booking]) -> bool:
        """That for which it is cheapest. Coming sooner counts as waiting."""
        costs = {each.truck_id: self.trials.cost_of_docks(each.truck_id) for each in self._movable(crowd)}
        ranked = sorted((id_ in self._settled, cost, id_) for id_, cost in costs.items() if cost is not None)
        for *_, truck_id in ranked:
            if work := self._attempt(self.trials, [truck_id]):
                self.trials = self.trials.retimed(work)
                return True
        return False

    def _take_one_out(self, crowd: list[Booking]) -> None:
        """The request that is missed least, if possible one without which its truck finds its docks free."""
        trials, movable = self.trials, self._movable(crowd)
        loose = [(each.request_id, each.truck_id) for each in movable if self._is_loose(each.request_id)]

        def rank(request_id: str, truck_id: str) -> tuple[bool, bool, bool, float]:
            is_in_vain = trials.estimate([truck_id], remove=request_id) is None
            return (
                trials.is_required(request_id),
                is_in_vain,
                truck_id in self._settled,
                trials.worth(request_id),
            )

        ranked = sorted((rank(id_, truck_id), id_) for id_, truck_id in loose if id_)
        for _, request_id in ranked:
            before = self.trials, set(self._fixed), list(self._taken_out)
            if self._take_out(request_id):
                return
            self.trials, self._fixed, self._taken_out = before
        self._give_right_of_way(movable[-1].truck_id)

    def _is_loose(self, request_id: str | None) -> bool:
        return request_id is not None and self._fixed.isdisjoint(self.trials.carriers(request_id))

    def _take_out(self, request_id: str) -> bool:
        """False if that leaves one of its trucks without legal times."""
        truck_ids = self.trials.carriers(request_id)
        self._taken_out.append(request_id)
        self.trials = self.trials.without(request_id)
        return all(self._shed(truck_id) for truck_id in truck_ids)

    def _shed(self, truck_id: str) -> bool:
        """Give it new times, without as many requests as that takes."""
        if work := self._attempt(self.trials, [truck_id]):
            self.trials = self.trials.retimed(work)
            return True
        loose = [id_ for id_ in self.trials.to_blame(truck_id) if self._is_loose(id_)]
        if loose:
            return self._take_out(min(loose, key=self.trials.is_required))
        return self._give_right_of_way(truck_id)

    def _give_right_of_way(self, truck_id: str) -> bool:
        """It joins the trucks that cannot give way, at times that heed only those, or else none."""
        self._fixed.add(truck_id)
        for heeded in (self._fixed, ()):
            if work := self._attempt(self.trials.heeding(heeded), [truck_id]):
                self.trials = self.trials.retimed(work)
                return True
        return False
