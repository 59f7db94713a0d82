"""Reading an export on the command line: its flags, its questions and its report."""

import shlex
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from engine.model import InputError, Problem
from engine.model.errors import first_of_each_kind, some
from engine.model.records import SIDES

if TYPE_CHECKING:
    from engine.files.sheets.table import Table
    from engine.orders import Imported, ImportMemory
    from engine.orders.columns.fields import Vocabulary
    from engine.orders.columns.matching import Matching

_LIKE_PROBLEMS = 100

SkipBadRows = Annotated[bool, typer.Option("--skip-bad-rows", help="Go on with the good rows.")]
Columns = Annotated[
    list[str] | None, typer.Option(metavar="TITLE=FIELD", help="Say what a column holds. Remembered.")
]
Places = Annotated[list[str] | None, typer.Option(metavar="PLACE=ANSWER", help="Settle a place. Remembered.")]
AcceptOffers = Annotated[
    bool, typer.Option("--accept-offers", help="Settle each place that has one offer. Remembered.")
]
HistoryColumns = Annotated[
    list[str] | None, typer.Option(metavar="TITLE=FIELD", help="As --column, for the history.")
]
SheetName = Annotated[str | None, typer.Option(metavar="NAME", help="The workbook's sheet of orders.")]
Encoding = Annotated[str | None, typer.Option(metavar="NAME", help="Such as cp1250.")]
Dates = Annotated[
    Literal["day-first", "month-first", "year-first"] | None,
    typer.Option(help="Where the dates do not show it."),
]
Country = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="Settles towns and postcodes that several countries have."),
]
WholeFilePlace = Annotated[str, typer.Option(metavar="PLACE", help="Where a row gives none.")]


def corrected_matching(
    memory: "ImportMemory", export: "Table", vocabulary: "Vocabulary", corrections: Sequence[str]
) -> "Matching":
    from engine.files.sheets.cells import header_key
    from engine.orders.columns.matching import reassigned

    matching = memory.matching(export, vocabulary)
    keys, decided = [header_key(title) for title in export.header], []
    for title, name in _pairs(corrections):
        if name and not vocabulary.label(name):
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


def require_settled_columns(memory: "ImportMemory", export: "Table") -> None:
    problems = []
    for question in memory.questions(export):
        title = question.title if export.header.count(question.title) == 1 else question.position + 1
        *uses, ignore = (f"--column {_quoted(f'{title}={field}')}" for field in (*question.fields, ""))
        remedy = f"Add {' or '.join(uses)} to use it, or {ignore} to ignore it."
        problems.append(Problem(question.reason, remedy, export.file, export.header_row, question.title))
    if problems:
        raise InputError(problems)


@contextmanager
def naming_option(option: str, vocabulary: "Vocabulary") -> Iterator[None]:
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


def code_of_country(country: str | None) -> str:
    from engine.geo.spelling import COUNTRIES
    from engine.model.countries import country_code

    if not country:
        return ""
    if code := country_code(country):
        return code
    raise InputError(
        Problem("There is no such bundled country.", f"Use {', '.join(COUNTRIES)}.", value=country)
    )


def with_places_settled(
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


def plate_advice(imported: "Imported") -> str:
    week = imported.week
    plates = [plate for plate in imported.unknown_trucks if plate not in week.trucks]
    named = {stop.truck_id for stop in week.history}
    if not plates or not (free := [id_ for id_ in week.trucks if id_ not in named]):
        return ""
    return f"Say once which truck each plate is, like --plate {_quoted(f'{plates[0]}={free[0]}')}. "


def _advice(imported: "Imported") -> Iterator[str]:
    yield plate_advice(imported)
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
        yield "Say which with --dates day-first or --dates month-first or --dates year-first. "


def report(imported: "Imported", skip_bad_rows: bool) -> None:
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
