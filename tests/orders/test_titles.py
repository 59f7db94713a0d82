"""Titles as five languages put them together, from a side, a field and perhaps a noun for the site."""

from itertools import product

import pytest

from engine.orders import ORDERS
from engine.orders.columns.titles import guess_title, guess_titles

FIELDS = ("postcode", "town", "country", "street", "date", "time", "reference", "instructions")
# The words for those fields, the pickup's and the delivery's names, and the forms of a title.
LANGUAGES = {
    "English": (
        ("Postal code", "City", "Country", "Street", "Date", "Time", "Reference", "Instructions"),
        ("Pickup", "Pick-up location", "Loading site", "Collection address", "Ship from", "Origin"),
        ("Delivery", "Drop-off location", "Unloading place", "Delivery address", "Ship to", "Consignee"),
        ("{side} {field}", "{field} {side}", "{field} of {side}", "{field} ({side})", "{side}_{field}"),
    ),
    "Dutch": (
        ("Postcode", "Plaats", "Land", "Straat", "Datum", "Tijd", "Referentie", "Opmerkingen"),
        ("laden", "laadplaats", "laadadres", "laadlocatie", "ophaaladres", "afzender"),
        ("lossen", "losplaats", "losadres", "loslocatie", "afleveradres", "ontvanger"),
        ("{side} {field}", "{field} {side}", "{side}: {field}"),
    ),
    "German": (
        ("PLZ", "Ort", "Land", "Straße", "Datum", "Uhrzeit", "Referenz", "Hinweis"),
        ("Beladung", "Ladeort", "Ladestelle", "Beladestelle", "Abholadresse", "Absender", "Abgangsort"),
        ("Entladung", "Entladeort", "Entladestelle", "Abladestelle", "Lieferanschrift", "Empfangsort"),
        ("{side} {field}", "{field} {side}", "{side}-{field}", "{field} der {side}"),
    ),
    "French": (
        ("Code postal", "Ville", "Pays", "Rue", "Date", "Heure", "Référence", "Consignes"),
        ("chargement", "lieu de chargement", "adresse d'enlèvement", "site de chargement", "expéditeur"),
        ("déchargement", "lieu de déchargement", "adresse de livraison", "destinataire"),
        ("{side} {field}", "{field} {side}", "{field} du {side}", "{field} de {side}"),
    ),
    "Polish": (
        ("Kod pocztowy", "Miejscowość", "Kraj", "Ulica", "Data", "Godzina", "Referencja", "Uwagi"),
        ("załadunku", "miejsca załadunku", "adres załadunku", "nadawcy"),
        ("rozładunku", "miejsca rozładunku", "adres dostawy", "odbiorcy"),
        ("{side} - {field}", "{field} {side}"),
    ),
}


def field_of(guess):
    return guess and "_".join(filter(None, [guess.side, guess.name]))


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_side_and_a_field_in_either_order(language):
    words, pickups, deliveries, forms = LANGUAGES[language]
    expected = {
        spelling(form.format(side=name, field=word)): f"{side}_{field}"
        for side, names in (("pickup", pickups), ("delivery", deliveries))
        for name, (field, word), form in product(names, zip(FIELDS, words, strict=True), forms)
        for spelling in (str, str.upper)
    }
    assert len(expected) > 200
    read = {title: field_of(guess_title(title, ORDERS)) for title in expected}
    assert {title: field for title, field in read.items() if field != expected[title]} == {}


@pytest.mark.parametrize(
    ("title", "field"),
    [
        ("Adres laadplaats", "pickup_street"),
        ("Laadadres plaats", "pickup_town"),
        ("Plaats van lossen", "delivery_town"),
        ("Ladestelle Name", "pickup_name"),
        ("Consignee delivery city", "delivery_town"),
        ("deliverToZip", "delivery_postcode"),
        ("Delivery country name", "delivery_country"),
        ("Factuuradres postcode", None),
        ("Invoice city", None),
        ("Loading metres", None),
    ],
)
def test_the_noun_for_the_site_is_not_the_field(title, field):
    assert field_of(guess_title(title, ORDERS)) == field


@pytest.mark.parametrize(
    "header",
    ["PlzB OrtB PlzE OrtE", "PlzA OrtA PlzB OrtB", "PLZ1 ORT1 PLZ2 ORT2", "O_Zip O_City D_Zip D_City"],
)
def test_letters_stand_for_sides_in_pairs(header):
    fields = [field_of(guess) for guess in guess_titles(header.split()[::-1], ORDERS)]
    assert fields == ["delivery_town", "delivery_postcode", "pickup_town", "pickup_postcode"]


def test_the_lines_of_one_address_are_no_sides():
    assert not any(guess and guess.side for guess in guess_titles(["Adres 1", "Adres 2"], ORDERS))
