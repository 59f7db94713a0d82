"""The bookings of all docks while a plan is being changed."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from engine.model import Activity, Week
from engine.search.docks.bookings import Booking, bookings_of, crowds, docks_of


@dataclass(frozen=True)
class Diary:
    week: Week
    docks: dict[str, int]
    held: Sequence[Booking]  # by work that cannot change
    by_truck: Mapping[str, Sequence[Booking]] = field(default_factory=dict)

    @classmethod
    def of(cls, week: Week, other_work: Iterable[Activity]) -> Self:
        return cls(week, docks_of(week), bookings_of(week, other_work))

    def with_work(self, work: Mapping[str, Sequence[Activity]]) -> Self:
        """In place of what these trucks had booked."""
        changed = {id_: bookings_of(self.week, rows) for id_, rows in work.items()}
        return replace(self, by_truck={**self.by_truck, **changed})

    def only(self, truck_ids: Collection[str]) -> Self:
        return replace(self, by_truck={id_: own for id_, own in self.by_truck.items() if id_ in truck_ids})

    def taken(self, but: Collection[str] = ()) -> list[Booking]:
        others = (own for id_, own in self.by_truck.items() if id_ not in but)
        return [*self.held, *(booking for own in others for booking in own)]

    def crowds(self) -> list[list[Booking]]:
        return list(crowds(self.taken(), self.docks))

    def crowding_trucks(self) -> set[str]:
        return {each.truck_id for crowd in self.crowds() for each in crowd if self.can_change(each)}

    def can_change(self, booking: Booking) -> bool:
        return booking in self.by_truck.get(booking.truck_id, ())

    def still_has(self, bookings: Iterable[Booking]) -> bool:
        return all(self.can_change(each) or each in self.held for each in bookings)
