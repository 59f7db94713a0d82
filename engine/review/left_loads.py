"""The carried-over loads that a planner must hear of on Friday, although they count as served."""

from dataclasses import dataclass
from datetime import datetime, time, timedelta

from engine.model import Plan, Request, Week
from engine.model.settings import MAX_WEEK_DAYS
from engine.model.week import MINUTE
from engine.review.carry_over import Outlook, next_week_outlook
from engine.review.reading import Reading
from engine.words.counting import counted
from engine.words.money import euros
from engine.words.rounding import KM
from engine.words.times import duration, when
from engine.words.work import place

# A load went the wrong way if it now has both so many times as far to go, and so many km more: our choice.
_WRONG_WAY_FACTOR, _WRONG_WAY_KM = 2, 150


@dataclass(frozen=True, slots=True)
class LeftLoad:
    request: Request
    depot: str
    truck_id: str  # that dropped it; empty for a staged load that stays where it is
    outlook: Outlook
    better_depot: str | None  # from which it could be delivered, or be in time, if it cannot from here
    km_at_first: float  # to its delivery
    km_to_go: float

    @property
    def is_late(self) -> bool:
        return self.outlook.minutes_late > 0 or not self.outlook.deliverable

    @property
    def went_the_wrong_way(self) -> bool:
        return self.km_to_go > max(_WRONG_WAY_FACTOR * self.km_at_first, self.km_at_first + _WRONG_WAY_KM)


def badly_left(reading: Reading) -> list[LeftLoad]:
    """Those that cannot be delivered in time next week, or were hauled away from it. The worst first."""
    week, loads = reading.week, []
    outlook_of = next_week_outlook(week, reading.distances)
    for journey in reading.carried_over:
        request, depot = journey.request, journey.last_place
        if not week.may_carry_over(request) or week.locations[depot].kind != "depot":
            continue  # that breaks a rule, which the checker reports
        outlook, better = outlook_of(request, depot), None
        if outlook.minutes_late or not outlook.deliverable:
            others = {id_: outlook_of(request, id_) for id_ in week.places("depot")}
            best = min(others, key=lambda id_: (_trouble(others[id_]), others[id_].unloads or datetime.max))
            better = best if _trouble(others[best]) < _trouble(outlook) else None
        truck_id = journey.stops[-1].truck_id if journey.stops else ""
        km_at_first = reading.distances.trip(request.origin, request.delivery.location).km
        loads.append(
            LeftLoad(request, depot, truck_id, outlook, better, km_at_first, reading.km_to_go(journey))
        )
    return sorted(
        (load for load in loads if load.is_late or load.went_the_wrong_way),
        key=lambda load: (load.outlook.deliverable, -load.outlook.penalty, load.request.id),
    )


def carry_over_warnings(week: Week, plan: Plan) -> list[str]:
    return [in_words(week, load) for load in badly_left(Reading(week, plan))]


def _trouble(outlook: Outlook) -> tuple[bool, bool]:
    return not outlook.deliverable, outlook.minutes_late > 0


def headline(loads: list[LeftLoad]) -> str:
    """Such as "1 carried-over load cannot be delivered in time, and 2 are hauled the wrong way"."""
    late = sum(load.is_late for load in loads)
    astray = len(loads) - late
    wrong_way = f"{'is' if astray == 1 else 'are'} hauled the wrong way"
    if not late:
        return f"{counted(astray, 'carried-over load')} {wrong_way}"
    more = f", and {astray:,} {wrong_way}" if astray else ""
    return f"{counted(late, 'carried-over load')} cannot be delivered in time{more}"


def in_words(week: Week, load: LeftLoad) -> str:
    """What is wrong, and what would mend it."""
    where = f"Request {load.request.id} is left at {place(week, load.depot)}"
    return f"{where}{_fault(week, load)}. {remedy(week, load)}."


def remedy(week: Week, load: LeftLoad) -> str:
    request = load.request
    ways = [f"leave it at {place(week, load.better_depot)}"] if load.better_depot else []
    if end := end_that_delivers(week, load):
        ways.append(f"let the week end on {when(end)}")
    if not request.required:
        price = "" if request.charter_cost is None else f" for {euros(request.charter_cost)}"
        ways.append(f"give it to a charter{price}")
    if load.is_late:
        ways.append("agree a later window")
    *others, last = ways or ["move it on the board"]
    text = f"{', '.join(others)} or {last}" if others else last
    return text[0].upper() + text[1:]


def end_that_delivers(week: Week, load: LeftLoad) -> datetime | None:
    """An end of the week that takes in the delivery, and a day more for the way home."""
    due = load.request.delivery.close - MINUTE  # a window that closes at midnight is of the day before
    end = datetime.combine(due.date(), time()) + timedelta(days=2)
    return end if end - week.start <= timedelta(days=MAX_WEEK_DAYS) else None


def _fault(week: Week, load: LeftLoad) -> str:
    outlook, site = load.outlook, place(week, load.request.delivery.location)
    text = ""
    if load.went_the_wrong_way:
        now, at_first = KM.text(load.km_to_go), KM.text(load.km_at_first)
        text = f", {now} km from {site}, though it set out {at_first} km from there"
    if outlook.unloads is None:
        return f"{text}, and no driver can unload it at {site} next week"
    if outlook.minutes_late:
        text += f", and cannot be unloaded at {site} before {when(outlook.unloads)}"
        text += f", which is {duration(outlook.minutes_late)} late"
    if not outlook.deliverable:
        text += f" and past the limit of category {week.category_name(load.request.delivery)}"
    return text
