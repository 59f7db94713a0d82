"""When drivers are off duty and roads are closed, as intervals of minutes."""

from collections.abc import Iterable, Sequence

from engine.model.clock import DAY, Range, joined
from engine.model.records import Ban, Truck, Visit
from engine.model.week import Week
from engine.rules.shifts import minutes_within

WEEK = 7 * DAY
NEVER = 10**9  # a minute that no week reaches


def off_duty(week: Week, truck: Truck) -> tuple[Range, ...]:
    """The times of day without work, in minutes after midnight: sorted, apart, and split at midnight."""
    spans = [] if week.settings.hours.night_work else [week.settings.hours.night]
    if truck.works_from is not None and truck.works_until is not None:
        spans.append((truck.works_until, truck.works_from))
    parts: list[Range] = []
    for first, last in spans:
        parts += [(first, last)] if first <= last else [(first, DAY), (0, last)]
    return tuple(joined(parts))


class Standstills:
    """When a truck stands still: off duty, and in the bans that hold its trip. In minutes of the week."""

    def __init__(self, week: Week, truck: Truck, bans: Iterable[Ban] = ()) -> None:
        self._daily, self._offset = off_duty(week, truck), week.minutes_after_monday
        self._bans = joined((week.minute(ban.start), week.minute(ban.end)) for ban in bans)
        self._week, self._truck = week, truck

    def with_bans(self, bans: Sequence[Ban]) -> "Standstills":
        """This truck's time off duty, and the bans of one trip."""
        return Standstills(self._week, self._truck, bans) if bans or self._bans else self

    def next(self, minute: int) -> Range:
        """The first that is not over by this minute. Another may follow it at once."""
        midnight = minute - (minute + self._offset) % DAY
        daily = [(day + a, day + b) for day in (midnight, midnight + DAY) for a, b in self._daily]
        return min((each for each in (*daily, *self._bans) if each[1] > minute), default=(NEVER, NEVER))

    def is_in_ban(self, minute: int) -> bool:
        """Then even a trip of no minutes has to wait."""
        return any(first < minute < last for first, last in self._bans)

    def first_gap(self, minute: int, length: int) -> int:
        """When, from this minute on, so much work can first be done in one piece."""
        hopeless = max([minute, *(last for _, last in self._bans)]) + DAY
        while length:
            begins, ends = self.next(minute)
            if begins >= minute + length:
                break
            if ends > hopeless or ends == NEVER:
                return NEVER
            minute = ends
        return minute

    def arrival(self, minute: int, driving: int) -> int:
        """When a drive ends that halts for nothing else."""
        while driving:
            minute = self.first_gap(minute, 1)
            if minute >= NEVER:
                break
            driven = min(driving, self.next(minute)[0] - minute)
            minute, driving = minute + driven, driving - driven
        return minute


def allowed_starts(week: Week, visit: Visit) -> Range:
    """The first and last minute of the week at which service may start, at a penalty if need be."""
    category = week.category(visit)
    return (
        week.minute(visit.open) - minutes_within(category.max_early_hours),
        week.minute(visit.close) + minutes_within(category.max_late_hours),
    )
