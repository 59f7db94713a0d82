"""The horizontal axis of a timeline: hours since its first midnight, labelled by day."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from typing import Any, Self

from engine.charts.palette import Palette
from engine.review.focus import Focus
from engine.review.reading import Reading

HOUR = timedelta(hours=1)
DAY = timedelta(days=1)


@dataclass(frozen=True, slots=True)
class TimeAxis:
    start: datetime  # a midnight
    end: datetime

    @classmethod
    def spanning(cls, *readings: Reading) -> Self:
        """Whole days that hold these weeks and all their work, which in history may run over."""
        moments = [moment for reading in readings for moment in (reading.week.start, reading.week.end)]
        for route in (route for reading in readings for route in reading.routes.values()):
            moments += [route.work[0].start, route.work[-1].end]
        return cls.around(min(moments), max(moments))

    @classmethod
    def around(cls, first: datetime, last: datetime) -> Self:
        """The whole days from `first` to `last`."""
        start = datetime.combine(first.date(), time())
        return cls(start, start + max(1, math.ceil((last - start) / DAY)) * DAY)

    def within(self, focus: Focus) -> Self:
        return type(self)(max(self.start, focus.start), min(self.end, focus.end))

    @property
    def days(self) -> list[datetime]:
        return [self.start + number * DAY for number in range(math.ceil((self.end - self.start) / DAY))]

    @property
    def is_one_day(self) -> bool:
        return self.end - self.start <= DAY

    def x(self, moment: datetime) -> float:
        return round((moment - self.start) / HOUR, 3)

    def day_labels(self) -> Iterator[tuple[float, str]]:
        """The middle of each day, and its name."""
        for day in self.days:
            month = f" {day:%b}" if len(self.days) <= 6 else ""
            yield self.x(day) + 12, f"{day:%a} {day.day}{month}"

    def layout(self, palette: Palette) -> dict[str, Any]:
        hours, days = self.x(self.end), len(self.days)
        step = 2 if days == 1 else 6 if days <= 3 else 12 if days <= 8 else 24
        ticks = list(range(0, math.ceil(hours), step))
        return {
            "range": [0, hours],
            "side": "top",
            "tickvals": ticks,
            "ticktext": [f"{tick % 24:02}" if step < 24 else "" for tick in ticks],
            "tickangle": 0,
            "tickfont": {"size": 11, "color": palette.muted},
            "zeroline": False,
            "automargin": False,
        }
