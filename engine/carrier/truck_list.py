"""A carrier's trucks, from a list as its office keeps one or from towns with numbers of trucks."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count, islice, starmap

from engine.files.sheets.cells import id_key
from engine.files.sheets.sheet import Sheet
from engine.files.sheets.table import Table, find_table, known_titles
from engine.files.values import columns
from engine.files.week import records
from engine.files.week.typed_rows import means_anywhere
from engine.model import ANYWHERE, InputError, Location, Problem, Truck, Week
from engine.model.errors import by_row, some
from engine.model.records import LocationKind
from engine.model.schema import BASES, TRUCKS
from engine.model.validation import MAX_TRUCKS, too_many, validate_week, week_findings
from engine.sites.bases import with_locations_named
from engine.sites.demands import read_skills

_TITLES = {  # the likeliest first
    "truck_id": """kenteken nummerplaat kennzeichen immatriculation nrrejestracyjny numerrejestracyjny nrrej
        rejestracja registration licenceplate licenseplate numberplate plate truck trucknr trucknumber vehicle
        vehicleid tractor unit wagen wagennr wagennummer voertuig trekker fahrzeug lkw zugmaschine camion
        vehicule tracteur pojazd ciagnik ciezarowka id""",
    "depot": """standplaats homedepot homebase base startdepot basedat vestiging standort heimatstandort
        niederlassung agence baza town city location plaats stad ort stadt ville miasto miejscowosc home""",
    "postcode": "zip zipcode postalcode plz postleitzahl codepostal kodpocztowy",
    "country": "land pays kraj",
    "lat": "latitude",
    "lon": "longitude lng",
    "number": "trucks count numberoftrucks aantal aantalwagens wagens anzahl nombre liczba",
    "end_depot": "eindplaats einddepot endstandort",
    "available_from": """beschikbaarvanaf beschikbaarvan verfugbarab disponibledu disponibleapartirdu
        dostepnyod""",
    "available_until": """availableto availabletill beschikbaartot beschikbaartm beschikbaartotenmet
        verfugbarbis disponiblejusquau dostepnydo""",
    "skills": "vaardigheden kenmerken qualifikationen competences uprawnienia",
    "last_worked": """lastworkended endoflastshift laatstgewerkt eindelaatstedienst zuletztgearbeitet
        letztesarbeitsende endeletzteschicht derniertravail findudernierservice findernierservice
        ostatniapraca koniecostatniejzmiany""",
    "worked_since": """workingsince endofweeklyrest weeklyrestended gewerktsinds eindeweekrust
        eindewekelijkserust arbeitetseit imeinsatzseit endewochenruhe endewochenruhezeit travailledepuis
        findureposhebdomadaire finreposhebdomadaire pracujeod koniecodpoczynkutygodniowego""",
}
# Only what says that it is a limit: the hours of a contract are none.
_TITLES_OF_HOURS = {
    "max_work_hours": """maxwork maxworkpershift maxhourspershift maxhoursperday maxdailyhours maxurenperdag
        maxurenperdienst maxwerktijdperdag maxarbeidstijdperdienst maxstundenprotag maxarbeitszeitprotag
        maxarbeitszeitproschicht maxtagesarbeitszeit maxheuresparjour heuresmaxparjour travailmaxparjour
        maksgodzindziennie maksczaspracydziennie maksczaspracynazmiane""",
    "max_week_hours": """maxworkperweek maxhoursperweek maxweeklyhours maxurenperweek maxwerktijdperweek
        maxweekuren maxstundenprowoche maxwochenstunden maxwochenarbeitszeit maxheuresparsemaine
        heuresmaxparsemaine travailmaxparsemaine maksgodzintygodniowo maksczaspracytygodniowo""",
    "driven_last_week": """drivinglastweek drivinghourslastweek hoursdrivenlastweek rijtijdvorigeweek
        rijurenvorigeweek lenkzeitvorwoche lenkzeitletztewoche lenkstundenvorwoche conduitesemainederniere
        conduitesemaineprecedente tempsdeconduitesemaineprecedente czasjazdywpoprzednimtygodniu
        czasjazdypoprzednitydzien""",
}
_UNITS = ("", "h", "hours", "u", "uur", "uren", "std", "stunden", "heures", "godz")
_TITLES |= {
    name: " ".join(title + unit for title in titles.split() for unit in _UNITS)
    for name, titles in _TITLES_OF_HOURS.items()
}
_ALIASES = {title: name for name, titles in _TITLES.items() for title in titles.split()}
_ALIASES |= {column.label: column.name for column in TRUCKS.columns}
_NAMES = [*TRUCKS.header, *records.moment_titles(TRUCKS), *_TITLES]
_TOWN_AND_NUMBER = re.compile(
    r"(?P<town>.+?)(?:\s*[:=;\t]\s*|,?\s+x?\s*(?=\d{1,3}\b))(?P<number>\d+)(?: trucks?)?"
    r"|(?P<first>\d{1,3})\s*(?:x|trucks?)?\s+(?:in |at )?(?P<last>.+)"
)


def with_truck_list(fleet: Week, sheets: Sequence[Sheet]) -> Week:
    """`fleet` with the trucks of this list in place of its own, and the list's remarks as its notices."""
    table = find_table(sheets, known_titles([*_NAMES, *_ALIASES]))
    table.bind(_NAMES, _ALIASES)
    table.dates_are_days = True
    _check_columns(table)
    counted = "truck_id" not in table
    if not counted:
        table.columns.pop("number", None)
    if "depot" in table or "postcode" in table:
        table.columns = {name: at for name, at in table.columns.items() if name not in ("lat", "lon")}
    unused = table.unused_titles()
    locations, placed = _placed(table, fleet.locations)
    week = replace(fleet, locations=locations)
    if counted:
        placed = _a_row_for_each_truck(placed, locations)
    read = records.read_records(placed, TRUCKS, week)
    week = _with_trucks(week, {truck.id: truck for truck in read.values()})
    _report_findings(placed, week, {truck.id: index for index, truck in read.items()})
    if table.problems:
        raise InputError(by_row(table.problems))
    validate_week(week)
    ignored = [f"{table.file}: ignored the columns {', '.join(unused)}."] if unused else []
    return replace(week, notices=(*table.notices, *ignored))


