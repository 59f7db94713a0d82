"""An export's times without an offset are each site's own. A week holds them on its one clock."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from engine.files.dates.moments import Calendar, split_names
from engine.files.sheets.table import Table
from engine.geo.clocks import SiteClock, clock_at, country_name, zone_at
from engine.geo.network.land import country_of
from engine.model import Location, RecordedStop, Settings, Week
from engine.model.errors import some
from engine.model.opening_hours import shifted_hours
from engine.model.records import SIDES
from engine.orders.windows import MOMENT_FIELDS, WindowReader, Windows
from engine.sites.demands import SitesBySide
from engine.words.counting import listed
from engine.words.times import duration


def on_its_depots_clock(fleet: Week) -> Week:
    """A fleet that never chose a time zone, and stands wholly in another, is planned in that one."""
    depots = [fleet.locations[truck.depot] for truck in fleet.trucks.values()]
    differences = {clock_at(fleet, depot).minutes_ahead(fleet.start) for depot in depots}
    is_default = fleet.settings.week.time_zone == Settings().week.time_zone
    if is_default and len(differences) == 1 and differences != {0}:
        return fleet.with_settings({"week": {"time_zone": zone_at(depots[0])}})
    return fleet


def windows_at_the_sites(
    table: Table, reader: WindowReader, rows: dict[int, Windows | None], sites: SitesBySide, week: Week
) -> list[Windows | None]:
    """`rows` are those of `table`, by the reader's index, as they were read before the sites were known."""
    converted, faulty = [], table.faulty_rows()
    for position, (index, row) in enumerate(rows.items()):
        clocks = {side: clock_at(week, site) for side in SIDES if (site := sites[side][position])}
        is_good = row is not None and table.row_numbers[position] not in faulty
        if is_good and any(clock.minutes_ahead(week.start) for clock in clocks.values()):
            row = reader.on_clocks(index, clocks)
            if row and (row.delivery.close < row.pickup.open or any(each.close < each.open for each in row)):
                column = [name for name in MOMENT_FIELDS if name in table and name != "received_at"][-1]
                message = "On the sites' own clocks, this order is due before it is ready."
                table.report(position, column, message, "Correct the date or the time.")
        converted.append(row)
    return converted


def with_local_hours(week: Week, site: Location, hours: str) -> Location:
    """The site with these opening hours, which are on its own clock, written on the week's."""
    ahead = clock_at(week, site).minutes_ahead(week.start)
    return replace(site, opening_hours=shifted_hours(hours, -ahead))


def with_hours_on_its_clock(week: Week, fleet: Week) -> Week:
    """Opening hours from the export or from a rule are the site's own. The fleet's were converted before."""
    locations = dict(week.locations)
    for id_, site in week.locations.items():
        if site.opening_hours and not (id_ in fleet.locations and fleet.locations[id_].has_hours):
            locations[id_] = with_local_hours(week, site, site.opening_hours)
    return replace(week, locations=locations)


def stops_at_the_sites(
    table: Table, calendar: Calendar, stops: Mapping[int, Sequence[RecordedStop]], week: Week
) -> dict[int, list[RecordedStop]]:
    """A history's stops, by row. One with the titles of history.csv is on the week's clock already."""
    by_stop = "activity" in table
    is_own = by_stop and all(table.title(name) == name for name in ("truck_id", "activity", "start"))
    names = [prefix + name for prefix in ("", "pickup_", "delivery_") for name in ("start", "end")]
    written = {name: calendar.written(*split_names(name)) for name in names}

    def converted(moment: datetime, clock: SiteClock, column: str, index: int) -> datetime:
        return clock.in_the_week(moment) if written[column][index].utc_offset_minutes is None else moment

    def at_its_site(stop: RecordedStop, index: int) -> RecordedStop:
        if is_own or (site := week.locations.get(_place_of(week, stop))) is None:
            return stop
        clock = clock_at(week, site)
        prefix = "" if by_stop else "delivery_" if stop.activity == "unload" else "pickup_"
        start = converted(stop.start, clock, f"{prefix}start", index)
        return replace(stop, start=start, end=stop.end and converted(stop.end, clock, f"{prefix}end", index))

    result = {index: [at_its_site(stop, index) for stop in own] for index, own in stops.items()}
    if rows := [table.row_numbers[index] for index, own in stops.items() if list(own) != result[index]]:
        zone = week.settings.week.time_zone
        table.notices.append(
            f"Times abroad were read as local, and converted to {zone} (row {some(rows, 5)})."
        )
    return result


def _place_of(week: Week, stop: RecordedStop) -> str:
    request = week.requests.get(stop.request_id or "")
    if stop.location or request is None:
        return stop.location or ""
    by_activity = {
        "load": request.pickup.location,
        "unload": request.delivery.location,
        "clean": request.cleaning_station,
    }
    return by_activity.get(stop.activity) or ""


def clock_notices(week: Week) -> Iterator[str]:
    zone = week.settings.week.time_zone
    if zone != Settings().week.time_zone:
        yield f"The week is planned on the clock of {zone}."
    by_difference: dict[int, set[str]] = {}
    for site in week.locations.values():
        if ahead := clock_at(week, site).minutes_ahead(week.start):
            by_difference.setdefault(ahead, set()).add(country_name(country_of(site)))
    for ahead, countries in sorted(by_difference.items()):
        side = "ahead of" if ahead > 0 else "behind"
        yield (
            f"Clocks in {listed(sorted(countries))} are {duration(ahead)} {side} the week's, "
            f"{zone}. Times and opening hours there were read as local, and are "
            "shown on the week's clock. Driver sheets and the call list give local time."
        )
