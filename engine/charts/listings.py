"""Tables and sentences about a plan, headed in the planner's words, for the pages and the report."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import compress

import pandas as pd

from engine.model import Plan, Verdict, Visit, Week
from engine.model.records import SIDES
from engine.planning import PhoneCall
from engine.review import Comparison, Difference, law, tables
from engine.rules.names import DRIVING_LIMITS, WORKING_TIME
from engine.words.counting import counted, listed
from engine.words.money import FREED_TRUCKS, RUNNING_COSTS, rates_in_words
from engine.words.rounding import HOURS, KM
from engine.words.times import early_or_late
from engine.words.work import place

FLOOR_MEANING = (
    "The floor is proven from where loads end and where they begin: no legal plan that serves the same "
    "requests drives fewer empty km. It leaves time aside, so the best possible plan is usually above it."
)
KEEPING_MEANING = (
    "To keep a window, the best change found adds this much, if it is the only one made. It moves the load "
    "or its neighbour, and breaks no rule. Optimising again may find a better way."
)
_IN_SENTENCE = {
    "History": "history",
    "Simulated history": "simulated history",
    "First draft": "the first draft",
    "Baseline": "the baseline",
    "Plan": "the plan",
}
_LIMITS = {
    "break": ("longest_stint", "stint"),
    "daily driving": ("driving", "driving"),
    "weekly driving": ("week_driving", "week"),
}
_LAWS = {"over_driving_limits": DRIVING_LIMITS, "over_working_time": WORKING_TIME}
_CHANGES = {
    "status": "Served or not",
    "lateness": "Lateness",
    "transfer": "Transfer",
    "truck": "Truck",
    "time": "Time",
}


def meaning_of(week: Week, figure: str) -> str | None:
    """Of a headline figure that is easily misread."""
    return {
        "cost": "What the search lowers, by the weights beside Run. It is not money.",
        "euros": "This week's work and trucks. Running costs leave the trucks out, and add next week's "
        f"share. {rates_in_words(week.settings.rates)} Lateness has no price.",
        "running_euros": f"{RUNNING_COSTS} {rates_in_words(week.settings.rates)}",
        "all_km": "Loaded and empty, with the km that carried-over loads will take next week.",
        "trucks": f"A truck that is freed is {FREED_TRUCKS}.",
        "on_time_share": "Inside the window, or early for a deadline. Any other early stop is not on time.",
    }.get(figure)


def plan_name(week: Week, plan: Plan, otherwise: str) -> str:
    if not plan.recorded:
        return otherwise
    return "Simulated history" if week.synthetic else "History"


def in_sentence(name: str) -> str:
    """A plan's name after other words. Any but the plainest goes in quotes, as it may hold commas."""
    return _IN_SENTENCE.get(name) or (name if re.fullmatch(r"Plan \d+", name) else f"“{name}”")


def transfers(week: Week, plan: Plan) -> pd.DataFrame:
    headings = {
        "request_id": "Request",
        "customer": "Customer",
        "place": "Depot",
        "from_truck": "Dropped by",
        "dropped_at": "Dropped",
        "to_truck": "Hooked by",
        "hooked_at": "Hooked",
        "standing_hours": "Trailer stands (h)",
        "sync_hours": "Truck waits (h)",
    }
    return _headed(tables.transfer_table(week, plan), headings)


def depots(week: Week, plan: Plan) -> pd.DataFrame:
    headings = {
        "place": "Depot",
        "spare_trailers": "Spare trailers needed",
        "most_loaded": "Most standing loaded",
    }
    return _headed(tables.depot_table(week, plan), headings)


def requests(week: Week, plan: Plan) -> pd.DataFrame:
    headings = {
        "request_id": "Request",
        "customer": "Customer",
        "status": "Status",
        "trucks": "Trucks",
        "pickup_place": "From",
        "loaded_at": "Loaded",
        "pickup": "At pickup",
        "delivery_place": "To",
        "unloaded_at": "Unloaded",
        "delivery": "At delivery",
    }
    table = tables.request_table(week, plan)
    for end in SIDES:
        minutes = 60 * (table[f"{end}_late_hours"] - table[f"{end}_early_hours"])
        table[end] = minutes.map(early_or_late).astype(str)
    return _headed(table, headings)


def calls(week: Week, calls: Iterable[PhoneCall]) -> pd.DataFrame:
    rows = [
        (
            place(week, call.visit.location),
            week.requests[call.request_id].customer,
            call.request_id,
            call.end,
            f"{window(call.local_visit)} ({call.category})",
            call.local_words(call.planned),
            call.trouble,
        )
        for call in calls
    ]
    columns = ["Site", "Customer", "Request", "End", "Window (category)", "Planned", "Trouble"]
    return pd.DataFrame(rows, columns=columns, dtype=str)


def window(visit: Visit) -> str:
    if visit.is_appointment:
        return f"{visit.open:%a %H:%M}"
    same_day = visit.open.date() == visit.close.date()
    return f"{visit.open:%a %H:%M}–{visit.close:{'%H:%M' if same_day else '%a %H:%M'}}"