def with_truck_counts(fleet: Week, lines: Collection[str]) -> Week:
    """`fleet` with just the depots and numbers of trucks of lines such as "Veghel: 3".

    Trucks that a depot has already keep their names and details.
    """
    wanted = [_town_and_number(line.strip()) for line in lines if line.strip()]
    if sum(number for _, number in wanted) > MAX_TRUCKS:
        raise InputError(too_many("trucks", MAX_TRUCKS))
    locations, ids = _required(fleet, [town for town, _ in wanted], "depot")
    numbers = dict.fromkeys(ids, 0)
    for id_, (_, number) in zip(ids, wanted, strict=True):
        numbers[id_] += number
    trucks: list[Truck] = []
    for id_, number in numbers.items():
        present = [truck for truck in fleet.trucks.values() if truck.depot == id_][:number]
        names = _truck_names(locations[id_], {*fleet.trucks, *(truck.id for truck in trucks)})
        trucks += [*present, *(Truck(name, id_) for name in islice(names, number - len(present)))]
    needed = {*ids, *(truck.home for truck in trucks)}
    kept = {id_: place for id_, place in locations.items() if id_ in needed or place.kind not in BASES}
    return replace(fleet, locations=kept, trucks={truck.id: truck for truck in trucks}, notices=())


def with_cleaning_stations(fleet: Week, towns: Collection[str]) -> Week:
    """`fleet` with just these cleaning stations."""
    locations, ids = _required(fleet, [town.strip() for town in towns if town.strip()], "cleaning")
    kept = {id_: place for id_, place in locations.items() if id_ in ids or place.kind != "cleaning"}
    return replace(fleet, locations=kept)


def _required(fleet: Week, towns: list[str], kind: LocationKind) -> tuple[dict[str, Location], list[str]]:
    locations, found = with_locations_named(fleet.locations, towns, kind)
    if problems := [each for each in found.values() if isinstance(each, Problem)]:
        raise InputError(problems)
    return locations, [str(found[town]) for town in towns]


def _town_and_number(line: str) -> tuple[str, int]:
    if not (found := _TOWN_AND_NUMBER.fullmatch(line[:200])):
        raise InputError(Problem("This has no number of trucks.", 'Write it like "Venlo: 3".', value=line))
    return found["town"] or found["last"], int(found["number"] or found["first"])


def _truck_names(depot: Location, taken: Collection[str]) -> Iterator[str]:
    return (name for number in count(1) if (name := f"{depot.id}-{number:02}") not in taken)


