"""Each kind of activity's name and colour, and one activity in words."""

from itertools import takewhile

from engine.charts.palette import Palette
from engine.charts.text import period
from engine.model import Activity, Request, Week
from engine.model.week import MINUTE
from engine.planning import Placement, Remedy
from engine.review.checker.stops import Service, service_of
from engine.review.reading import Reading
from engine.words.money import in_short
from engine.words.rounding import COUNT, KM, SCORE
from engine.words.times import duration, early_or_late
from engine.words.work import place

# A drive is "loaded" or "empty"; the other keys are the kinds of plan.csv.
LABELS = {
    "loaded": "Driving loaded",
    "empty": "Driving empty",
    "load": "Loading",
    "unload": "Unloading",
    "clean": "Cleaning",
    "drop": "Drop",
    "hook": "Hook",
    "sync": "Waiting for trailer",
    "wait": "Waiting",
    "break": "Break",
    "rest": "Rest",
}
_PALETTE_NAMES = {"drop": "transfer", "hook": "transfer", "break": "pause", "by hand": "text", "stop": "load"}


def kind_of(row: Activity) -> str:
    """The row's key in `LABELS`."""
    if row.kind == "drive":
        return "loaded" if row.request_id else "empty"
    return row.kind


def label_of(row: Activity) -> str:
    if row.cause is None:
        return LABELS[kind_of(row)]
    return row.cause.capitalize() + (" and rest" if row.kind == "rest" else "")


def colour_of(kind: str, palette: Palette) -> str:
    return str(getattr(palette, _PALETTE_NAMES.get(kind, kind)))


def whereabouts(week: Week, row: Activity) -> str:
    """Such as "to Geleen", "Geleen" or "on the road"."""
    if row.location is None:
        return "on the road"
    return f"{'to ' if row.kind == 'drive' else ''}{place(week, row.location)}"


def load_in_words(week: Week, request_id: str | None) -> str:
    if request_id is None:
        return ""
    request = week.requests[request_id]
    return " · ".join(filter(None, [request.id, request.customer, request.product]))


def town(week: Week, location_id: str) -> str:
    location = week.locations[location_id]
    return location.city or location.label


def lane_in_words(week: Week, request: Request) -> str:
    return f"{town(week, request.origin)} → {town(week, request.delivery.location)}"


def waits_in_words(reading: Reading, drop: Activity, hook: Activity) -> str:
    """Who waits for whom at a transfer, such as "trailer stands 2 h" or "T2 waits 20 min"."""
    rows = reading.rows[hook.truck_id]
    idle = takewhile(lambda row: not row.is_work, reversed(rows[: rows.index(hook)]))
    waited = sum(row.minutes for row in idle if row.kind == "sync")
    stood = (hook.start - drop.end) / MINUTE
    facts = [
        f"trailer stands {duration(stood)}" if stood > 0 else "",
        f"hooked {duration(stood)} too soon" if stood < 0 else "",
        f"{hook.truck_id} waits {duration(waited)}" if waited else "",
    ]
    return ", ".join(filter(None, facts)) or "no wait"


def differences_in_words(
    week: Week, score: float, euros: float, empty_km: float, late_hours: float, trucks: float
) -> str:
    """What a change adds, such as "Score +120 · +€80 · empty km −30 · lateness +1 h"."""
    late_minutes = round(60 * late_hours)
    facts = [
        f"Score {SCORE.text(score, signed=True)}",
        in_short(euros, week.settings.rates, signed=True),
        f"empty km {KM.text(empty_km, signed=True)}" if KM.rounded(empty_km) else "",
        f"lateness {'−' if late_minutes < 0 else '+'}{duration(late_minutes)}" if late_minutes else "",
        f"trucks {COUNT.text(trucks, signed=True)}" if trucks else "",
    ]
    return " · ".join(filter(None, facts))


def added_in_words(option: Placement | Remedy, instead_of: Placement | None = None) -> str:
    names = "added_cost", "added_euros", "added_empty_km", "added_late_hours", "added_trucks"
    added = (getattr(option, name) - (getattr(instead_of, name) if instead_of else 0) for name in names)
    return differences_in_words(option.week, *added)


def punctuality(service: Service | None) -> str:
    """Such as "40 min late". Nothing for a stop on time, or one without a window."""
    return early_or_late(60 * (service.late_hours - service.early_hours)) if service else ""


def in_words(week: Week, row: Activity) -> list[str]:
    """A heading and lines for a tooltip, as plain text."""
    lines = [
        f"{row.truck_id} · {label_of(row)}",
        f"{period(row.start, row.end)} ({duration(row.minutes)})",
        whereabouts(week, row),
        load_in_words(week, row.request_id),
    ]
    if service := service_of(week, row):
        window = period(service.visit.open, service.visit.close)
        lines.append(f"Window {window}: {punctuality(service) or 'on time'}")
    return [line for line in lines if line]