def shifts(shift_rows: pd.DataFrame) -> pd.DataFrame:
    """Takes rows of `shift_table`."""
    headings = {
        "truck_id": "Truck",
        "start": "Shift from",
        "shift_hours": "Length (h)",
        "driving_hours": "Driving (h)",
        "driving_limit_hours": "Allowed (h)",
        "longest_stint_hours": "Without a break (h)",
        "week_driving_hours": "Week so far (h)",
        "breaches": "Over the EU limits",
    }
    over = [
        shift_rows[f"{hours}_hours"] > shift_rows[f"{limit}_limit_hours"] for hours, limit in _LIMITS.values()
    ]
    exceeded = [", ".join(compress(_LIMITS, flags)) for flags in zip(*over, strict=True)]
    return _headed(shift_rows.assign(breaches=pd.Series(exceeded, shift_rows.index, dtype=str)), headings)


def trucks(week: Week, plan: Plan) -> pd.DataFrame:
    headings = {
        "truck_id": "Truck",
        "depot_place": "Depot",
        "start": "Leaves",
        "end": "Back",
        "requests": "Requests",
        "total_km": "Total km",
        "empty_km": "Empty km",
        "driving_hours": "Driving (h)",
        "idle_hours": "Idle (h)",
    }
    kinds = {"total_km": KM, "empty_km": KM, "driving_hours": HOURS, "idle_hours": HOURS}
    table = tables.truck_table(week, plan)
    texts = {column: table[column].map(kind.text) for column, kind in kinds.items()}
    return _headed(table.assign(**texts), headings)


def violations(verdict: Verdict) -> pd.DataFrame:
    return pd.DataFrame({"What is wrong": [violation.message for violation in verdict.violations]}, dtype=str)


def changes(comparison: Comparison, names: Sequence[str]) -> pd.DataFrame:
    rows = [
        (each.request_id, each.customer, _CHANGES[each.change], each.first, each.second)
        for each in comparison.changes
    ]
    # Plans have names of the user's choosing, and two columns may not share one.
    return pd.DataFrame(
        rows, columns=["Request", "Customer", "Main change", f"A: {names[0]}", f"B: {names[1]}"]
    )


def difference_rows(differences: Iterable[Difference]) -> list[tuple[str, str, str, str, str]]:
    """Each figure's label, both values, the change, and "better", "worse" or nothing."""
    return [
        (*each.texts, each.outcome if each.outcome in ("better", "worse") else "") for each in differences
    ]


def working_time(shift_rows: pd.DataFrame) -> pd.DataFrame:
    """Takes rows of `shift_table`."""
    headings = {
        "truck_id": "Truck",
        "start": "Shift from",
        "shift_hours": "Length (h)",
        "work_hours": "Work (h)",
        "break_hours": "Breaks (h)",
        "longest_spell_hours": "Without a break (h)",
        "week_work_hours": "Week so far (h)",
        "working_time_breaches": "Over the limits",
    }
    return _headed(shift_rows, headings)


def driving_limits_sentence(week: Week, plan: Plan, shift_rows: pd.DataFrame) -> str:
    switched_on = week.settings.hours.driving_limits
    finding = _limits_finding(week, plan, shift_rows, "over_driving_limits", switched_on)
    return f"EU driving limits are switched {'on' if switched_on else 'off'}. {finding}"


def working_time_sentence(week: Week, plan: Plan, shift_rows: pd.DataFrame) -> str:
    switched_on = week.settings.hours.working_time
    finding = _limits_finding(week, plan, shift_rows, "over_working_time", switched_on)
    return f"The limits on working time are switched {'on' if switched_on else 'off'}. {finding}"


def _limits_finding(week: Week, plan: Plan, shift_rows: pd.DataFrame, column: str, switched_on: bool) -> str:
    over = shift_rows[shift_rows[column]]
    if not over.empty:
        fleet = counted(over["truck_id"].nunique(), "truck")
        verb = "would break" if not switched_on else "breaks" if len(over) == 1 else "break"
        finding = f"{len(over):,} of {counted(len(shift_rows), 'shift')}, on {fleet}, {verb} them."
    elif doubt := law.doubt(week, _LAWS[column]):
        finding = f"Whether the shifts keep them is not known: {doubt}."
    else:
        finding = f"No shift {'breaks' if switched_on else 'would break'} them."
    return finding + (" These hours are estimated from recorded stops." if plan.recorded else "")


def floor_sentence(names: Sequence[str], empty_km: Sequence[float], floors: Sequence[float]) -> str:
    names = [in_sentence(name) for name in names]
    if len({round(floor) for floor in floors}) == 1:
        opening = f"The floor is {KM.text(floors[0])} empty km."
    else:
        each = listed([f"{KM.text(floor)} km for {name}" for name, floor in zip(names, floors, strict=True)])
        opening = f"The floor depends on the requests served: {each}."
    below = [name for name, km, floor in zip(names, empty_km, floors, strict=True) if km < floor - 0.5]
    return opening + (f" Only broken rules keep {listed(below)} below it." if below else "")


def _headed(table: pd.DataFrame, headings: Mapping[str, str]) -> pd.DataFrame:
    return table[list(headings)].rename(columns=headings)
