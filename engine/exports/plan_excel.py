"""A plan as an Excel workbook, in the planner's words."""

from collections.abc import Iterator
from dataclasses import asdict

import pandas as pd

from engine.exports.call_table import call_table
from engine.exports.workbook import Percent, tables_to_workbook
from engine.geo.distances import distance_basis
from engine.model import InputError, Plan, Verdict, Week
from engine.planning.explain.order import unserved_in_order
from engine.planning.working import WorkingPlan, explain_unserved
from engine.review import allocation, check, figures, measures_of, tables
from engine.review.capacity import capacity_warnings
from engine.review.key_figures import SCORE_MEANING, leading_measures
from engine.review.law import legal_scope
from engine.review.left_loads import carry_over_warnings
from engine.review.money import money
from engine.review.replay import replay
from engine.review.replay.wording import DEFINITIONS, basis
from engine.words.counting import counted
from engine.words.money import RUNNING_COSTS, money_label, rates_in_words, running_label

MOST_EXPLAINED = 40  # each reason takes trial insertions
_NOT_EXPLAINED = "Not worked out here: click it on the board, or run bulkplan explain"
_HEADERS = {
    "truck_id": "Truck",
    "request_id": "Request",
    "depot_place": "Depot",
    "pickup_place": "Pickup",
    "delivery_place": "Delivery",
    "pickup_open": "Pickup from",
    "pickup_close": "Pickup until",
    "delivery_open": "Delivery from",
    "delivery_close": "Delivery until",
    "window_open": "Window from",
    "window_close": "Window until",
    "spare_trailers": "Spare trailers needed",
    "most_loaded": "Most standing loaded",
    "early_hours": "Hours early",
    "late_hours": "Hours late",
    "pickup_late_hours": "Hours late at pickup",
    "delivery_late_hours": "Hours late at delivery",
    "pickup_early_hours": "Hours early at pickup",
    "delivery_early_hours": "Hours early at delivery",
    "keeping_cost": "Keeping the window adds to the score",
    "keeping_empty_km": "And to the empty km",
    "keeping": "How to keep it",
    "slack_minutes": "Slack (minutes)",
    "late_chance": "Chance of being late",
    "missed_chance": "Chance of being missed",
    "unserved_cost": "Adds to the score",
    "without_margin": "Requests without a margin",
    "co2_kg": "CO2 (kg)",
    "km_ahead": "Km left to next week",
    "euros_ahead": "Euros left to next week",
    "longest_stint_hours": "Most hours without a break",
    "week_driving_hours": "Driving hours so far",
    "over_driving_limits": "Over EU driving limits",
    "breaches": "How",
    "longest_spell_hours": "Most hours of work without a break",
    "week_work_hours": "Work hours so far",
    "working_time_breaches": "How over working time",
    "week_limit_hours": "Driving hours allowed in the week",
    "week_work_limit_hours": "Work hours allowed in the week",
    "own_breaches": "How over the driver's own limits",
}
_FIXED_LIMITS = ["stint_limit_hours", "spell_limit_hours"]
_UNSERVED_COLUMNS = [
    "request_id",
    "customer",
    "product",
    "pickup_place",
    "pickup_open",
    "pickup_close",
    "delivery_place",
    "delivery_open",
    "delivery_close",
    "unserved_cost",
]


