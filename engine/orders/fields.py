"""What the columns of an export can mean, and the English, Dutch and German words for it."""

from dataclasses import dataclass, field
from functools import cached_property

from engine.files.records import SIDES


@dataclass(frozen=True)
class Meaning:
    label: str
    words: str = ""  # header keys, the surest first


@dataclass(frozen=True)
class Vocabulary:
    """`whole` fields have one column. `sided` ones have one for the pickup and one for the delivery,
    titled with a word for the side before or after their own word."""

    name: str
    whole: dict[str, Meaning]
    sided: dict[str, Meaning]
    fillers: tuple[str, ...] = field(default=())  # words in a title that say nothing

    @cached_property
    def labels(self) -> dict[str, str]:
        labels = {name: meaning.label for name, meaning in self.whole.items()}
        return labels | {
            f"{side}_{name}": f"{side.capitalize()} {meaning.label}"
            for side in SIDES
            for name, meaning in self.sided.items()
        }


SIDE_WORDS = {
    "pickup": "pickup loading load origin collection collect shipper sender shipfrom source from loaded "
    "ready laden laad ophalen ophaal afhaal herkomst afzender vertrek van geladen "
    "lade belade beladung beladen abhol abholung absender versand start von",
    "delivery": "delivery unloading unload destination dest deliver consignee receiver shipto drop dropoff "
    "to unloaded delivered due lossen los lever levering aflever aflevering bestemming ontvanger "
    "naar gelost entlade entladung entladen ablade liefer lieferung anlieferung zustell zustellung "
    "empfanger ziel nach",
}

_ORDER = Meaning(
    "Order number",
    "requestid orderid ordernr ordernumber orderno ordernummer order bookingid bookingno bookingnumber "
    "booking opdrachtnr opdrachtnummer opdracht auftragsnr auftragsnummer auftragnr auftrag "
    "shipmentid shipmentno shipment zending zendingnr zendingnummer "
    "sendungsnr sendungsnummer dossier dossiernr dossiernummer "
    "loadid jobid jobno request reference ref referentie referenz id nr nummer no number",
)
_DATE = "date day datum dag tag termin datetime datumtijd"
_CATEGORY = "category categorie kategorie"
_OPEN = "open opens from earliest start begin after van vanaf vroegst von ab fruhestens beginn"
_CLOSE = (
    "close closes to until till by latest end before deadline tot tm uiterlijk eind einde bis spatestens ende"
)
_TIME = "time tijd tijdstip zeit uhrzeit"


def _pairs(first: str, second: str) -> str:
    return " ".join(f"{a}{b} {b}{a}" for a in first.split() for b in second.split())


ORDERS = Vocabulary(
    "orders",
    whole={
        "request_id": _ORDER,
        "customer": Meaning(
            "Customer",
            "customer customername client account klant klantnaam opdrachtgever debiteur kunde kundenname "
            "auftraggeber",
        ),
        "product": Meaning(
            "Product",
            "product productname goods commodity material cargo goederen lading artikel produkt ware ladegut",
        ),
        "category": Meaning("Window category", _CATEGORY),
        "received_at": Meaning(
            "Received at",
            "receivedat received orderdate created createdat booked ontvangen ontvangenop orderdatum "
            "besteldatum aangemaakt auftragsdatum auftragseingang eingang bestelldatum erfasstam",
        ),
        "charter_cost": Meaning(
            "Charter cost",
            "chartercost charterprice charterrate charterkosten charterprijs chartertarief charterpreis",
        ),
        "must_serve": Meaning("Must be served", "mustserve mandatory verplicht pflicht"),
        "clean_before": Meaning("Needs a clean trailer", "cleanbefore vooraf reinigenvooraf vorreinigung"),
        "cleaning_station": Meaning("Cleaning station id", "cleaningstation spoelstation reinigungsanlage"),
        "staged_at": Meaning("Stands loaded at depot", "stagedat"),
        "truck_id": Meaning("Pinned to truck", "pinnedtruck fixedtruck vastewagen festesfahrzeug"),
    },
    sided={
        "town": Meaning("town", "town city place plaats stad woonplaats ort stadt"),
        "postcode": Meaning("postcode", "postcode postalcode zip zipcode pc plz postleitzahl"),
        "country": Meaning("country", "country countrycode land landcode lkz landerkennzeichen"),
        "name": Meaning("site name", "name company site location naam bedrijf locatie stelle firma"),
        "street": Meaning("street", "street address straat adres strasse adresse anschrift"),
        "lat": Meaning("latitude", "lat latitude breedtegraad breitengrad breite"),
        "lon": Meaning("longitude", "lon lng long longitude lengtegraad langengrad"),
        "point": Meaning(
            "latitude, longitude", "latlon latlng latlong coordinates coords gps coordinaten koordinaten"
        ),
        "date": Meaning("date", f"{_DATE} {_pairs(_DATE, _OPEN)}"),
        "open": Meaning("from", f"{_OPEN} {_pairs(_TIME, _OPEN)}"),
        "close": Meaning("until", f"{_CLOSE} {_pairs(_TIME, _CLOSE)}"),
        "last_date": Meaning("last date", _pairs(_DATE, _CLOSE)),
        "window": Meaning(
            "from and until", "window timewindow slot timeslot venster tijdvenster tijden zeitfenster"
        ),
        "time": Meaning("appointment", f"{_TIME} appointment afspraak"),
        "minutes": Meaning(
            "minutes",
            "minutes min mins duration servicetime minuten duur dauer timemin tijdmin zeitmin "
            "duurmin dauermin",
        ),
        "category": Meaning("category", _CATEGORY),
    },
    fillers=(
        "planned",
        "requested",
        "geplande",
        "gepland",
        "geplant",
        "gewenste",
        "timewindow",
        "window",
        "tijdvenster",
        "venster",
        "zeitfenster",
        "of",
    ),
)

_ACTUAL = "actual werkelijke werkelijk gerealiseerd realisatie ist tatsachlich"
_BEGIN = "start begin beginn aanvang at om um"
_END = "end finish finished departure eind einde ende vertrek abfahrt gereed"
_ARRIVAL = "arrival aankomst ankunft"

HISTORY = Vocabulary(
    "history",
    whole={
        "request_id": _ORDER,
        "truck_id": Meaning(
            "Truck",
            "truckid truck truckno vehicle vehicleid tractor plate licenceplate licenseplate wagen wagennr "
            "wagennummer voertuig trekker kenteken auto fahrzeug lkw zugmaschine kennzeichen",
        ),
        "activity": Meaning(
            "Activity", "activity action event stoptype activiteit actie handeling aktivitat tatigkeit aktion"
        ),
        "location": Meaning("Location id", "location locationid locatie standort"),
        "date": Meaning("Date", _DATE),
        "start": Meaning(
            "Start", f"{_BEGIN} {_pairs(_TIME + ' ' + _DATE, _BEGIN)} {_ARRIVAL} {_TIME} van von from"
        ),
        "end": Meaning("End", f"{_END} {_pairs(_TIME + ' ' + _DATE, _END)} tot bis until to"),
    },
    sided={
        "date": Meaning("date", f"{_pairs(_ACTUAL, _DATE)} {_DATE}"),
        "start": Meaning("start", f"{_BEGIN} {_pairs(_TIME, _BEGIN)} {_ARRIVAL} {_TIME}"),
        "end": Meaning("end", f"{_END} {_pairs(_TIME, _END)}"),
    },
    fillers=tuple(_ACTUAL.split()),
)
