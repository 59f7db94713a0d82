"""bulkplan import."""

from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from engine.cli.commands.carrier import Plates, carrier_for_import, plates_for_import
from engine.cli.order_lists import (
    AcceptOffers,
    Columns,
    Country,
    Dates,
    Encoding,
    HistoryColumns,
    Places,
    SheetName,
    SkipBadRows,
    WholeFilePlace,
    code_of_country,
    corrected_matching,
    naming_option,
    plate_advice,
    report,
    require_settled_columns,
    with_places_settled,
)
from engine.cli.printing import print_week
from engine.model import InputError, Problem

if TYPE_CHECKING:
    from engine.geo.places import Place
    from engine.orders import Imported

_CLEAR_MAJORITY = 0.8  # of an export's orders in one week: the rest are stragglers
_OFFERED_WEEKS = 20


def import_export(
    orders: Annotated[
        Path, typer.Argument(metavar="ORDERS", help="A flat list of orders: CSV or a workbook.")
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The week to write: a folder, .zip or .xlsx.")],
    fleet: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A truck list or a week. Else your carrier's, or the sample's."),
    ] = None,
    week: Annotated[
        datetime | None,
        typer.Option(formats=["%Y-%m-%d"], metavar="DATE", help="Any day of the week to take."),
    ] = None,
    skip_bad_rows: SkipBadRows = False,
    pickup_minutes: Annotated[int, typer.Option(min=0, max=1440, help="Where a row gives none.")] = 60,
    delivery_minutes: Annotated[int, typer.Option(min=0, max=1440, help="Where a row gives none.")] = 90,
    category: Annotated[str, typer.Option(help="The window category, where a row gives none.")] = "A",
    cleaning: Annotated[bool, typer.Option(help="Clean at the station nearest to each delivery.")] = True,
    column: Columns = None,
    place: Places = None,
    accept_offers: AcceptOffers = False,
    nominatim: Annotated[
        str | None, typer.Option(metavar="URL", help="Send street addresses to this server to place them.")
    ] = None,
    history: Annotated[Path | None, typer.Option(metavar="FILE", help="What was really driven.")] = None,
    history_column: HistoryColumns = None,
    add_trucks: Annotated[
        bool, typer.Option("--add-trucks", help="Add the history's trucks that the fleet lacks.")
    ] = False,
    sheet: SheetName = None,
    encoding: Encoding = None,
    dates: Dates = None,
    country: Country = None,
    plate: Plates = None,
    pickup_place: WholeFilePlace = "",
    delivery_place: WholeFilePlace = "",
    weekend: Annotated[
        bool, typer.Option("--weekend", help="Lengthen the week for orders that fall after its end.")
    ] = False,
) -> None:
    """Turn an export of orders into a clean week."""
    from engine import orders as importer
    from engine.files import write_week
    from engine.files.disk.limits import read_limited
    from engine.orders.weekend import weekend_orders
    from engine.sites.streets import look_up_streets, with_streets

    carrier = carrier_for_import(fleet, history_adds_trucks=bool(history and add_trucks))
    plates = plates_for_import(carrier, plate or [])
    memory, base = importer.ImportMemory(), carrier.fleet
    export = importer.open_export(orders.name, read_limited(orders), encoding=encoding, sheet=sheet)
    matching = corrected_matching(memory, export, importer.ORDERS, column or [])
    require_settled_columns(memory, export)
    defaults = importer.Defaults(
        pickup_minutes,
        delivery_minutes,
        category,
        cleaning,
        carrier.rules,
        code_of_country(country),
        pickup_place,
        delivery_place,
        weekend,
    )

    streets: dict[str, tuple[Place, ...]] = {}

    def run() -> "Imported":
        return importer.import_orders(
            export,
            matching,
            base,
            defaults=defaults,
            week_of=week and week.date(),
            date_order=dates,
            answers=memory.places(),
            streets=streets,
        )

    with naming_option("--column", importer.ORDERS):
        imported = with_places_settled(memory, run, place or [], accept_offers)
    if week is None:
        _require_one_week(imported)
    if nominatim:
        typer.echo(f"Looking up {len(with_streets(imported.addresses)):,} street addresses.", err=True)
        streets.update(look_up_streets(nominatim, imported.addresses))
        imported = run()
    report(imported, skip_bad_rows)
    if not imported.week.requests:
        raise InputError(
            Problem("No order is left to plan.", "See the notes and problems above.", orders.name)
        )
    if history:
        driven = importer.open_export(
            history.name, read_limited(history), importer.HISTORY, encoding=encoding
        )
        fields = corrected_matching(memory, driven, importer.HISTORY, history_column or [])
        with naming_option("--history-column", importer.HISTORY):
            imported = importer.import_history(
                driven, fields, imported.week, add_trucks=add_trucks, date_order=dates, plates=plates
            )
        report(imported, skip_bad_rows)
        if advice := plate_advice(imported):
            typer.echo(f"{advice}\n")
    write_week(imported.week, out)
    print_week(replace(imported.week, notices=()))
    typer.echo(f"From {imported.week.start:%a %Y-%m-%d %H:%M} until {imported.week.end:%a %Y-%m-%d %H:%M}.")
    if weekend_orders(imported.week):
        typer.echo("Some orders fall after that. To take in the weekend, import again with --weekend.")
    typer.echo(f"Written to {out}.")


def _require_one_week(imported: "Imported") -> None:
    weeks = imported.weeks
    if max(weeks.values(), default=0) < _CLEAR_MAJORITY * sum(weeks.values()):
        latest = list(weeks)[-_OFFERED_WEEKS:]
        offers = "".join(f"\n  --week {monday}   orders: {weeks[monday]:,}" for monday in latest)
        if len(weeks) > len(latest):
            offers += f"\n  or an earlier one, back to {min(weeks)}"
        raise InputError(Problem(f"The export spans {len(weeks)} weeks.", f"Choose one:{offers}"))
