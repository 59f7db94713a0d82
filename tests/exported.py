"""A transport system's exports of a week's orders and of its actual times."""

from dataclasses import replace
from datetime import timedelta

from engine.files.sheets.csv_writer import rows_to_csv
from engine.review.history.rebuild import stops_of


def export_of(week, requests=None, **columns):
    """`columns` are further ones by title, each with its cells by order."""
    header = ["Order", "Customer", "Product"]
    for side in ("Pickup", "Delivery"):
        header += [f"{side} {part}" for part in ("name", "lat", "lon", "from", "until")]
    rows = [[*header, *columns]]
    for order in week.requests.values() if requests is None else requests:
        if not order.staged_at:
            row = [order.id, order.customer, order.product]
            for visit in (order.pickup, order.delivery):
                site = week.locations[visit.location]
                row += [site.label, site.lat, site.lon, visit.open, visit.close]
            rows.append([*row, *(cells.get(order.id, "") for cells in columns.values())])
    return rows_to_csv(rows)


def running_late(plan, minutes, now):
    """The plan's stops, each so much later, as far as they have then begun."""
    delay = timedelta(minutes=minutes)
    stops = (replace(each, start=each.start + delay, end=each.end + delay) for each in stops_of(plan))
    return [each for each in stops if each.start < now]


def put_off(order, hours, *sides):
    """With these windows later, or else both."""
    delay = timedelta(hours=hours)
    visits = {side: getattr(order, side) for side in sides or ("pickup", "delivery")}
    later = {
        side: replace(each, open=each.open + delay, close=each.close + delay) for side, each in visits.items()
    }
    return replace(order, **later)
