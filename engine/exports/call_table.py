"""The call list as a sheet of the workbook."""

from datetime import datetime
from typing import NamedTuple

import pandas as pd

from engine.model import InputError, Plan, Week
from engine.planning.answers import Remedy
from engine.planning.working import WorkingPlan, ways_to_keep
from engine.review.calls import PhoneCall, calls_of
from engine.review.reading import Reading
from engine.review.replay import Replay
from engine.review.tables import frame
from engine.words.work import place

MOST_PRICED = 50  # each takes about a tenth of a second


class CallRow(NamedTuple):
    site: str
    customer: str
    request_id: str
    truck_id: str
    which_end: str
    window_open: datetime
    window_close: datetime
    category: str
    planned: datetime
    trouble: str
    minutes_late: int
    late_chance: float
    keeping_cost: float
    keeping_euros: float
    keeping_empty_km: float
    keeping: str
    clock: str  # of the window and the planned time, where it is not the week's


def call_table(
    week: Week, plan: Plan, replay: Replay | None = None, working: WorkingPlan | None = None
) -> pd.DataFrame:
    """With this plan's `working` plan, no remedy undoes a decision."""
    calls = calls_of(Reading(week, plan), replay=replay)
    ways = _ways(working or WorkingPlan(week, plan), calls[:MOST_PRICED])
    otherwise = "Not worked out here: click it on the board" if ways else ""
    return frame(CallRow, (_row(week, call, ways.get(call, otherwise)) for call in calls))


def _ways(working: WorkingPlan, calls: list[PhoneCall]) -> dict[PhoneCall, Remedy | str]:
    if working.plan.recorded or not calls:
        return {}
    try:
        return ways_to_keep(working, calls)
    except InputError:  # the plan has rows that are not of this week, which Broken rules lists
        return {}


def _row(week: Week, call: PhoneCall, way: Remedy | str) -> CallRow:
    return CallRow(
        site=place(week, call.visit.location),
        customer=week.requests[call.request_id].customer,
        request_id=call.request_id,
        truck_id=call.truck_id,
        which_end=call.end,
        window_open=call.local_visit.open,
        window_close=call.local_visit.close,
        category=call.category,
        planned=call.at_the_site(call.planned),
        trouble=call.trouble,
        minutes_late=call.minutes_late,
        late_chance=call.late_chance,
        keeping_cost=way.added_cost if isinstance(way, Remedy) else float("nan"),
        keeping_euros=way.added_euros if isinstance(way, Remedy) else float("nan"),
        keeping_empty_km=way.added_empty_km if isinstance(way, Remedy) else float("nan"),
        keeping=way.text if isinstance(way, Remedy) else way,
        clock=call.clock,
    )
