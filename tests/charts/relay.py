"""A small plan with a transfer, a late stop, an early one and an unserved request.

T1 loads R1 at 01:00 and drops it at D120 by 03:15. T2 hooks it at 06:00 and unloads it 1 h 15 late.
T3 loads R2 an hour and a half early. Nobody serves R3.
"""

from dataclasses import replace

from engine.model import Result, SearchOptions, Truck
from engine.review import check, stops_of
from tests.builders import Driver, line_week, plan_of, request

AWKWARD_TEXTS = ["=1+1", "A&B <b>x</b>", "![x](y)", "@@#x", "</script><i>%{x}$a$"]


def relay(text=""):
    """The week and its plan. `text` goes in front of every id and name that a user chooses."""
    t1, t2, t3, r1, r2, r3 = (text + id_ for id_ in ("T1", "T2", "T3", "R1", "R2", "R3"))
    week = line_week(
        request(r1, 60, 300, load=(0, 2), unload=(0, 8), customer=f"{text}Acme", product=f"{text}PE"),
        request(r2, 30, 90, load=(10, 12), customer=f"{text}Bolt"),
        request(r3, 30, 60, load=(48, 50), unload=(50, 60), customer=f"{text}Bolt"),
        trucks=[Truck(t1, "D0"), Truck(t2, "D120"), Truck(t3, "D0")],
    )
    places = {id_: replace(place, name=text + id_) for id_, place in week.locations.items()}
    week = replace(week, locations=places, name=f"{text}Relay")
    return week, plan_of(
        Driver(week, t1).load(r1).drop(r1, "D120").home(),
        Driver(week, t2, start=6).hook(r1, "D120").unload(r1).home(),
        Driver(week, t3, start=8).serve(r2).home(),
    )


def with_history(week):
    """The relay week, in which the first truck drove R1 all the way, and the second R2 and R3."""
    (t1, t2, _), (r1, r2, r3) = week.trucks, week.requests
    driven = plan_of(
        Driver(week, t1).serve(r1).home(),
        Driver(week, t2, start=9).serve(r2).load(r3, start=48).unload(r3, start=50).home(),
    )
    return replace(week, history=stops_of(driven))


def result_of(week, plan, construction=None):
    return Result(plan, check(week, plan), SearchOptions(), construction=construction)
