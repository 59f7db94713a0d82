"""What is allowed in a week, and still worth telling the planner."""

from collections.abc import Iterator
from datetime import timedelta
from zoneinfo import ZoneInfo

from engine.geo.estimates import off_network_factor
from engine.geo.reach import across_water, ferries_taken, off_network, on_uncertain_banks
from engine.model import Week
from engine.model.countries import iso_country
from engine.model.errors import some
from engine.model.opening_hours import parse_hours, weekly_ranges
from engine.model.week import MINUTE
from engine.rules import holiday_at
from engine.rules.holidays import knows_holidays

FAR_FROM_THE_WEEK = timedelta(days=60)
_LONGEST_WEEK_DAYS = 31
_DEAREST_TOLL = 3  # euros a km


def week_notices(week: Week) -> Iterator[str]:
    for things, records in (("requests", week.requests), ("trucks", week.trucks)):
        if not records:
            yield f"The week has no {things}."
    yield from _notices_at_every_reading(week)


def content_notices(week: Week) -> Iterator[str]:
    """For an import, whose trucks may yet come with the history. It alone speaks of rivers and bridges."""
    yield from _notices_at_every_reading(week)
    yield from _water_notices(week)


def _notices_at_every_reading(week: Week) -> Iterator[str]:
    zone = ZoneInfo(week.settings.week.time_zone)
    if zone.utcoffset(week.start) != zone.utcoffset(week.end):
        yield (
            "The clocks change in this week. Times are read off the wall clock, so a rest or a drive "
            "across the change lasts an hour more or less than the plan shows."
        )
    if far := [
        request.id
        for request in week.requests.values()
        if any(
            visit.close < week.start - FAR_FROM_THE_WEEK or visit.open > week.end + FAR_FROM_THE_WEEK
            for visit in (request.delivery, *([] if request.staged_at else [request.pickup]))
        )
    ]:
        yield f"These requests lie months from the week's start. Check their dates: {some(far)}."
    if nowhere := [place.id for place in week.locations.values() if place.lat == place.lon == 0]:
        yield f"These locations lie at 0, 0, in the Atlantic. Check their coordinates: {some(nowhere)}."
    for things, named, known in (
        ("trucks", {stop.truck_id for stop in week.history}, week.trucks),
        ("requests", {stop.request_id for stop in week.history if stop.request_id}, week.requests),
    ):
        if unknown := sorted(named - set(known)):
            yield f"The history names {things} that the week lacks: {some(unknown)}."
    if dear := [country for country, toll in week.settings.rates.tolls.items() if toll > _DEAREST_TOLL]:
        yield f"Tolls are in euros a km, and these look like cents: {some(dear)}. Write 34.8 cents as 0.348."
    yield from opening_notices(week)
    yield from skill_notices(week)
    yield from _week_before_notices(week)
    yield from _route_notices(week)
    stateless = [place.id for place in week.locations.values() if not place.country]
    if week.bans and stateless and not week.settings.travel.network:
        yield f"These locations have no country, so driving bans may miss their trips: {some(stateless)}."


def opening_notices(week: Week) -> Iterator[str]:
    timed = [place for place in week.locations.values() if place.opening_hours]
    if closed := [place.id for place in timed if not weekly_ranges(place.opening_hours)]:
        yield f"These locations are never open, as a day that is not named is closed: {some(closed)}."
    heeding = [place for place in timed if parse_hours(place.opening_hours).heed_holidays]
    year = week.start.year
    if lost := [place.id for place in heeding if not knows_holidays(iso_country(place.country), year)]:
        yield (
            "These locations have hours for public holidays (PH), but no country whose holidays are known. "
            f"Give each its country, like NL: {some(lost)}."
        )
    for offset in range(min((week.end - week.start - MINUTE).days + 1, _LONGEST_WEEK_DAYS)):
        day = week.start.date() + timedelta(offset)
        if changed := [place.id for place in heeding if holiday_at(place, day)]:
            named = f"{day:%A} {day.day} {day:%B}"
            yield f"{named} is a public holiday, with other hours or none at: {some(changed)}."


def _week_before_notices(week: Week) -> Iterator[str]:
    trucks = week.trucks.values()
    if loose := [truck.id for truck in trucks if truck.worked_since and not truck.last_worked]:
        yield (
            "These drivers are taken to start after a weekly rest, as nothing says when they last worked. "
            f"Fill in Last worked: {some(loose)}."
        )
    if late := [truck.id for truck in trucks if truck.last_worked and truck.last_worked >= week.end]:
        yield f"These drivers last worked after this week's end, and so cannot work in it: {some(late)}."


def skill_notices(week: Week) -> Iterator[str]:
    needed = {word for place in week.locations.values() for word in place.needs}
    needed |= {word for request in week.requests.values() for word in request.needs}
    if lacking := sorted(needed.difference(*(truck.skills for truck in week.trucks.values()))):
        yield f"No truck has these skills, which locations or requests need: {some(lacking)}."


def network_notices(week: Week) -> Iterator[str]:
    """For a planner who asks about roads."""
    yield from _route_notices(week)
    yield from _water_notices(week)


def _route_notices(week: Week) -> Iterator[str]:
    if not week.settings.travel.network:
        return
    if off := off_network(week):
        yield (
            "No main road of the network leads to these locations, so their trips are straight lines times "
            f"{off_network_factor(week.settings.travel):g}, over any water: {some(off)}."
        )
    if ferries := ferries_taken(week):
        crossings = "; ".join(f"{name} for {some(ids, 5)}" for name, ids in ferries.items())
        yield (
            f"Some trips take a ferry: {crossings}. The crossing and boarding count as driving. "
            "Timetables and fares are not known."
        )


def _water_notices(week: Week) -> Iterator[str]:
    if not week.settings.travel.network:
        return
    if wet := across_water(week):
        yield (
            "These locations reach a main road only across water, where the network knows no bridge or "
            f"ferry, so their trips may be too short: {some(wet)}."
        )
    if riverside := on_uncertain_banks(week):
        yield (
            "These locations lie so close to a river that the network may have them on the wrong bank, "
            f"far from a bridge: {some(riverside)}. If their trips look wrong on the map, move them inland."
        )
