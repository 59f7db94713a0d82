"""The cheapest places for a request. The search proposes them, and the checker says what each adds."""

from collections import Counter
from collections.abc import Collection

from engine.model import Verdict, Week
from engine.planning.answers import Placement, Proposal
from engine.planning.core.remainder import Remainder, Work, carriers
from engine.review.money import Money, money_of
from engine.review.reading import Reading
from engine.review.verdict import score_of, violations_of
from engine.search.trials import Trials

_RUNNERS_UP = 2  # priced beyond those asked for, as polishing may change the order


def free_trucks(remainder: Remainder, trials: Trials) -> list[str]:
    return [id_ for id_ in trials.timeable if id_ not in remainder.locked]


def likeliest_placement(remainder: Remainder, trials: Trials, request_id: str) -> Placement | None:
    """Quick enough to ask for hundreds of requests. None only if there is no placement at all."""
    truck_ids = trials.promising(request_id, free_trucks(remainder, trials))
    if not truck_ids:
        return None
    return _tried(remainder, trials, request_id, truck_ids) or next(
        iter(best_placements(remainder, trials, request_id, 1)), None
    )


def best_placements(
    remainder: Remainder, trials: Trials, request_id: str, count: int, but: Collection[str] = ()
) -> list[Placement]:
    """The cheapest single trucks other than those in `but`, and a relay if that beats them all."""
    candidates = likely_trucks(trials, request_id, free_trucks(remainder, trials), count + _RUNNERS_UP, but)
    tried = (_tried(remainder, trials, request_id, truck_ids) for truck_ids in candidates)
    distinct = {each.truck_ids: each for each in tried if each}
    return sorted(distinct.values(), key=lambda each: each.added_cost)[:count]


def likely_trucks(
    trials: Trials, request_id: str, free: Collection[str], count: int, but: Collection[str] = ()
) -> list[list[str]]:
    """The single trucks that seem cheapest, and a relay if that seems to beat them all."""
    alone = trials.distinct(id_ for id_ in free if id_ not in but)
    candidates = [[id_] for id_ in trials.cheapest(request_id, alone, count)]
    relay = trials.promising(request_id, free)
    if len(relay) == 2:
        candidates.append(relay)
    return candidates


def placed(trials: Trials, request_id: str, truck_ids: list[str]) -> Work | None:
    """The new work of those of these trucks that come to carry the request."""
    changed = trials.attempt(truck_ids, request_id)
    if changed is None:
        return None
    used = carriers(changed, request_id)
    # A truck that is not used keeps its times, so the other must suit them.
    return placed(trials, request_id, used) if len(used) < len(changed) else changed


def placement(remainder: Remainder, without: Work, request_id: str, changed: Work) -> Placement:
    """That in which the trucks of `changed` do that work, in place of what they do `without` it."""
    truck_ids = {*changed, *carriers(remainder.kept, request_id)}
    proposal = appraised(remainder, without, {**without, **changed}, truck_ids)
    stops = [row for rows in changed.values() for row in rows if row.request_id == request_id]
    stops = sorted((row for row in stops if row.kind != "drive"), key=lambda row: row.start)
    return Placement(
        **vars(proposal),
        truck_ids=tuple(carriers(changed, request_id)),
        depot=next((row.location for row in stops if row.kind == "drop"), None),
        pickup_at=stops[0].start,
        delivery_at=next((row.start for row in stops if row.kind == "unload"), None),
    )


def appraised(remainder: Remainder, old: Work, new: Work, truck_ids: Collection[str]) -> Proposal:
    """What the `new` work of these trucks adds to their `old`."""
    readings = remainder.readings([old, new], truck_ids)
    spent_before, spent_after = spent = [money_of(reading) for reading in readings]
    before, after = map(score_of, readings, spent)
    return Proposal(
        added_cost=_own_cost(remainder.whole, after, spent_after)
        - _own_cost(remainder.whole, before, spent_before),
        added_euros=spent_after.own_fleet - spent_before.own_fleet,
        added_empty_km=after.empty_km - before.empty_km,
        added_trucks=after.trucks - before.trucks,
        added_late_hours=after.late_hours - before.late_hours,
        week=remainder.whole,
        work=remainder.joined(new),
    )


def breaks_a_rule(remainder: Remainder, new: Work, truck_ids: Collection[str]) -> bool:
    """Whether the `new` work of these trucks breaks one that their present work does not."""
    before, after = remainder.readings([remainder.work, new], truck_ids)
    faults = _faults(after)
    return bool(faults and faults - _faults(before))


def _own_cost(week: Week, verdict: Verdict, spent: Money) -> float:
    """The score of the fleet's work alone, without that of the requests that it leaves out."""
    return verdict.cost - verdict.parts.unserved - week.settings.weights.euros * spent.charters


def _faults(reading: Reading) -> Counter[tuple[str, str | None, str | None]]:
    """Without their times, which shift as a truck is timed anew."""
    return Counter((each.rule, each.truck_id, each.request_id) for each in violations_of(reading))


def _tried(remainder: Remainder, trials: Trials, request_id: str, truck_ids: list[str]) -> Placement | None:
    changed = placed(trials, request_id, truck_ids)
    return None if changed is None else placement(remainder, trials.work, request_id, changed)
