"""Random actions, with undo and reopening between them, never lose a decision, a request or the past."""

import random
from dataclasses import dataclass, field, replace
from datetime import timedelta

import pytest

from engine.files import read_plan, read_week, write_plan
from engine.model import InputError
from engine.planning import updating
from engine.planning import working as actions
from engine.planning.working import Delay, History, WorkingPlan
from engine.store.working import read_under_way, working_week_to_zip
from tests.builders import at
from tests.exported import put_off, running_late
from tests.planning.weeks import COMBINATIONS, QUICK, planned, random_request, random_week

STEPS = 16
BY_HAND = ["move", "move", "place", "out", "charter", "free", "lock", "order"]
WITH_A_SEARCH = ["search", "late", "down", "repair", "cancel", "update", "update"]


@dataclass(frozen=True)
class Ledger:
    """What the planner has said, written down apart from the working plan."""

    requests: frozenset
    fates: dict = field(default_factory=dict)  # by request: ("on", trucks), ("out",) or ("charter", name)
    locked: frozenset = frozenset()
    withdrawn: frozenset = frozenset()
    held_until: dict = field(default_factory=dict)
    listed: dict = field(default_factory=dict)  # the orders as the transport system has them
    driven: frozenset = frozenset()  # the stops whose actual times were given

    def with_fate(self, request_id, fate):
        fates = {id_: each for id_, each in self.fates.items() if id_ != request_id}
        return replace(self, fates=fates | ({request_id: fate} if fate else {}))


def random_action(working, ledger, chance, rules):
    """The next working plan, and what should now hold."""
    load, truck = chance.choice(sorted(working.week.requests)), chance.choice(sorted(working.week.trucks))
    now = (working.clock or at(0)) + timedelta(minutes=chance.randrange(600))
    match chance.choice(BY_HAND + WITH_A_SEARCH):
        case "move":
            return actions.move(working, load, truck), ledger.with_fate(load, ("on", {truck}))
        case "place" if found := actions.alternatives(working, load).placements:
            chosen = max(found, key=lambda each: len(each.truck_ids))
            if list(chosen.truck_ids) != working.reading.journeys[load].truck_ids:
                ledger = ledger.with_fate(load, ("on", set(chosen.truck_ids)))
            return actions.adopt(working, chosen.plan), ledger
        case "out":
            return actions.take_out(working, load), ledger.with_fate(load, ("out",))
        case "charter":
            return actions.charter(working, load, "Vos", 800), ledger.with_fate(load, ("charter", "Vos"))
        case "free":
            return actions.free(working, [load]), ledger.with_fate(load, None)
        case "lock":
            action = actions.unlock if truck in ledger.locked else actions.lock
            return action(working, [truck]), replace(ledger, locked=ledger.locked ^ {truck})
        case "order":
            order = random_request(f"N{chance.randrange(10**6)}", chance, rules)
            for placement in actions.offer(working, order).placements:
                larger = replace(ledger, requests=ledger.requests | {order.id})
                return actions.accept(working, order, placement), larger
        case "late":
            after = actions.replan(
                working, now, None, QUICK, delays={truck: Delay(chance.choice([20, 200, 900]))}
            )
            return after, replace(
                ledger, held_until={**ledger.held_until, truck: after.plan.held_until[truck]}
            )
        case "down":
            until = now + timedelta(hours=5)
            news = {truck: Delay(until, kind="breakdown")}
            after = actions.replan(working, now, None, QUICK, delays=news, withdrawn=[truck])
            held = {**ledger.held_until, truck: until}
            return after, replace(ledger, withdrawn=ledger.withdrawn | {truck}, held_until=held)
        case "repair" if ledger.withdrawn:
            truck = min(ledger.withdrawn)
            after = actions.replan(working, now, None, QUICK, repaired=[truck])
            held = {id_: until for id_, until in ledger.held_until.items() if id_ != truck}
            return after, replace(ledger, withdrawn=ledger.withdrawn - {truck}, held_until=held)
        case "cancel" if not working.has_begun(load, now):
            smaller = replace(ledger.with_fate(load, None), requests=ledger.requests - {load})
            return actions.replan(working, now, None, QUICK, cancelled=[load]), smaller
        case "update":
            return updated(working, ledger, now, chance, rules)
    return actions.optimise(working, QUICK, afresh=chance.random() < 0.5), ledger


