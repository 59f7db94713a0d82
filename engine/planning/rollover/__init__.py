"""From one week's plan to the next week: its trailers, its trucks and their drivers' hours."""

from dataclasses import replace

from engine.geo.bans import usual_bans
from engine.model import Plan, Week
from engine.model.validation import validate_week
from engine.planning.rollover.overlap import after_overlap
from engine.planning.rollover.trailers import with_trailers
from engine.planning.rollover.trucks import with_trucks
from engine.review.carry_over import heeds_bans, period_after
from engine.review.reading import Reading
from engine.rules.average import without_past


def next_week(week: Week, plan: Plan, following: Week | None = None) -> Week:
    """The week after this one, with what `plan` leaves to it. The new notices say what that is.

    Each trailer on a depot is a staged request, each truck starts where it ended, and each driver brings
    the hours that were worked. They join `following`, if that week is known already. Otherwise the new week
    has these requests alone, with the same locations and settings. Bans that reach into it are kept.
    """
    following = following or _empty_sequel(week)
    reading = Reading(week, plan)
    following, of_overlap = after_overlap(following, reading)
    joined, of_trucks = with_trucks(following.with_requests(following.requests.values()), reading)
    joined, of_trailers = with_trailers(joined, reading)
    still_on = [ban for ban in week.bans if ban.end > following.start and ban not in following.bans]
    joined = replace(joined, bans=(*still_on, *following.bans))
    validate_week(joined)
    notices = dict.fromkeys([*following.notices, *of_overlap, *of_trailers, *of_trucks])
    return replace(joined, synthetic=week.synthetic or joined.synthetic, notices=tuple(notices))


def _empty_sequel(week: Week) -> Week:
    trucks = {
        id_: replace(without_past(week.settings.hours, truck), available_from=None, available_until=None)
        for id_, truck in week.trucks.items()
    }
    name = f"Week of {week.next_start:%Y-%m-%d}"
    sequel = replace(period_after(week), requests={}, trucks=trucks, history=(), name=name, notices=())
    return replace(sequel, exported=None, bans=usual_bans(sequel) if heeds_bans(week) else ())
