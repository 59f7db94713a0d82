"""A week planned as it unfolded: each order is unknown until it was received."""

import threading
from dataclasses import replace
from datetime import datetime, time, timedelta

from engine.model import Plan, Request, Result, SearchOptions, Week
from engine.model.limits import Limits
from engine.model.options import DEFAULT_SECONDS
from engine.planning.limits.allowances import with_early_starts_held
from engine.planning.limits.effort import SharedEffort
from engine.planning.limits.prices import Prices
from engine.planning.limits.ranking import best, legal_results
from engine.planning.limits.runs import Runs
from engine.planning.replanning.replan import replan
from engine.review import check
from engine.review.reading import Reading

_DAY, _HOUR = timedelta(days=1), timedelta(hours=1)
_LEAD = 6 * _HOUR  # before its pickup opens, by which an order should have a truck; our guess

EFFORT_FACTOR = 2  # one for the plan that starts the week, as for any other plan, and one for all the replans
_BEFORE_THE_WEEK = (0.03, 0.05, 0.1, 0.15, 0.17)  # shares of both together; these three were set by trial
_OF_A_RUSH_ORDER = 0.2  # the effort of its replan, against that of a night's
_RESERVE = 0.15  # of each limit, kept for orders still to come, which fit in worse than the others
# Not trucks and empty km: the first orders take far more than their share of those.
_SPREAD = ("late_hours", "late_stops", "early_hours", "transfers")
_CEILING = 100  # no price mends what has been driven, and one that rose for ever would spoil the rest


def plan_day_by_day(
    week: Week,
    limits: Limits,
    options: SearchOptions,
    *,
    fallback: Plan | None = None,
    cancel: threading.Event | None = None,
) -> Result:
    """Plan the orders in hand when the week starts. Then replan each night, and for orders that cannot wait.

    What has been driven cannot be mended, so the week may end over a limit. `fallback` is given if it is
    legal and better.
    """
    amounts = options.model_dump(include={"seconds", "iterations"}, exclude_none=True)
    amounts = {key: EFFORT_FACTOR * each for key, each in (amounts or {"seconds": DEFAULT_SECONDS}).items()}
    effort = SharedEffort(options.changed(amounts), None, cancel)
    known = known_by(week, week.start)
    so_far = _limits_so_far(limits, week, known, week.start)
    runs = Runs(known, so_far, effort)
    for share in _BEFORE_THE_WEEK:
        runs.priced(share)
    first = best(so_far, effort.runs)
    plan, prices = first.plan, runs.prices_of(first)

    for now, share in _shares(week).items():
        if effort.clock.cancel.is_set():
            break
        before, known, own = known, known_by(week, now), effort.take(share)
        weeks = [_steered(each, plan, prices) for each in (before, known)]
        result = replan(weeks[0], plan, now, weeks[1], own, change_weight=0, cancel=cancel).result
        plan, verdict = result.plan, check(known, result.plan)
        effort.record(result, verdict)
        prices = replace(prices, limits=_limits_so_far(limits, week, known, now)).after(verdict, _CEILING)

    plan = Plan(plan.activities)  # no longer under way, so that all of it is judged
    chosen = best(
        limits, [Result(plan, check(week, plan), options), *legal_results(week, [fallback], options)]
    )
    return effort.summed_up(replace(chosen, limits=limits))


def _steered(week: Week, plan: Plan, prices: Prices) -> Week:
    """Under a limit on stops that are too early, a replan adds none to those that the plan has."""
    charged = prices.charged(week)
    if prices.limits.too_early_stops is None:
        return charged
    reading = Reading(week, plan)
    return with_early_starts_held(charged, len(reading.services), reading, ())


def known_from(week: Week, request: Request) -> datetime:
    """An order that is dated after its pickup was entered afterwards, and was known by then."""
    if request.received_at is None or request.staged_at:
        return week.start
    is_late_entry = request.received_at > request.pickup.close
    return min(max(week.start, request.pickup.open if is_late_entry else request.received_at), week.end)


def known_by(week: Week, moment: datetime) -> Week:
    requests = (each for each in week.requests.values() if known_from(week, each) <= moment)
    return replace(week.with_requests(requests), history=())


def replanning_moments(week: Week) -> list[datetime]:
    """Each midnight, and as few other moments as let every order be planned in time."""
    midnight = datetime.combine(week.start.date(), time())
    nights = (midnight + day * _DAY for day in range(1, (week.end - midnight).days + 1))
    moments = [night for night in nights if night < week.end]
    late_orders = [each for each in week.requests.values() if known_from(week, each) > week.start]
    spans = [(_to_be_planned_by(week, each), known_from(week, each)) for each in late_orders]
    for due, received in sorted(spans):
        if not any(received <= moment <= due for moment in moments):
            moments.append(due)
    return sorted(moments) if spans else []


def _to_be_planned_by(week: Week, request: Request) -> datetime:
    in_good_time = min(request.pickup.open, week.end) - _LEAD
    return min(max(in_good_time, _next_hour(known_from(week, request))), week.end)


def _next_hour(moment: datetime) -> datetime:
    """Rush orders of one hour share a replan, or a busy desk would take a hundred."""
    return moment + (datetime.min - moment) % _HOUR


def _shares(week: Week) -> dict[datetime, float]:
    """More effort while more of the week is still open."""
    weights = {
        now: (week.end + _DAY - now) / _DAY * (1 if now.time() == time() else _OF_A_RUSH_ORDER)
        for now in replanning_moments(week)
    }
    return {now: (1 - sum(_BEFORE_THE_WEEK)) * each / sum(weights.values()) for now, each in weights.items()}


def _limits_so_far(limits: Limits, week: Week, known: Week, now: datetime) -> Limits:
    to_come = (week.end - now) / (week.end - week.start)
    share = len(known.requests) / max(1, len(week.requests)) * (1 - _RESERVE * to_come)
    return limits.changed({key: int(share * each) for key, each in limits.given.items() if key in _SPREAD})
