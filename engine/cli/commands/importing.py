"""bulkplan import."""

import shlex
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from engine.cli.commands.carrier import Plates, carrier_for_import, plates_for_import
from engine.cli.printing import print_week
from engine.model import InputError, Problem
from engine.model.errors import first_of_each_kind, some
from engine.model.records import SIDES

if TYPE_CHECKING:
    from engine.files.sheets.table import Table
    from engine.geo.places import Place
    from engine.orders import Imported, ImportMemory
    from engine.orders.columns.fields import Vocabulary
    from engine.orders.columns.matching import Matching

_CLEAR_MAJORITY = 0.8  # of an export's orders in one week: the rest are stragglers
_OFFERED_WEEKS = 20
_LIKE_PROBLEMS = 100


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
    skip_bad_rows: Annotated[bool, typer.Option("--skip-bad-rows", help="Go on with the good rows.")] = False,
    pickup_minutes: Annotated[int, typer.Option(min=0, max=1440, help="Where a row gives none.")] = 60,
    delivery_minutes: Annotated[int, typer.Option(min=0, max=1440, help="Where a row gives none.")] = 90,
    category: Annotated[str, typer.Option(help="The window category, where a row gives none.")] = "A",
    cleaning: Annotated[bool, typer.Option(help="Clean at the station nearest to each delivery.")] = True,
    column: Annotated[
        list[str] | None, typer.Option(metavar="TITLE=FIELD", help="Say what a column holds. Remembered.")
    ] = None,
    place: Annotated[
        list[str] | None, typer.Option(metavar="PLACE=ANSWER", help="Settle a place. Remembered.")
    ] = None,
    accept_offers: Annotated[
        bool, typer.Option("--accept-offers", help="Settle each place that has one offer. Remembered.")
    ] = False,
    nominatim: Annotated[
        str | None, typer.Option(metavar="URL", help="Send street addresses to this server to place them.")
    ] = None,
    history: Annotated[Path | None, typer.Option(metavar="FILE", help="What was really driven.")] = None,
    history_column: Annotated[
        list[str] | None, typer.Option(metavar="TITLE=FIELD", help="As --column, for the history.")
    ] = None,
    add_trucks: Annotated[
        bool, typer.Option("--add-trucks", help="Add the history's trucks that the fleet lacks.")
    ] = False,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="The workbook's sheet of orders.")] = None,
    encoding: Annotated[str | None, typer.Option(metavar="NAME", help="Such as cp1250.")] = None,
    dates: Annotated[
        Literal["day-first", "month-first", "year-first"] | None,
        typer.Option(help="Where the dates do not show it."),
    ] = None,
    country: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Settles towns and postcodes that several countries have."),
    ] = None,
    plate: Plates = None,
    pickup_place: Annotated[str, typer.Option(metavar="PLACE", help="Where a row gives none.")] = "",
    delivery_place: Annotated[str, typer.Option(metavar="PLACE", help="Where a row gives none.")] = "",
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
    matching = _corrected(memory, export, importer.ORDERS, column or [])
    _require_settled_columns(memory, export)
    defaults = importer.Defaults(
        pickup_minutes,
        delivery_minutes,
        category,
        cleaning,
        carrier.rules,
        _code(country),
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

    with _naming_option("--column", importer.ORDERS):
        imported = _settled(memory, run, place or [], accept_offers)
    if week is None:
        _require_one_week(imported)
    if nominatim:
        typer.echo(f"Looking up {len(with_streets(imported.addresses)):,} street addresses.", err=True)
        streets.update(look_up_streets(nominatim, imported.addresses))
        imported = run()
    _report(imported, skip_bad_rows)
    if not imported.week.requests:
        raise InputError(
            Problem("No order is left to plan.", "See the notes and problems above.", orders.name)
        )
    if history:
        driven = importer.open_export(
            history.name, read_limited(history), importer.HISTORY, encoding=encoding
        )
        fields = _corrected(memory, driven, importer.HISTORY, history_column or [])
        with _naming_option("--history-column", importer.HISTORY):
            imported = importer.import_history(
                driven, fields, imported.week, add_trucks=add_trucks, date_order=dates, plates=plates
            )
        _report(imported, skip_bad_rows)
        if advice := _plate_advice(imported):
            typer.echo(f"{advice}\n")
    write_week(imported.week, out)
    print_week(replace(imported.week, notices=()))
    typer.echo(f"From {imported.week.start:%a %Y-%m-%d %H:%M} until {imported.week.end:%a %Y-%m-%d %H:%M}.")
    if weekend_orders(imported.week):
        typer.echo("Some orders fall after that. To take in the weekend, import again with --weekend.")
    typer.echo(f"Written to {out}.")


def _corrected(
    memory: "ImportMemory", export: "Table", vocabulary: "Vocabulary", corrections: Sequence[str]
) -> "Matching":
    from engine.files.sheets.cells import header_key
    from engine.orders.columns.matching import reassigned

    matching = memory.matching(export, vocabulary)
    keys, decided = [header_key(title) for title in export.header], []
    for title, name in _pairs(corrections):
        if name and name not in vocabulary.labels:
            remedy = f"Leave it empty to ignore the column, or use {', '.join(vocabulary.labels)}."
            raise InputError(Problem("There is no such field.", remedy, value=name))
        if export.header.count(title) == 1:
            position = export.header.index(title)
        elif keys.count(header_key(title)) == 1:
            position = keys.index(header_key(title))
        elif title.isdecimal() and 1 <= int(title) <= len(keys):
            position = int(title) - 1
        else:
            remedy = f"Give its number, from 1, or one of: {some(export.header, 60)}."
            raise InputError(Problem("No single column has this title.", remedy, export.file, value=title))
        matching = reassigned(matching, position, name or None)
        decided.append(position)
    if corrections:
        memory.keep_matching(export, matching, vocabulary, decided)
    return matching


def _require_settled_columns(memory: "ImportMemory", export: "Table") -> None:
    problems = []
    for question in memory.questions(export):
        title = question.title if export.header.count(question.title) == 1 else question.position + 1
        *uses, ignore = (f"--column {_quoted(f'{title}={field}')}" for field in (*question.fields, ""))
        remedy = f"Add {' or '.join(uses)} to use it, or {ignore} to ignore it."
        problems.append(Problem(question.reason, remedy, export.file, export.header_row, question.title))
    if problems:
        raise InputError(problems)


@contextmanager
def _naming_option(option: str, vocabulary: "Vocabulary") -> Iterator[None]:
    """Where a column is to be chosen, says how that is done here."""
    try:
        yield
    except InputError as error:
        if not any(problem.remedy.startswith("Say which") for problem in error.problems):
            raise
        remedy = f'Add {option} "TITLE=FIELD", with one of: {", ".join(vocabulary.labels)}.'
        for side in SIDES:
            if any(f"one {side} place" in problem.remedy for problem in error.problems):
                remedy = f'If all orders have one {side} place, add --{side}-place "POSTCODE TOWN". {remedy}'
        raise InputError([*error.problems, Problem("Nothing was written.", remedy)]) from None


def _quoted(text: str) -> str:
    """In the quotation marks that Windows reads too, unless a shell would expand what is in them."""
    return shlex.quote(text) if set(text) & set('"$`\\!') else f'"{text}"'


def _code(country: str | None) -> str:
    from engine.geo.spelling import COUNTRIES
    from engine.model.countries import country_code

    if not country:
        return ""
    if code := country_code(country):
        return code
    raise InputError(
        Problem("There is no such bundled country.", f"Use {', '.join(COUNTRIES)}.", value=country)
    )


def _settled(
    memory: "ImportMemory", run: Callable[[], "Imported"], answers: Sequence[str], accept_offers: bool
) -> "Imported":
    from engine.geo.places import PlaceMatch
    from engine.geo.spelling import fold
    from engine.sites.addresses import search_place
    from engine.sites.order_sites import single_offers

    imported = run()
    settled = single_offers(imported.questions) if accept_offers else {}
    for label, answer in _pairs(answers):
        keys = [address.key for address in imported.addresses if fold(address.label) == fold(label)]
        if not keys:
            raise InputError(
                Problem("The orders have no such place.", "Copy it from its problem.", value=label)
            )
        match = search_place(answer)
        for question in (each for each in imported.questions if each.address.key in keys):
            offered = [
                each for each in question.candidates if fold(answer) in (fold(each.label), fold(each.offer))
            ]
            match = PlaceMatch("found", tuple(offered)) if len(offered) == 1 else match
        if match.place is None:
            raise InputError(
                Problem(match.reason, "Give a postcode, a town and a country, or coordinates.", value=answer)
            )
        settled |= dict.fromkeys(keys, match.place)
    if not settled:
        return imported
    memory.keep_places(settled)
    return run()


def _pairs(options: Iterable[str]) -> Iterable[tuple[str, str]]:
    for option in options:
        left, equals, right = option.rpartition("=")
        if not equals:
            raise InputError(
                Problem("This has no equals sign.", 'Write it like "Ref=request_id".', value=option)
            )
        yield left.strip(), right.strip()


def _require_one_week(imported: "Imported") -> None:
    weeks = imported.weeks
    if max(weeks.values(), default=0) < _CLEAR_MAJORITY * sum(weeks.values()):
        latest = list(weeks)[-_OFFERED_WEEKS:]
        offers = "".join(f"\n  --week {monday}   orders: {weeks[monday]:,}" for monday in latest)
        if len(weeks) > len(latest):
            offers += f"\n  or an earlier one, back to {min(weeks)}"
        raise InputError(Problem(f"The export spans {len(weeks)} weeks.", f"Choose one:{offers}"))


def _plate_advice(imported: "Imported") -> str:
    week = imported.week
    plates = [plate for plate in imported.unknown_trucks if plate not in week.trucks]
    named = {stop.truck_id for stop in week.history}
    if not plates or not (free := [id_ for id_ in week.trucks if id_ not in named]):
        return ""
    return f"Say once which truck each plate is, like --plate {_quoted(f'{plates[0]}={free[0]}')}. "


def _advice(imported: "Imported") -> Iterator[str]:
    yield _plate_advice(imported)
    if questions := imported.questions:
        first = questions[0]
        answer = first.candidates[0].offer if first.candidates else "LATITUDE, LONGITUDE"
        yield f"Settle each place like --place {_quoted(f'{first.address.label}={answer}')}. "
    if any(len(question.candidates) == 1 for question in questions):
        yield "--accept-offers settles those with one offer. "
    if any(
        not each.address.country and len({place.country for place in each.candidates}) > 1
        for each in questions
    ):
        yield "--country settles those that several countries have. "
    title = imported.used.get("Further stops")
    if title and any(problem.column == title for problem in imported.problems):
        yield f"--column {_quoted(f'{title}=')} plans orders without their further stops. "
    if any(
        problem.message.startswith("This could be") and "year first" in problem.remedy
        for problem in imported.problems
    ):
        yield "Say how dates are written with --dates day-first or --dates month-first. "


def _report(imported: "Imported", skip_bad_rows: bool) -> None:
    typer.echo(f"Used: {'; '.join(f'{title} as {label.lower()}' for label, title in imported.used.items())}")
    if imported.ignored:
        typer.echo(f"Ignored: {some(imported.ignored, 60, '; ')}")
    for kind, lines in (("Default", imported.defaulted), ("Note", imported.notices)):
        for line in lines:
            typer.secho(f"{kind}: {line}", fg="yellow" if line in imported.cautions else None)
    typer.echo()
    problems = list(first_of_each_kind(imported.problems, _LIKE_PROBLEMS))
    if imported.problems and not skip_bad_rows:
        advice = "".join(_advice(imported))
        closing = Problem(
            "Nothing was written.", f"{advice}To go on with the good rows, add --skip-bad-rows."
        )
        raise InputError([*problems, closing])
    for problem in problems:
        typer.echo(f"Left out: {problem}", err=True)
