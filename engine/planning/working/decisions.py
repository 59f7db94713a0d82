"""What a planner has settled by hand, and no search may undo."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime


@dataclass(frozen=True)
class Decisions:
    """A charter is a column of its request, and delays belong to the plan that they have shaped."""

    moved: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # by request: its truck, or its relay
    taken_out: frozenset[str] = frozenset()
    locked: frozenset[str] = frozenset()
    # The trucks that take no new work, each with the `available_until` that a repair gives back to it.
    withdrawn: Mapping[str, datetime | None] = field(default_factory=dict)

    def freeing(self, request_ids: Collection[str]) -> "Decisions":
        moved = {id_: trucks for id_, trucks in self.moved.items() if id_ not in request_ids}
        return replace(self, moved=moved, taken_out=self.taken_out.difference(request_ids))

    def within(self, request_ids: Collection[str], truck_ids: Collection[str]) -> "Decisions":
        """Those that concern these requests and trucks alone."""
        return Decisions(
            {
                id_: trucks
                for id_, trucks in self.moved.items()
                if id_ in request_ids and all(truck in truck_ids for truck in trucks)
            },
            self.taken_out.intersection(request_ids),
            self.locked.intersection(truck_ids),
            {id_: until for id_, until in self.withdrawn.items() if id_ in truck_ids},
        )
