"""A driver who begins the week rested, and works as soon and as long as the rules allow."""

from engine.model.clock import DAY
from engine.model.records import Truck
from engine.model.week import Week
from engine.rules import law
from engine.rules.calendar import NEVER, Standstills
from engine.rules.shifts import minutes_within, shifts_in


class RestedDriver:
    """Times are minutes of the week. As in the search, every break lasts 45 minutes."""

    def __init__(self, week: Week, truck: Truck) -> None:
        self._week, self._shifts = week, shifts_in(week, truck)
        self._own_work_limit = minutes_within(truck.max_work_hours) if truck.max_work_hours else NEVER
        self._now, self._last_worked = 0, -NEVER
        self._shift_start = self._shifts_begun = 0
        self._shift_work = self._shift_driving = self._spell = self._stint = 0

    def drive(self, minutes: int, standstills: Standstills) -> None:
        while minutes and self.ready_for(1, standstills, driving=True) < NEVER:
            free_road = standstills.next(self._now)[0] - self._now
            piece = min(minutes, free_road, self._until_rest(driving=True), self._until_break(driving=True))
            self._work(piece)
            self._stint += piece
            self._shift_driving += piece
            minutes -= piece

    def serve(self, minutes: int, standstills: Standstills) -> None:
        if minutes and self.ready_for(minutes, standstills) < NEVER:
            self._work(minutes)

    def ready_for(self, minutes: int, standstills: Standstills, *, driving: bool = False) -> int:
        """Halt until so much work can be done in one piece, and return that minute."""
        if minutes > min(self._shifts.longest_stop, self._own_work_limit):
            self._now = NEVER
        while self._now < NEVER:
            self._now = standstills.first_gap(self._now, minutes)
            idle = self._now - self._last_worked
            if idle >= min(law.FULL_BREAK, self._shifts.rest):
                self._spell = self._stint = 0
            if idle >= self._shifts.rest:
                self._shift_start, self._shift_work, self._shift_driving = self._now, 0, 0
                break
            if self._until_rest(driving) < minutes:
                self._now = self._last_worked + self._shifts.rest
            elif self._until_break(driving) < minutes:
                self._now = self._last_worked + law.FULL_BREAK
            else:
                break
        return self._now

    def _work(self, minutes: int) -> None:
        if not self._shift_work:
            self._shifts_begun += 1
        self._now = self._last_worked = self._now + minutes
        self._shift_work += minutes
        self._spell += minutes

    def _until_rest(self, driving: bool) -> int:
        left = [self._shift_start + self._shifts.longest - self._now, self._own_work_limit - self._shift_work]
        if self._shifts.working_time and self._began_at_night():
            left.append(law.MAX_NIGHT_SHIFT_WORK - self._shift_work)
        if self._shifts.driving_limits and driving:
            number = self._shifts_begun if self._shift_work else self._shifts_begun + 1
            most = law.MAX_EXTENDED_DRIVING if number <= law.EXTENDED_SHIFTS else law.MAX_SHIFT_DRIVING
            left.append(most - self._shift_driving)
        return min(left)

    def _until_break(self, driving: bool) -> int:
        by_work = law.MAX_SPELL - self._spell if self._shifts.working_time else NEVER
        by_driving = law.MAX_STINT - self._stint if self._shifts.driving_limits and driving else NEVER
        return min(by_work, by_driving)

    def _began_at_night(self) -> bool:
        dusk, dawn = self._week.settings.hours.night
        return (self._shift_start + self._week.minutes_after_monday - dusk) % DAY < (dawn - dusk) % DAY