def plan_workbook(week: Week, plan: Plan, *, working: WorkingPlan | None = None) -> bytes:
    """The summary, each truck's itinerary, the requests, the transfers, and what is unserved or broken.

    With this plan's `working` plan, reasons and remedies heed the decisions and the clock.
    """
    verdict, requests = check(week, plan), tables.request_table(week, plan)
    trucks = tables.truck_table(week, plan).drop(columns="depot_location")
    unserved = requests.loc[requests["status"] == "unserved", _UNSERVED_COLUMNS]
    reasons = _reasons(working or WorkingPlan(week, plan), verdict)
    if reasons:
        unserved = unserved.assign(why=unserved["request_id"].map(reasons))
    delayed = replay(week, plan)
    calls = call_table(week, plan, delayed, working)
    stops = tables.stop_table(week, delayed.risks)
    shares = allocation.request_shares(week, plan)
    label = money_label(week.settings.rates)
    euros = {"euros": label, "keeping_euros": f"And in {label.lower()}"}
    euros["running_euros"] = running_label(week.settings.rates)
    euros["margin"] = "Margin (estimate)" if week.settings.rates.estimated else "Margin"
    by_customer = allocation.customer_shares(shares)
    if shares["revenue"].isna().all():
        shares = shares.drop(columns=["revenue", "margin"])
        by_customer = by_customer.drop(columns=["revenue", "margin", "without_margin"])
    sheets = {
        "Summary": pd.DataFrame(
            list(_summary(week, plan, verdict)), columns=["figure", "value"], dtype=object
        ),
        "Trucks": _in_percent(trucks, "load_factor"),
        "Itineraries": tables.activity_table(week, plan),
        "Requests": requests.drop(columns="unserved_cost"),
        "Transfers": tables.transfer_table(week, plan),
        "Depots": tables.depot_table(week, plan),
        "Unserved": unserved,
        "Shifts": tables.shift_table(week, plan).drop(columns=_FIXED_LIMITS),
        "Delays": _in_percent(stops, "late_chance", "missed_chance"),
        "Call list": _in_percent(calls, "late_chance").rename(columns=euros),
        "Costs by request": shares.rename(columns=euros),
        "Costs by customer": by_customer.rename(columns=euros),
    }
    if verdict.violations:
        broken = [(each.truck_id, each.request_id, each.message) for each in verdict.violations]
        sheets["Broken rules"] = pd.DataFrame(broken, columns=["truck_id", "request_id", "what_is_wrong"])
    return tables_to_workbook({name: table.rename(columns=_header) for name, table in sheets.items()})


def _in_percent(table: pd.DataFrame, *columns: str) -> pd.DataFrame:
    return table.assign(
        **{name: pd.Series(list(map(Percent, table[name])), dtype=object) for name in columns}
    )


def _reasons(working: WorkingPlan, verdict: Verdict) -> dict[str, str]:
    """History gets none, as nobody recorded why it left a request out."""
    if working.plan.recorded or not verdict.unserved:
        return {}
    unserved = unserved_in_order(working.reading)
    try:
        reasons = explain_unserved(working, only=unserved[:MOST_EXPLAINED])
    except InputError:  # the plan has rows that are not of this week, which Broken rules lists
        return {}
    return {id_: reasons[id_].text if id_ in reasons else _NOT_EXPLAINED for id_ in unserved}


def _header(column: str) -> str:
    return _HEADERS.get(column, column.replace("_", " ").capitalize())


def _summary(week: Week, plan: Plan, verdict: Verdict) -> Iterator[tuple[str, object]]:
    if broken := len(verdict.violations):
        yield "Warning", f"This plan breaks {counted(broken, 'rule')}: see the sheet Broken rules."
    yield "Week", week.name + (" (synthetic)" if week.synthetic else "")
    yield "From", week.start
    yield "Until", week.end
    yield "Distances", distance_basis(week)
    scope = legal_scope(week, plan)
    yield "Legal limits", f"{scope.sentence} {scope.national_law}"
    yield from (("Warning", warning) for warning in carry_over_warnings(week, plan))
    yield from (("Warning", warning) for warning in capacity_warnings(week, plan))
    if plan.recorded:
        yield "Plan", f"Rebuilt from {'simulated ' if week.synthetic else ''}history; hours are estimated"
    found, priced = figures(week, plan, verdict), money(week, plan)
    yield "Requests", found.requests
    for measure in (*leading_measures(week), *measures_of(week)):
        value = getattr(found, measure.key)
        yield measure.label, Percent(value) if measure.spec.endswith("%") else value
    for part, cost in asdict(verdict.parts).items():
        yield f"Score: {part.replace('_', ' ')}", float(cost)
    yield "Delays", f"{basis(week)} {DEFINITIONS}"
    yield from ((f"Euros: {part}", amount) for part, amount in priced.parts.items())
    yield "Euros left to next week", priced.ahead
    yield "Money", f"{priced.in_words} {rates_in_words(week.settings.rates)}"
    yield "Shares", allocation.HOW_SHARED
    if any(request.revenue is not None for request in week.requests.values()):
        yield "Margins", allocation.HOW_MARGIN
    yield "Note", f"{RUNNING_COSTS} {SCORE_MEANING}"