def _check_columns(table: Table) -> None:
    has = f"The list has: {some(filter(None, table.header), 20)}."
    if not table.header:
        raise InputError(Problem("This file is empty.", "Give a list with a row for each truck.", table.file))
    problems = []
    if "truck_id" not in table and "number" not in table:
        message = "No column names the trucks, or counts them."
        problems.append(Problem(message, f"Call it Truck, or Count. {has}", table.file))
    if not ("depot" in table or "postcode" in table or ("lat" in table and "lon" in table)):
        problems.append(
            Problem("No column says where the trucks stand.", f"Call it Depot. {has}", table.file)
        )
    if not problems and not 0 < len(table) <= MAX_TRUCKS:
        empty = Problem("The list has no trucks.", "Add a row for each.")
        problems.append(replace(too_many("trucks", MAX_TRUCKS) if len(table) else empty, file=table.file))
    if problems:
        raise InputError(problems)


def _placed(table: Table, known: Mapping[str, Location]) -> tuple[dict[str, Location], Table]:
    """The locations, and a copy of the table that is as a week's. It shares the table's problems."""
    parts = zip(*(columns.texts(table, name) for name in ("postcode", "depot", "country")), strict=True)
    points = zip(columns.texts(table, "lat"), columns.texts(table, "lon"), strict=True)
    texts = {
        "depot": list(map("; ".join, points) if "lat" in table else starmap(_address, parts)),
        "end_depot": columns.texts(table, "end_depot"),
    }
    anywhere = {text: ANYWHERE for text in texts["end_depot"] if means_anywhere(text)}
    towns = [text for column in texts.values() for text in column if text and text not in anywhere]
    locations, found = with_locations_named(known, towns, "depot")
    found |= anywhere
    table.columns.setdefault("depot", table.columns.get("postcode", table.columns.get("lat", 0)))
    placed = replace(table, rows=[list(row) for row in table.rows], columns=dict(table.columns))
    for name, column in texts.items():
        for index, text in enumerate(column):
            if isinstance(answer := found.get(text), Problem):
                table.report(index, name, answer.message, answer.remedy)
            elif answer:
                placed.rows[index][placed.columns[name]] = answer
    for index, skills in enumerate(read_skills(table, "skills")):
        if skills:
            placed.rows[index][placed.columns["skills"]] = " ".join(skills)
    return locations, placed


def _address(postcode: str, town: str, country: str) -> str:
    place = town if town.startswith(postcode) else f"{postcode} {town}".strip()
    return f"{place}, {country}" if place and country else place


def _a_row_for_each_truck(table: Table, locations: Mapping[str, Location]) -> Table:
    numbers = columns.parse_column(table, "number", _number_of_trucks, required=True)
    if sum(filter(None, numbers)) > MAX_TRUCKS:
        raise InputError(replace(too_many("trucks", MAX_TRUCKS), file=table.file))
    names = {id_: _truck_names(place, ()) for id_, place in locations.items()}
    rows = [
        (index, name)
        for index, (depot, number) in enumerate(zip(table.cells("depot"), numbers, strict=True))
        for name in islice(names.get(depot) or iter([f"row {index}"]), number or 0)
    ]
    return replace(
        table,
        header=[*table.header, "truck_id"],
        rows=[[*table.rows[index], name] for index, name in rows],
        row_numbers=[table.row_numbers[index] for index, _ in rows],
        columns=table.columns | {"truck_id": len(table.header)},
    )


def _number_of_trucks(cell: str) -> int:
    if not (digits := id_key(cell)).isdecimal() or len(digits) > 9:
        raise columns.Unreadable("This is not a number of trucks.", "Write a whole number.")
    return int(digits)


def _with_trucks(week: Week, trucks: Mapping[str, Truck]) -> Week:
    """A depot goes with the last of its trucks. One that never had any is there for transfers, and stays."""
    before, after = (
        {id_ for truck in fleet.values() for id_ in (truck.depot, truck.home)}
        for fleet in (week.trucks, trucks)
    )
    kept = {id_: place for id_, place in week.locations.items() if id_ in after or id_ not in before}
    return replace(week, locations=kept, trucks=trucks)


def _report_findings(table: Table, week: Week, indices: Mapping[str, int]) -> None:
    bad_rows = table.faulty_rows()
    for name, key, problem in week_findings(week):
        if name == "trucks" and isinstance(key, str) and table.row_numbers[indices[key]] not in bad_rows:
            table.report(indices[key], problem.column, problem.message, problem.remedy)
