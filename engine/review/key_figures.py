"""The figures by which plans are compared."""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from engine.model import Plan, Verdict, Week
from engine.review.capacity import trailers_in_use
from engine.review.checker.hours import driving_breaches
from engine.review.checker.shifts import shifts_in_breach
from engine.review.checker.stops import Service, is_too_early
from engine.review.law import legal_scope
from engine.review.money import ahead_of, money_of
from engine.review.reading import Reading
from engine.review.replay import replay_of
from engine.review.verdict import summary, verdict_of
from engine.words.money import money_label, running_label
from engine.words.rounding import COUNT, EUROS, HOURS, KG, KM, SCORE, SHARE

STANDING_IDLE = ("wait", "sync")  # rests and breaks are owed to the driver, and are not idle time
_NIGHT_HOURS = (20, 21, 22, 23, 0, 1, 2, 3)


@dataclass(frozen=True, slots=True)
class Figures:
    """Shares and load factors run from 0 to 1."""

    cost: float  # the score
    trucks: int
    requests: int
    served: int  # delivered or carried over by our own trucks
    unserved: int
    carried_over: int
    transfers: int
    cleanings: int
    empty_km: float
    total_km: float
    load_factor: float
    core_load_factor: float  # without each truck's first and last trip, when they are empty
    co2_kg: float
    stops: int
    early_stops: int
    late_stops: int
    on_time_share: float  # of the stops, those inside their window or early for a deadline
    early_hours: float
    late_hours: float
    driving_hours: float
    duty_hours: float  # the length of all shifts
    idle_hours: float  # waiting within shifts, transfer sync included
    sync_hours: float
    shifts: int
    shifts_over_driving_limits: int  # whether or not the limits are switched on
    violations: int
    hours_estimated: bool  # history records no drives or rests
    night_starts: int  # shifts that start from 20:00 to before 04:00
    most_trailers: int  # in use at once
    # Means of the replay under everyday delays.
    expected_late_stops: float
    expected_missed_stops: float
    expected_shifts_over: float
    euros: float  # at the week's rates, with charters at their prices
    euros_estimated: bool  # not all rates are the carrier's own
    too_early_stops: int = 0  # the early stops that are not on time
    # What a saving is stated in. Each includes next week's share of the loads that are carried over.
    running_euros: float = 0.0  # `euros` and `euros_ahead`, less the rate for the trucks
    all_km: float = 0.0
    all_co2_kg: float = 0.0
    # That share by itself.
    km_ahead: float = 0.0
    hours_ahead: float = 0.0
    tolls_ahead: float = 0.0
    euros_ahead: float = 0.0
    # Parts of `euros`.
    tolls: float = 0.0
    cleaning_euros: float = 0.0
    charter_euros: float = 0.0


class Measure(NamedTuple):
    """How one of the `Figures` is shown and judged."""

    key: str
    label: str
    spec: str  # for `format`
    better: Literal["lower", "higher"] | None = "lower"
    adds_up: bool = True  # so that it makes sense for each request


SCORE_MEANING = "The score is what the search lowers, by this week's weights. Nobody pays it."
HEADLINE_FIGURES = ("running_euros", "all_km", "all_co2_kg", "empty_km", "on_time_share", "trucks")
TRUCKS = Measure("trucks", "Trucks", COUNT.spec)
EMPTY_KM = Measure("empty_km", "Empty km", KM.spec)
MEASURES = (
    Measure("cost", "Score", SCORE.spec),
    Measure("euros", "Euros", EUROS.spec),
    TRUCKS,
    EMPTY_KM,
    Measure("total_km", "Total km", KM.spec),
    Measure("load_factor", "Load factor", SHARE.spec, "higher", adds_up=False),
    Measure("core_load_factor", "Load factor without depot trips", SHARE.spec, "higher", adds_up=False),
    Measure("co2_kg", "CO2 (kg)", KG.spec),
    Measure("on_time_share", "Stops on time", SHARE.spec, "higher", adds_up=False),
    Measure("late_stops", "Late stops", COUNT.spec),
    Measure("early_stops", "Early stops", COUNT.spec),
    Measure("expected_late_stops", "Late stops with delays", COUNT.spec),
    Measure("expected_missed_stops", "Missed stops with delays", COUNT.spec),
    Measure("expected_shifts_over", "Overlong shifts with delays", COUNT.spec),
    Measure("night_starts", "Night starts", COUNT.spec),
    Measure("early_hours", "Hours early", HOURS.spec),
    Measure("late_hours", "Hours late", HOURS.spec),
    Measure("idle_hours", "Idle hours", HOURS.spec),
    Measure("transfers", "Transfers", COUNT.spec, None),
    Measure("most_trailers", "Trailers at once", COUNT.spec, None, adds_up=False),
    Measure("cleanings", "Cleanings", COUNT.spec, None),
    Measure("unserved", "Unserved", COUNT.spec, adds_up=False),
    Measure("carried_over", "Carried over", COUNT.spec, None, adds_up=False),
    Measure("shifts_over_driving_limits", "Shifts over EU driving limits", COUNT.spec, adds_up=False),
    Measure("violations", "Broken rules", COUNT.spec, adds_up=False),
    Measure("km_ahead", "Km left to next week", KM.spec, None, adds_up=False),
)


