"""Whom to phone: the stops that are outside their window, or likely to be late."""

from dataclasses import dataclass, replace
from datetime import datetime

from engine.geo.clocks import clock_at
from engine.model import Plan, Visit, Week
from engine.model.records import End
from engine.model.week import MINUTE
from engine.review.checker.stops import Service
from engine.review.key_figures import is_miss
from engine.review.left_loads import LeftLoad, badly_left
from engine.review.reading import Reading
from engine.review.replay import Replay, StopRisk, replay_of
from engine.review.replay.wording import WORTH_WATCHING, is_doubtful
from engine.words.rounding import CHANCE
from engine.words.times import duration, early_or_late


@dataclass(frozen=True, slots=True)
class PhoneCall:
    """One loading or unloading that its site should hear about."""

    request_id: str
    end: End
    truck_id: str
    visit: Visit  # its location and window
    category: str
    planned: datetime
    minutes_late: int  # as planned; negative if earlier than is welcome
    past_limit: bool  # further outside the window than its category allows
    late_chance: float  # under everyday delays
    missed_chance: float
    minutes_ahead: int = 0  # the site's clock, of the week's; `visit` and `planned` are on the week's
    left: LeftLoad | None = None  # of a carried-over load: `planned` is next week's earliest

    def at_the_site(self, moment: datetime) -> datetime:
        """One of the week's times, as it is said on the phone."""
        return moment + self.minutes_ahead * MINUTE

    @property
    def local_visit(self) -> Visit:
        visit = self.visit
        return replace(visit, open=self.at_the_site(visit.open), close=self.at_the_site(visit.close))

    @property
    def clock(self) -> str:
        """Such as "local time, 1 h ahead", or nothing where the site keeps the week's clock."""
        side = "ahead" if self.minutes_ahead > 0 else "behind"
        return f"local time, {duration(self.minutes_ahead)} {side}" if self.minutes_ahead else ""

    def local_words(self, moment: datetime) -> str:
        """Such as "Tue 14:00", or "Tue 14:00 (local time, 1 h ahead)"."""
        return f"{self.at_the_site(moment):%a %H:%M}" + (f" ({self.clock})" if self.clock else "")

    @property
    def trouble(self) -> str:
        """Such as "2 h late" or "40% chance late"."""
        if self.left and self.left.outlook.unloads is None:
            return "left on a depot, and cannot be unloaded next week"
        if self.left:
            limit = ", past the limit" if self.past_limit else ""
            return f"left on a depot, and next week at least {early_or_late(self.minutes_late)}{limit}"
        facts = [early_or_late(self.minutes_late)] if self.minutes_late else []
        if self.minutes_late <= 0 and self.late_chance >= WORTH_WATCHING:
            facts.append(f"{CHANCE.text(self.late_chance)} chance late")
        if self.past_limit:
            facts.append("past the limit")
        elif self.missed_chance >= WORTH_WATCHING:
            facts.append(f"{CHANCE.text(self.missed_chance)} chance turned away")
        return ", ".join(facts)


def call_list(week: Week, plan: Plan, *, now: datetime | None = None) -> list[PhoneCall]:
    """Worst first. Stops that began before `now` are left out, and so are early ones that are welcome.

    A carried-over load that cannot be delivered in time next week is on the list too.
    """
    return calls_of(Reading(week, plan), now)


def calls_of(reading: Reading, now: datetime | None = None, replay: Replay | None = None) -> list[PhoneCall]:
    """Pass the plan's `replay` if it is at hand, to save driving it again."""
    week, now = reading.week, now or reading.plan.driven_until
    risks = {} if reading.plan.recorded else {risk.row: risk for risk in (replay or replay_of(reading)).risks}
    ranked = []
    for service in reading.services:
        risk = risks.get(service.row) or StopRisk(service.row, 0, 0, 0, service.late_hours)
        if (now is None or service.row.start >= now) and (is_miss(week, service) or is_doubtful(risk)):
            call = _call(week, service, risk)
            ranked.append((_gravity(call, service, risk), call))
    for load in badly_left(reading):
        if load.is_late:
            call = _call_about(week, load)
            ranked.append(
                ((call.past_limit, call.past_limit, load.outlook.penalty, call.minutes_late / 60), call)
            )
    ranked.sort(key=lambda pair: pair[1].planned)
    return [call for _, call in sorted(ranked, key=lambda pair: pair[0], reverse=True)]


def _call(week: Week, service: Service, risk: StopRisk) -> PhoneCall:
    row, category = service.row, service.category
    past_limit = (
        service.late_hours > category.max_late_hours or service.early_hours > category.max_early_hours
    )
    return PhoneCall(
        request_id=row.request_id or "",
        end=service.end,
        truck_id=row.truck_id,
        visit=service.visit,
        category=week.category_name(service.visit),
        planned=row.start,
        minutes_late=round(60 * (service.late_hours - service.early_hours)) if is_miss(week, service) else 0,
        past_limit=past_limit,
        late_chance=risk.late_chance,
        missed_chance=risk.missed_chance,
        minutes_ahead=clock_at(week, week.locations[service.visit.location]).minutes_ahead(row.start),
    )


def _call_about(week: Week, load: LeftLoad) -> PhoneCall:
    delivery, outlook = load.request.delivery, load.outlook
    planned = outlook.unloads or delivery.close
    return PhoneCall(
        request_id=load.request.id,
        end="delivery",
        truck_id=load.truck_id,
        visit=delivery,
        category=week.category_name(delivery),
        planned=planned,
        minutes_late=outlook.minutes_late,
        past_limit=not outlook.deliverable,
        late_chance=1.0,
        missed_chance=0.0 if outlook.deliverable else 1.0,
        minutes_ahead=clock_at(week, week.locations[delivery.location]).minutes_ahead(planned),
        left=load,
    )


def _gravity(call: PhoneCall, service: Service, risk: StopRisk) -> tuple[bool, bool, float, float]:
    """A broken limit, then a truck that may be turned away, then the penalty to expect under delays."""
    late_hours = max(service.late_hours, risk.late_hours)
    penalty = service.early_penalty + late_hours * service.category.late_per_hour
    return call.past_limit, call.missed_chance >= WORTH_WATCHING, penalty, late_hours + service.early_hours
