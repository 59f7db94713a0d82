"""bulkplan roads."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from engine.cli.arguments import WeekPath, open_week
from engine.cli.printing import print_week
from engine.cli.progress import progress_bar
from engine.model import InputError, Problem, RoadTable, Week

MOST_LOCATIONS_IN_A_FILE = 3_000


def roads(
    source: WeekPath,
    out: Annotated[Path, typer.Option(help="Where to write the week. It may be WEEK itself.")],
    osrm: Annotated[str | None, typer.Option(metavar="URL", help="Fetch from this OSRM server.")] = None,
    table: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Take a long or square table. Twice for square km and minutes."),
    ] = None,
    max_speed: Annotated[float, typer.Option(help="OSRM: the highest average km/h of a trip.")] = 70,
    max_snap: Annotated[float, typer.Option(help="OSRM: the most km from a location to a road.")] = 2,
    refresh: Annotated[bool, typer.Option("--refresh", help="OSRM: discard the cached answers.")] = False,
    network: Annotated[bool, typer.Option("--network", help="Estimate over the bundled main roads.")] = False,
) -> None:
    """Give a week road distances, from the bundled network, an OSRM server or a table."""
    from engine.files import write_week

    if sum(map(bool, (network, osrm, table))) != 1:
        raise InputError(
            Problem("The distances need one source.", "Give either --osrm or --table, or --network.")
        )
    week = open_week(source)
    if network:
        week = replace(week, roads=None).with_settings({"travel": {"network": True}})
        found, notices = _estimate(week)
    else:
        found, notices = (
            _fetch(week, osrm, max_speed, max_snap, refresh) if osrm else _read(week, table or [])
        )
    week = replace(week, roads=found)
    write_week(week, out)
    for notice in notices:
        typer.echo(notice, err=True)
    print_week(week)
    typer.echo(f"Written to {out}.")


def _estimate(week: Week) -> tuple[RoadTable | None, list[str]]:
    from engine.files.week.notices import network_notices
    from engine.geo.distances import network_table

    notices = [notice for notice in network_notices(week) if notice not in week.notices]
    if len(week.locations) > MOST_LOCATIONS_IN_A_FILE:
        return None, [
            *notices,
            "So many trips do not fit in distances.csv. The week uses the network without it.",
        ]
    return network_table(week), notices


def _read(week: Week, paths: list[Path]) -> tuple[RoadTable | None, list[str]]:
    from engine.files.disk.limits import MAX_DISTANCES_BYTES, read_limited
    from engine.files.week.road_file import read_road_table

    return read_road_table({path.name: read_limited(path, MAX_DISTANCES_BYTES) for path in paths}, week)


def _fetch(
    week: Week, server: str, max_speed_kmh: float, max_snap_km: float, refresh: bool
) -> tuple[RoadTable, list[str]]:
    from engine.files.week.table_doubts import table_doubts
    from engine.geo.osrm import fetch_roads

    with progress_bar() as bar:
        task = bar.add_task("Fetching trips", total=1)
        fetched = fetch_roads(
            week,
            server,
            max_speed_kmh=max_speed_kmh,
            max_snap_km=max_snap_km,
            refresh=refresh,
            on_progress=lambda share: bar.update(task, completed=share),
        )
    assert fetched is not None  # nothing here can cancel it
    doubts = table_doubts(week, fetched.roads)
    return fetched.roads, [*fetched.notices, *(f"OSRM: {doubt}." for doubt in doubts)]