def measures_of(week: Week) -> tuple[Measure, ...]:
    """`MEASURES`, with the euros marked if they are an estimate."""
    label = money_label(week.settings.rates)
    return tuple(each._replace(label=label) if each.key == "euros" else each for each in MEASURES)


def leading_measures(week: Week) -> tuple[Measure, ...]:
    """Those in which a saving is stated."""
    return (
        Measure("running_euros", running_label(week.settings.rates), EUROS.spec),
        Measure("all_km", "All km", KM.spec),
        Measure("all_co2_kg", "All CO2 (kg)", KG.spec),
    )


def figures(week: Week, plan: Plan, verdict: Verdict | None = None) -> Figures:
    """Pass the plan's `verdict` if it is at hand, to save checking again."""
    reading = Reading(week, plan)
    return figures_of(reading, verdict or verdict_of(reading))


def figures_of(reading: Reading, verdict: Verdict) -> Figures:
    week = reading.week
    routes, emissions = reading.routes.values(), week.settings.emissions
    depot_km = sum(trip.km for route in routes for trip in route.trips if route.is_depot_run(trip))
    shifts = [shift for own in reading.shifts.values() for shift in own]
    idle = [row for row in reading.timeline.activities if row.kind in STANDING_IDLE]
    delayed, money = replay_of(reading), money_of(reading)
    ahead = ahead_of(reading, reading.carried_over)
    return Figures(
        cost=verdict.cost,
        trucks=verdict.trucks,
        requests=len(week.requests),
        served=len(week.requests) - verdict.unserved - verdict.chartered,
        unserved=verdict.unserved,
        carried_over=verdict.carried_over,
        transfers=verdict.transfers,
        cleanings=verdict.cleanings,
        empty_km=verdict.empty_km,
        total_km=verdict.total_km,
        load_factor=share(verdict.total_km - verdict.empty_km, verdict.total_km),
        core_load_factor=share(verdict.total_km - verdict.empty_km, verdict.total_km - depot_km),
        co2_kg=emissions.co2_kg(verdict.total_km),
        stops=verdict.stops,
        early_stops=verdict.early_stops,
        late_stops=verdict.late_stops,
        on_time_share=1 - share(sum(is_miss(week, service) for service in reading.services), verdict.stops),
        early_hours=verdict.early_hours,
        late_hours=verdict.late_hours,
        driving_hours=sum(shift.driving_minutes for shift in shifts) / 60,
        duty_hours=sum(reading.duty_minutes.values()) / 60,
        idle_hours=sum(row.minutes for row in idle) / 60,
        sync_hours=sum(row.minutes for row in idle if row.kind == "sync") / 60,
        shifts=len(shifts),
        shifts_over_driving_limits=sum(
            shifts_in_breach(driving_breaches(reading.week, reading.week.trucks[id_], own))
            for id_, own in reading.shifts.items()
        ),
        violations=len(verdict.violations),
        hours_estimated=reading.plan.recorded,
        night_starts=sum(shift.start.hour in _NIGHT_HOURS for shift in shifts),
        most_trailers=trailers_in_use(reading).most,
        expected_late_stops=delayed.late_stops,
        expected_missed_stops=delayed.missed_stops,
        expected_shifts_over=delayed.shifts_over,
        euros=money.total,
        euros_estimated=week.settings.rates.estimated,
        too_early_stops=verdict.too_early_stops,
        running_euros=money.running,
        all_km=verdict.total_km + ahead.km,
        all_co2_kg=emissions.co2_kg(verdict.total_km + ahead.km),
        km_ahead=ahead.km,
        hours_ahead=ahead.hours,
        tolls_ahead=ahead.tolls,
        euros_ahead=money.ahead,
        tolls=money.tolls,
        cleaning_euros=money.cleaning,
        charter_euros=money.charters,
    )


def plan_summary(week: Week, plan: Plan, verdict: Verdict) -> dict[str, Any]:
    """The content of `bulkplan check --json`, with which summary.json begins."""
    reading = Reading(week, plan)
    return summary(verdict) | {
        "duty_hours": round(sum(reading.duty_minutes.values()) / 60, 2),
        "most_trailers": trailers_in_use(reading).most,
        "money": money_of(reading).summary(),
        "legal_limits": legal_scope(week, plan).sentence,
    }


def is_miss(week: Week, service: Service) -> bool:
    return service.late_hours > 0 or is_too_early(week, service)


def share(part: float, whole: float) -> float:
    """Zero if there is no whole."""
    return part / whole if whole > 1e-9 else 0.0