def updated(working, ledger, now, chance, rules):
    """The export knows nothing of the planner's work. One order is new, one later and one gone."""
    new = replace(random_request(f"E{chance.randrange(10**6)}", chance, rules), staged_at=None).as_ordered
    later, gone = chance.sample(sorted(ledger.listed), 2)
    listed = {**ledger.listed, new.id: new, later: put_off(ledger.listed[later], 2, "delivery")}
    del listed[gone]
    clock = working.clock or at(0)
    actuals = [
        *running_late(working.plan, 0, clock),
        *(
            stop
            for stop in running_late(working.plan, 10, now)
            if stop.start >= clock + timedelta(minutes=10)
        ),
    ]
    actuals = actuals if chance.random() < 0.5 else []
    prepared = updating.prepare(working, updating.Export(listed), now, actuals)
    after, requests = updating.update(prepared, QUICK), ledger.requests | {new.id}
    if prepared.driven.has_begun(gone, now):
        listed[gone] = ledger.listed[gone]
    else:
        ledger, requests = ledger.with_fate(gone, None), requests - {gone}
    if actuals:
        stops = {(stop.truck_id, stop.activity, stop.start) for stop in actuals}
        ledger = replace(ledger, driven=ledger.driven | stops)
    return after, replace(ledger, requests=requests, listed=listed)


def reopened(working, folder):
    (folder / "week.zip").write_bytes(working_week_to_zip(working))
    write_plan(working.plan, folder / "plan.csv")
    week = read_week(folder / "week.zip")
    again = read_under_way(folder / "week.zip").working_plan(week, read_plan(folder / "plan.csv", week))
    assert (again.week.requests, again.decisions) == (working.week.requests, working.decisions)
    assert (again.clock, again.plan, again.plan.holdups) == (
        working.clock,
        working.plan,
        working.plan.holdups,
    )
    assert again.week.last_export() == working.week.last_export()
    return replace(again, id=working.id)


def past(working, moment):
    rows = (row for row in working.plan.activities if row.is_work and moment and row.start < moment)
    return sorted((row.truck_id, row.start, row.kind, row.location, row.request_id or "") for row in rows)


def stops_before(working, moment):
    return [row for row in past(working, moment) if row[2] != "drive"]


def loads_of(working, truck_id):
    return {row.request_id for row in working.plan.by_truck.get(truck_id, ())} - {None}


def assert_holds(working, ledger):
    assert working.week.requests.keys() == ledger.requests
    assert ledger.driven <= {(row.truck_id, row.kind, row.start) for row in working.plan.activities}
    assert (working.decisions.locked, set(working.decisions.withdrawn)) == (ledger.locked, ledger.withdrawn)
    assert {*working.decisions.moved, *working.decisions.taken_out, *working.verdict.chartered_ids} == set(
        ledger.fates
    )
    assert not {each.rule for each in working.verdict.violations} & {"unknown", "overlap", "sequence", "load"}
    for id_, (fate, *terms) in ledger.fates.items():
        trucks = set(working.reading.journeys[id_].truck_ids)
        if fate != "on":
            assert not trucks
        elif ledger.withdrawn.isdisjoint(terms[0]) and not working.has_begun(id_):
            assert trucks <= terms[0]
            assert trucks or id_ in working.verdict.carried_over_ids
        else:
            assert not trucks or trucks & terms[0]
    for id_, until in ledger.held_until.items():
        assert not [
            row
            for row in working.plan.by_truck.get(id_, ())
            if row.is_work and working.clock <= row.start < until
        ]


@pytest.mark.parametrize("seed", range(12))
def test_nothing_is_lost(seed, tmp_path):
    chance = random.Random(seed)
    rules = chance.choice(COMBINATIONS)
    week = random_week(seed, rules, requests=14)
    listed = {id_: each.as_ordered for id_, each in week.requests.items() if not each.staged_at}
    history = History.of(WorkingPlan(week, planned(week)), Ledger(frozenset(week.requests), listed=listed))
    done = 0
    for _ in range(STEPS):
        before, ledger, roll = history.current, history.steps[-1].note, chance.random()
        driven = ledger.driven
        try:
            if roll < 0.12:
                history = history.undone()
                assert history.current.clock == before.clock
            elif roll < 0.27:
                history = history.amended(reopened(before, tmp_path), ledger)
            else:
                after, ledger = random_action(before, ledger, chance, rules)
                history, done = history.then(after, "", ledger, made_on=before.version), done + 1
                if ledger.driven is driven:
                    assert past(after, after.clock) == past(before, after.clock)
                for id_ in ledger.locked & before.decisions.locked:
                    assert loads_of(after, id_) <= loads_of(before, id_)
        except InputError:
            assert history.current is before
            continue
        if history.steps[-1].note.driven is driven:
            assert past(history.current, before.clock) == past(before, before.clock)
        else:  # drives are fitted between the actual times
            assert stops_before(history.current, before.clock) == stops_before(before, before.clock)
        assert_holds(history.current, history.steps[-1].note)
    assert done >= STEPS // 4
