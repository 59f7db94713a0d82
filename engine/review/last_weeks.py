"""Each driver's last weeks beside this one, and the average that they make."""

from dataclasses import dataclass

from engine.review.reading import Reading
from engine.rules.average import MAX_AVERAGE_HOURS, weeks_that_count
from engine.words.counting import counted
from engine.words.rounding import HOURS


@dataclass(frozen=True, slots=True)
class DriverWeeks:
    """Hours of work."""

    truck_id: str
    earlier: tuple[float, ...]  # the latest last
    now: float
    limit: float | None  # the driver's own for this week, typed or lowered
    averaged: tuple[float, ...]  # this week, and those before it that count

    @property
    def average(self) -> float:
        return sum(self.averaged) / len(self.averaged)


def last_weeks(reading: Reading) -> list[DriverWeeks]:
    """Of every truck, the highest average first. Empty if none brings a week along."""
    week, drivers = reading.week, []
    if not any(truck.worked_last_weeks for truck in week.trucks.values()):
        return []
    for id_, truck in week.trucks.items():
        now = sum(shift.work_minutes for shift in reading.shifts.get(id_, ())) / 60
        averaged = (*weeks_that_count(week.settings.hours, truck.worked_last_weeks), now)
        drivers.append(DriverWeeks(id_, truck.worked_last_weeks, now, truck.max_week_hours, averaged))
    return sorted(drivers, key=lambda driver: -driver.average)


def averages_sentence(drivers: list[DriverWeeks]) -> str:
    over = sum(round(driver.average, 6) > MAX_AVERAGE_HOURS for driver in drivers)
    weeks = max(len(driver.averaged) for driver in drivers)
    return (
        f"Over {counted(weeks, 'week')} with this one, {over:,} of {counted(len(drivers), 'driver')} "
        f"{'averages' if over == 1 else 'average'} more than {MAX_AVERAGE_HOURS} hours of work. "
        f"The highest average is {HOURS.text(drivers[0].average)}."
    )
