"""The actions that take a search. All keep the planner's decisions, and what has begun."""

import threading
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from datetime import datetime

from engine import planning
from engine.model import InputError, Plan, Problem, Progress, SearchOptions, Week
from engine.model.limits import Limits
from engine.planning.answers import DEFAULT_CHANGE_WEIGHT, Delay
from engine.planning.working.binding import Binding, with_moves_restored
from engine.planning.working.by_hand import advance_clock
from engine.planning.working.decisions import Decisions
from engine.planning.working.value import WorkingPlan
from engine.words.counting import listed


def replan(
    working: WorkingPlan,
    now: datetime,
    changed: Week | None = None,
    options: SearchOptions | None = None,
    *,
    cancelled: Collection[str] = (),
    delays: Mapping[str, Delay] | None = None,
    withdrawn: Collection[str] = (),
    repaired: Collection[str] = (),
    change_weight: float = DEFAULT_CHANGE_WEIGHT,
    on_progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
) -> WorkingPlan:
    """Plan the rest of the `changed` week, or else of the latest one, as `planning.replan` does.

    The clock never goes back. If `now` is before it, only the `delays` and repairs count from then.
    """
    news = {id_: replace(delay, since=delay.since or now) for id_, delay in (delays or {}).items()}
    news |= _repairs(working, now, repaired, {*news, *withdrawn})
    clock, notices = max(now, working.clock or now), () if news else advance_clock(working, now).notices
    week = _without(changed or working.latest_week, cancelled)
    week = _with_availability_restored(working, week)
    decisions = _decisions_after(working, week, withdrawn, repaired)
    binding = Binding.of(replace(working, decisions=decisions), clock, news)
    on_trucks = {row.request_id or "" for row in working.plan.activities}
    done = planning.replan(
        binding.bound(working.week, keep=on_trucks),
        working.plan,
        clock,
        binding.bound(week),
        options,
        withdrawn=[*withdrawn, *(id_ for id_ in decisions.withdrawn if id_ in working.week.trucks)],
        change_weight=change_weight,
        on_progress=_with_unserved(on_progress, len(binding.hidden.intersection(week.requests) - on_trucks)),
        cancel=cancel,
        delays=news,
        keep_loads=binding.held,
    )
    retimed = sorted(decisions.locked.intersection(done.truck_ids))
    if retimed:
        notices += (f"Still locked, but changed as far as the news demands: {listed(retimed)}.",)
    after = working.changed(
        week=binding.released(done.week, week, working.week),
        revised=None,
        plan=done.result.plan,
        decisions=decisions.freeing(binding.hidden.intersection(done.week.requests)),  # on board already
        search=done.result,
        notices=(*notices, *done.notices),
    )
    return with_moves_restored(after)


def optimise(
    working: WorkingPlan,
    options: SearchOptions | None = None,
    *,
    afresh: bool = False,
    start: Plan | None = None,
    limits: Limits | None = None,
    fallback: Plan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
) -> WorkingPlan:
    """Plan the latest week freely, as `planning.solve_within` does, or from the clock on if that is set.

    It goes on from its own plan. If no truck has to keep its route, it may start `afresh` or from `start`.
    """
    limits = limits or Limits()
    if working.clock and limits.given:
        remedy = "Set the clock to a week that has not begun, or search without limits."
        raise InputError(Problem("A week under way cannot be held to limits.", remedy))
    if working.clock:
        return replan(
            working, working.clock, None, options, change_weight=0, on_progress=on_progress, cancel=cancel
        )
    week = working.latest_week
    decisions = _decisions_after(working, week, (), ())
    if decisions.withdrawn:  # their weeks still end where the last replan ended them
        week = replace(
            week, trucks={**week.trucks, **{id_: working.week.trucks[id_] for id_ in decisions.withdrawn}}
        )
    binding = Binding.of(replace(working, decisions=decisions))
    locked, own_limits = binding.held.intersection(week.trucks), limits
    if limits.unserved is not None:
        own_limits = limits.changed({"unserved": max(0, limits.unserved - len(binding.hidden))})
    result = planning.solve_within(
        binding.bound(week),
        own_limits,
        options,
        start=working.plan if locked or not (afresh or start) else start,
        fallback=fallback,
        locked=locked,
        on_progress=_with_unserved(on_progress, len(binding.hidden.intersection(week.requests))),
        cancel=cancel,
    )
    if binding.pins or binding.hidden:  # a bound holds only for the week that the search saw
        in_force = result.limits.changed({"unserved": limits.unserved}) if result.limits else None
        result = replace(result, lower_bound=None, limits=in_force)
    after = working.next(week=week, revised=None, plan=result.plan, decisions=decisions, search=result)
    return with_moves_restored(after)


def _with_unserved(
    on_progress: Callable[[Progress], None] | None, hidden: int
) -> Callable[[Progress], None] | None:
    """The loads that were taken out are unserved too, though the search does not see them."""
    if on_progress is None:
        return None
    return lambda progress: on_progress(replace(progress, unserved=progress.unserved + hidden))


def _without(week: Week, cancelled: Collection[str]) -> Week:
    unknown = [id_ for id_ in cancelled if id_ not in week.requests]
    if unknown:
        raise InputError(Problem(f"There is no request {id_} to cancel.", "Check its id.") for id_ in unknown)
    if not cancelled:
        return week
    return week.with_requests(each for each in week.requests.values() if each.id not in cancelled)


def _repairs(
    working: WorkingPlan, now: datetime, repaired: Collection[str], troubled: Collection[str]
) -> dict[str, Delay]:
    """A truck that was expected to stand for longer goes on now."""
    for id_ in repaired:
        if id_ not in working.week.trucks:
            raise InputError(Problem(f"There is no truck {id_} to repair.", "Check its id."))
        if id_ in troubled:
            raise InputError(Problem(f"Truck {id_} is both repaired and held up.", "Report one at a time."))
    standing = [id_ for id_ in repaired if working.plan.held_until.get(id_, now) > now]
    return {id_: Delay(now, since=now, kind="breakdown") for id_ in standing}


def _with_availability_restored(working: WorkingPlan, week: Week) -> Week:
    """A replan ends a withdrawn truck's week when it gets home, and works that out anew each time."""
    restored = {
        id_: replace(week.trucks[id_], available_until=until)
        for id_, until in working.decisions.withdrawn.items()
        if id_ in week.trucks
        and id_ in working.week.trucks
        and week.trucks[id_].available_until == working.week.trucks[id_].available_until
    }
    return replace(week, trucks={**week.trucks, **restored}) if restored else week


def _decisions_after(
    working: WorkingPlan, week: Week, withdrawn: Collection[str], repaired: Collection[str]
) -> Decisions:
    """A pin or a charter that has come with the `week` is newer than a move by hand."""
    decisions, old = working.decisions, working.week.requests
    overruled = [
        id_
        for id_, each in week.requests.items()
        if each.chartered_to or (each.truck_id and id_ in old and each.truck_id != old[id_].truck_id)
    ]
    out = [id_ for id_ in (*decisions.withdrawn, *withdrawn) if id_ in week.trucks and id_ not in repaired]
    fleet = _with_availability_restored(working, week).trucks
    return replace(decisions.freeing(overruled), withdrawn={id_: fleet[id_].available_until for id_ in out})
