"""A truck's week as the lines of its sheet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from typing import NamedTuple, TypeAlias

from engine import rules
from engine.exports.sheets.languages import Language
from engine.geo.clocks import SiteClock, clock_at
from engine.model import Activity, Location, Violation
from engine.model.week import MINUTE
from engine.review.checker.stops import Service, service_of
from engine.review.key_figures import is_miss
from engine.review.reading import Reading
from engine.words.times import clock_span
from engine.words.work import place

_LEAST_WAIT = 5  # minutes; a shorter one only clutters the sheet


class Note(NamedTuple):
    text: str
    stressed: bool = False


@dataclass(frozen=True)
class StopLine:
    """A line in columns."""

    start: datetime
    end: datetime
    work: str
    location: Location
    order: str = ""  # with its product
    about: str = ""
    notes: Sequence[Note] = ()
    broken: bool = False
    ahead: timedelta = timedelta()  # the site's clock, of the week's


@dataclass(frozen=True)
class Passage:
    """A drive or a halt. Those between two stops run on in one line, so that a week fits its page."""

    start: datetime
    text: str
    stressed: bool = False
    broken: bool = False


Line: TypeAlias = StopLine | list[Passage]


def days_of(
    reading: Reading, truck_id: str, violations: Sequence[Violation], say: Language
) -> dict[date, list[Line]]:
    """The lines by the day on which they begin."""
    days: dict[date, list[Line]] = {}
    for entry in _Writer(reading, truck_id, violations, say).entries():
        today = days.setdefault(entry.start.date(), [])
        if isinstance(entry, StopLine):
            today.append(entry)
        elif today and isinstance(today[-1], list):
            today[-1].append(entry)
        else:
            today.append([entry])
    return days


class _Writer:
    def __init__(
        self, reading: Reading, truck_id: str, violations: Sequence[Violation], say: Language
    ) -> None:
        self._reading, self._week, self._say = reading, reading.week, say
        self._rows, self._route = reading.rows[truck_id], reading.routes[truck_id]
        self._trips = {trip.rows[0]: trip for trip in self._route.trips}
        self._faults = [each.period for each in violations if each.period]

    def entries(self) -> Iterator[StopLine | Passage]:
        last_product = ""
        for row in self._rows:
            if row.kind == "drive":
                yield self._marked(self._drive(row), row)
            elif row.is_work:
                yield self._marked(self._stop(row, last_product), row)
            elif row.kind != "wait" or row.cause or row.minutes >= _LEAST_WAIT:
                yield self._halt(row)
            if row.kind == "unload" and row.request_id:
                last_product = self._week.requests[row.request_id].product
        if (last := self._rows[-1]).kind == "drive":
            home = self._week.locations[last.location or ""]
            ahead = clock_at(self._week, home).minutes_ahead(last.end) * MINUTE
            yield StopLine(last.end, last.end, self._say("arrive"), home, ahead=ahead)

    def _marked(self, line: StopLine | Passage, row: Activity) -> StopLine | Passage:
        return replace(line, broken=any(start <= row.start and row.end <= end for start, end in self._faults))

    def _drive(self, row: Activity) -> Passage:
        site = self._week.locations[row.location or ""]
        town = site.city or site.label
        if (trip := self._trips.get(row)) is None:
            return Passage(row.start, self._say("drive_on", place=town))
        phrase = "drive_loaded" if trip.request_id else "drive_empty"
        return Passage(row.start, self._say(phrase, place=town, km=round(trip.km)))

    def _halt(self, row: Activity) -> Passage:
        say = self._say
        text = say(row.kind, length=say.duration(row.minutes), time=say.moment(row.end, row.start))
        if row.cause and row.kind == "wait":
            return Passage(row.start, f"{say(row.cause)} {say.duration(row.minutes)}", stressed=True)
        if row.cause:
            text = f"{say(row.cause)} + {text}"
        if row.kind == "rest":
            where = place(self._week, row.location) or say("on_the_road")
            return Passage(row.start, f"{text} ({where})", stressed=True)
        return Passage(row.start, text, stressed=row.kind == "break")

    def _stop(self, row: Activity, last_product: str) -> StopLine:
        say, site = self._say, self._week.locations[row.location or ""]
        request = self._week.requests[row.request_id] if row.request_id and row.kind != "clean" else None
        clock = clock_at(self._week, site)
        ahead = clock.minutes_ahead(row.start) * MINUTE
        notes: list[Note] = []
        if service := service_of(self._week, row):
            notes += self._window(service, clock)
        elif request:
            notes += self._after_drop(row) if row.kind == "drop" else self._before_hook(row)
        if hours := self._opening_hours(site, clock, row.start):
            notes.append(Note(self._marked_local(hours, clock, row.start)))
        if ahead:
            notes.append(Note(say("week_clock", period=say.period(row.start, row.end, row.start))))
        reference, instructions = request.for_the_driver(row.kind) if request else ("", "")
        if reference:
            notes.append(Note(say("reference", reference=reference), stressed=True))
        if instructions:
            notes.append(Note(instructions))
        if request and request.clean_before and row.kind == "load":
            notes.append(Note(say("clean_before"), stressed=True))
        if needs := site.needs | (request.needs if request else frozenset()):
            notes.append(Note(say("needs", needs=", ".join(sorted(needs)))))
        if request:
            order, about = " · ".join(filter(None, [request.id, request.product])), request.customer
        else:
            order, about = "", say("last_product", product=last_product) if last_product else ""
        return StopLine(row.start, row.end, say(row.kind), site, order, about, notes, ahead=ahead)

    def _marked_local(self, text: str, clock: SiteClock, moment: datetime) -> str:
        return f"{text} ({self._say('local_time')})" if clock.minutes_ahead(moment) else text

    def _window(self, service: Service, clock: SiteClock) -> Iterator[Note]:
        say, visit = self._say, service.visit
        phrase, close = ("appointment", visit.open) if visit.is_appointment else ("window", visit.close)
        period = say.period(*map(clock.at_the_site, (visit.open, close, service.row.start)))
        yield Note(self._marked_local(say(phrase, period=period), clock, service.row.start))
        for side, hours in (("early", service.early_hours), ("late", service.late_hours)):
            if hours:
                yield Note(say(side, length=say.duration(hours * 60)), is_miss(self._week, service))

    def _after_drop(self, drop: Activity) -> Iterator[Note]:
        handovers = self._reading.journeys[drop.request_id or ""].handovers
        hook = next((hook for before, hook in handovers if before == drop), None)
        yield self._other_half("hooked_by", hook, hook.start) if hook else Note(self._say("stays"), True)
        later = [row for row in self._route.work if row.start >= drop.end and row != drop]
        if later and later[0].kind != "hook":
            yield Note(self._say("take_empty"))

    def _before_hook(self, hook: Activity) -> Iterator[Note]:
        journey = self._reading.journeys[hook.request_id or ""]
        drop = next((before for before, row in journey.handovers if row == hook), None)
        if drop and drop.kind == "drop":
            yield self._other_half("dropped_by", drop, drop.end)
        elif journey.request.staged_at:
            yield Note(self._say("staged"))

    def _other_half(self, phrase: str, other: Activity, moment: datetime) -> Note:
        phrase += "_you" if other.truck_id == self._route.truck.id else ""
        return Note(self._say(phrase, truck=other.truck_id, time=self._say.moment(moment)), stressed=True)

    def _opening_hours(self, site: Location, clock: SiteClock, moment: datetime) -> str:
        """Of that day alone, on the site's clock, as the notation of the whole week is English."""
        day = clock.at_the_site(moment).date()
        midnight = self._week.minute(clock.in_the_week(datetime.combine(day, time())))
        ranges = rules.open_between(self._week, site.id, midnight, midnight + rules.DAY)
        if ranges is None:
            return ""
        since_midnight = [(first - midnight, last - midnight) for first, last in ranges]
        today = [
            clock_span(max(first, 0), min(last, rules.DAY))
            for first, last in since_midnight
            if first < rules.DAY and last > 0
        ]
        return self._say("open", hours=", ".join(today)) if today else self._say("closed")
