"""What the columns of an export can mean, and the English, Dutch, German, French and Polish words for it."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from engine.model.records import SIDES

CANCELLED_IF = "cancelled_if:"  # with the words that cancel an order, as in cancelled_if:afgeblazen|no go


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
    fillers: str = ""  # words in a title that say nothing

    @cached_property
    def labels(self) -> dict[str, str]:
        labels = {name: meaning.label for name, meaning in self.whole.items()}
        return labels | {
            f"{side}_{name}": f"{side.capitalize()} {meaning.label}"
            for side in SIDES
            for name, meaning in self.sided.items()
        }

    def label(self, field: str) -> str | None:
        """None for a field that there is not."""
        if "status" in self.whole and cancelling_words(field):
            return f"Cancelled if {' or '.join(cancelling_words(field))}"
        return self.labels.get(field)


def cancelled_if(words: Iterable[str]) -> str:
    """The field of a status column in which these words cancel an order, beside those that we know."""
    return CANCELLED_IF + "|".join(words)


def cancelling_words(field: str) -> list[str]:
    if not field.startswith(CANCELLED_IF):
        return []
    return [word.strip() for word in field.removeprefix(CANCELLED_IF).split("|") if word.strip()]


def _pairs(first: str, second: str) -> str:
    return " ".join(f"{a}{b} {b}{a}" for a in first.split() for b in second.split())


SIDE_WORDS = {
    "pickup": "pickup loading load origin orig collection collect shipper sender consignor shipfrom "
    "loaded pu pick "
    "laden laad belading ophalen ophaal afhaal afhalen herkomst afzender verlader geladen "
    "lade lad belade beladung beladen verlade verladung abhol abholung abholen absender versender versand "
    "abgang abg chargement charg enlevement enl expediteur expedition origine ramasse "
    "zaladunek zaladunku zaladunkowy zaladowania zal odbioru nadawca nadawcy nadania",
    "delivery": "delivery unloading unload destination dest deliver consignee receiver shipto drop dropoff "
    "unloaded delivered discharge del lossen los lossing lever levering aflever aflevering afleveren "
    "bestemming ontvanger "
    "geadresseerde gelost entlade entlad entladung entladen ablade abladung liefer lieferung "
    "anliefer anlieferung "
    "zustell zustellung empfanger warenempfanger empfang empf ziel livraison livr liv dechargement decharg "
    "destinataire rozladunek rozladunku rozladunkowy wyladunek wyladunku rozl doreczenia dostawa dostawy "
    "odbiorca odbiorcy",
}
# These name a side too, but also other things: the source date may be that of the record.
LOOSE_SIDE_WORDS = {
    "pickup": "ship shipping shipment dispatch departure verzend abfahrt wysylki "
    "source from ready vertrek van start von quelle depart de skad",
    "delivery": "arrival aankomst ankunft bestimmung to due naar nach arrivee vers a dokad",
}
# Beside a side, these say whose the field is and are not the field: "Postcode losplaats" is a postcode.
SITE_NOUNS = (
    "place location loc address addr site point facility party stop plant warehouse to from "
    "plaats locatie adres punt plek ort stelle adresse anschrift adr standort punkt werk "
    "lieu endroit miejsce miejsca adresu punktu"
)
LINKS = "of at for van bij voor von am bei fur au en w na"  # as in "Plaats van lossen"
PARTIES = (
    "shipper sender consignor consignee receiver afzender verlader ontvanger geadresseerde absender "
    "versender empfanger warenempfanger expediteur destinataire nadawca odbiorca"
)

_NUMBER = "id nr number no nummer numero num n numer ref reference"
_ORDER_WORDS = (
    "order booking opdracht auftrag auftrags transportauftrag commande cde ordre ot zlecenia zlecenie "
    "zamowienia shipment zending sendungs sendung dossier transport job rit tour"
)
_SHORT_ORDER_WORDS = "ord opdr auftr auf atr ta sdg cmd zlec"
_REFERENCE = "reference ref referentie referenz referencja referencje"
_REFERENCES = f"{_REFERENCE} {_pairs(_REFERENCE, 'nr no number nummer numero numer')}"
_INSTRUCTIONS = (
    "instructions instruction instructies instructie anweisung anweisungen hinweis hinweise consignes "
    "consigne instrukcje instrukcja remarks remark notes note comments comment info opmerking opmerkingen "
    "bijzonderheden bemerkung bemerkungen remarque remarques commentaire commentaires observations uwagi"
)
_DRIVERS = "driver drivers special chauffeur chauffeurs fahrer kierowcy dlakierowcy"
_CUSTOMERS = "customer client your klant uw kunden ihre klienta"
_STOPS = (
    "stop stops stopp stopps drops pickups deliveries adressen laadadressen losadressen laadplaatsen "
    "losplaatsen ladestellen ladestelle beladestellen entladestellen entladestelle abladestellen "
    "arrets etapes livraisons punkty miejsca rozladunki zaladunki"
)
FURTHER = (
    "extra additional addl further other intermediate via tussen overige zus zusatz zusatzliche weitere "
    "zwischen supplementaires intermediaires autres dodatkowe posrednie"
)
_ORDER = Meaning(
    "Order number",
    "requestid orderid ordernr ordernumber orderno ordernummer order "
    + " ".join(f"{_pairs(word, _NUMBER)} {word}" for word in _ORDER_WORDS.split())
    + f" {_pairs(_SHORT_ORDER_WORDS, _NUMBER)} loadid loadno loadnumber loadnr loadref request "
    + f"reference ref referentie referenz {_NUMBER}",
)
_DATE = "date day datum dag tag termin datetime datumtijd dt jour data dzien dateheure dataigodzina"
_CATEGORY = "category categorie kategorie kategoria"
_OPEN = (
    "open opens from earliest start begin after van vanaf vroegst vroegste von ab fruhestens "
    "fruheste fruhester "
    "beginn beg debut auplustot apartir mini od poczatek najwczesniej"
)
_CLOSE = (
    "close closes to until till by latest end before deadline tot tm uiterlijk uiterste eind einde "
    "bis spatestens "
    "spateste spatester ende fin auplustard limite avant jusqua maxi a do koniec najpozniej"
)
_TIME = "time tijd tijdstip uur zeit uhrzeit heure hr godzina godz czas"
_WINDOW = (
    "window timewindow slot timeslot times venster tijdvenster tijden zeitfenster zeiten creneau "
    "creneauhoraire "
    "plage plagehoraire horaire horaires heures okno oknoczasowe godziny"
)
_DURATION = "duration servicetime duur dauer duree temps"
_LENGTH = f"{_DURATION} {_TIME}"
_MINUTES = "minutes min mins minuten minuty"
_HOURS = "hours hrs uren stunden std"


CANCELLED = (
    "cancelled canceled cancellation cancelation cancel cxl voided void deleted deletion geannuleerd "
    "annulering annulatie gecanceld vervallen verwijderd storniert stornierung storno geloscht losch "
    "abgesagt absage annulee annule annulation supprimee supprime anulowane anulowany anulowano anulowania "
    "anulacja anulacji usuniete"
)

ORDERS = Vocabulary(
    "orders",
    whole={
        "request_id": _ORDER,
        "customer": Meaning(
            "Customer",
            "customer customername client account klant klantnaam opdrachtgever debiteur kunde kundenname "
            "auftraggeber nomclient donneurordre klient kontrahent zleceniodawca",
        ),
        "product": Meaning(
            "Product",
            "product productname goods commodity material cargo goederen lading artikel produkt "
            "ware ladegut produit marchandise towar ladunek",
        ),
        "category": Meaning("Window category", _CATEGORY),
        "received_at": Meaning(
            "Received at",
            "receivedat received orderdate created createdat booked ontvangen ontvangenop orderdatum "
            "besteldatum aangemaakt auftragsdatum auftragseingang eingang bestelldatum erfasstam "
            "datecommande datecreation datazlecenia datazamowienia datautworzenia",
        ),
        "charter_cost": Meaning(
            "Charter cost",
            "chartercost charterprice charterrate charterkosten charterprijs chartertarief charterpreis",
        ),
        "chartered_to": Meaning("Chartered to", "charteredto"),
        "must_serve": Meaning("Must be served", "mustserve mandatory verplicht pflicht"),
        "clean_before": Meaning("Needs a clean trailer", "cleanbefore vooraf reinigenvooraf vorreinigung"),
        "cleaning_station": Meaning("Cleaning station id", "cleaningstation spoelstation reinigungsanlage"),
        "staged_at": Meaning("Stands loaded at depot", "stagedat"),
        "truck_id": Meaning("Pinned to truck", "pinnedtruck fixedtruck vastewagen festesfahrzeug"),
        "needs": Meaning(
            "Skills needed",
            "needs skills requiredskills skillsneeded kwalificaties vaardigheden qualifikation "
            "qualifikationen "
            "competences habilitations uprawnienia",
        ),
        "adr": Meaning(
            "Dangerous goods", "adr adrclass adrklasse hazmat dangerousgoods gevaarlijkestoffen gefahrgut"
        ),
        "status": Meaning(
            "Status",
            "status orderstatus shipmentstatus loadstatus bookingstatus opdrachtstatus auftragsstatus statut "
            "statutcommande etat statuszlecenia stan",
        ),
        "second_status": Meaning("Second status"),
        "cancelled": Meaning("Cancelled", CANCELLED),
        "cancelled_at": Meaning("Cancelled on"),
        "cancel_reason": Meaning("Reason for cancelling"),
        "active": Meaning("Still to be driven", "active isactive actief aktiv actif aktywne aktywny"),
        "further_stops": Meaning("Further stops", f"{_pairs(FURTHER, _STOPS)} via waypoints"),
        "reference": Meaning(
            "Reference", f"{_REFERENCES} {_pairs(_CUSTOMERS, _REFERENCES)} po ponumber purchaseorder"
        ),
        "instructions": Meaning("Instructions", f"{_pairs(_DRIVERS, _INSTRUCTIONS)} {_INSTRUCTIONS}"),
        "revenue": Meaning(
            "Revenue",
            "revenue turnover salesprice sellingprice sellrate omzet opbrengst verkoopprijs vrachtprijs "
            "erlos erloes umsatz frachterlos kundenpreis frachtpreis chiffreaffaires prixvente recette "
            "przychod cenasprzedazy freightrate freightprice freight price rate vracht prijs tarief fracht "
            "preis prix prixht nettopreis tarif stawka cena cenanetto",
        ),
        "lane": Meaning(
            "Origin and destination",
            "lane route fromto traject relatie vannaar relation strecke vonnach trajet trasa relacja",
        ),
        "stop_kind": Meaning(
            "Kind of stop (a row for each)",
            "stopkind stoptype activity action type stop stopno stopnr sequence seq activiteit "
            "actie soort volgnr "
            "aktivitat aktion art typ stoppart stopp operation typeoperation etape rodzaj czynnosc operacja",
        ),
    },
    sided={
        "town": Meaning(
            "town",
            "town city place plaats stad woonplaats gemeente ort stadt ville commune localite lieu miasto "
            "miejscowosc miejsce cityname townname ortsname nomville",
        ),
        "postcode": Meaning(
            "postcode",
            "postcode postalcode zip zipcode postal postcd pc plz postleitzahl codepostal cp kodpocztowy kod",
        ),
        "country": Meaning(
            "country",
            "country countrycode ctry land landcode lkz lnd landerkennzeichen pays codepays kraj kodkraju "
            "countryname landkz landerkz landercode",
        ),
        "name": Meaning(
            "site name",
            "name company site location facility locationname naam bedrijf locatie stelle firma nom societe "
            "raisonsociale nazwa companyname sitename bedrijfsnaam firmenname nazwafirmy standort point "
            "punt punkt",
        ),
        "street": Meaning(
            "street", "street address straat adres strasse adresse anschrift rue ulica streetaddress"
        ),
        "lat": Meaning("latitude", "lat latitude breedtegraad breitengrad breite szerokoscgeograficzna"),
        "lon": Meaning("longitude", "lon lng long longitude lengtegraad langengrad dlugoscgeograficzna"),
        "point": Meaning(
            "latitude, longitude",
            "latlon latlng latlong coordinates coords gps coordinaten koordinaten coordonnees wspolrzedne",
        ),
        "date": Meaning("date", f"{_DATE} {_pairs(_DATE, _OPEN)}"),
        "open": Meaning("from", f"{_OPEN} {_pairs(f'{_TIME} {_WINDOW}', _OPEN)}"),
        "close": Meaning("until", f"{_CLOSE} {_pairs(f'{_TIME} {_WINDOW}', _CLOSE)}"),
        "last_date": Meaning("last date", f"lastdate {_pairs(_DATE, _CLOSE)}"),
        "window": Meaning("from and until", _WINDOW),
        "time": Meaning("appointment", f"{_TIME} appointment appt afspraak rdv heurerdv awizacja"),
        "minutes": Meaning("minutes", f"{_MINUTES} {_DURATION} {_pairs(_LENGTH, _MINUTES)}"),
        "hours": Meaning("hours", f"{_HOURS} {_pairs(_LENGTH, f'h u {_HOURS}')} duuruur"),
        "category": Meaning("category", _CATEGORY),
        "opening_hours": Meaning(
            "opening hours",
            "openinghours openingtimes businesshours openingstijden openingsuren offnungszeiten "
            "oeffnungszeiten "
            "warenannahme horairesouverture heuresouverture godzinyotwarcia",
        ),
        "reference": Meaning("reference", f"{_REFERENCES} number nummer nr numero numer"),
        "instructions": Meaning("instructions", _INSTRUCTIONS),
    },
    fillers="planned requested geplande gepland geplant gewenste scheduled confirmed soll wunsch prevue "
    "prevu souhaitee demandee planowana planowany timewindow window tijdvenster venster zeitfenster plan "
    "of eur euro",
)

ACTUAL = (
    "actual werkelijke werkelijk gerealiseerd realisatie ist tatsachlich reelle reel effective "
    "rzeczywista rzeczywisty faktyczna"
)
_BEGIN = "start begin beginn aanvang at om um debut poczatek"
_END = "end finish finished departure eind einde ende vertrek abfahrt gereed fin koniec"
_ARRIVAL = "arrival aankomst ankunft przyjazd"

HISTORY = Vocabulary(
    "history",
    whole={
        "request_id": _ORDER,
        "truck_id": Meaning(
            "Truck",
            "truckid truck truckno vehicle vehicleid tractor plate licenceplate licenseplate wagen wagennr "
            "wagennummer voertuig trekker kenteken auto fahrzeug lkw zugmaschine kennzeichen camion "
            "vehicule tracteur "
            "immatriculation pojazd ciagnik samochod nrrejestracyjny",
        ),
        "activity": Meaning(
            "Activity",
            "activity action event stoptype activiteit actie handeling aktivitat tatigkeit aktion "
            "activite operation czynnosc",
        ),
        "location": Meaning("Location id", "location locationid locatie standort"),
        "town": Meaning(
            "Town", "town city place site plaats stad ort stadt ville lieu miejsce miejscowosc miasto"
        ),
        "date": Meaning("Date", _DATE),
        "start": Meaning(
            "Start", f"{_BEGIN} {_pairs(_TIME + ' ' + _DATE, _BEGIN)} {_ARRIVAL} {_TIME} van von from"
        ),
        "end": Meaning("End", f"{_END} {_pairs(_TIME + ' ' + _DATE, _END)} tot bis until to"),
    },
    sided={
        "date": Meaning("date", f"{_pairs(ACTUAL, _DATE)} {_DATE}"),
        "start": Meaning("start", f"{_BEGIN} {_pairs(_TIME, _BEGIN)} {_ARRIVAL} {_TIME}"),
        "end": Meaning("end", f"{_END} {_pairs(_TIME, _END)}"),
    },
    fillers=ACTUAL,
)
