"""What a title is about, where that tells whether its column may change the work.

Most lists only spare the planner a question. That of charters raises one, as no cell shows that it names one.
"""

import re

from engine.orders.columns.titles import named_side, title_words

_TOPICS = {
    "office": "invoic|bill|creat|updat|modif|chang(ed|e date)|print|export|enter|booked|paid|paym"
    "|customer|client"
    "|factu|fakt|klant|debit|gewijzigd|aangemaakt|betaal|rechnung|kunde|andert|erfass|druck|zahl(ung|t)"
    "|bezahlt|saisi|regle|klient|platn|utworz|modyf|user|planner|dispon|dispatcher|contact|phone|^tel|mail",
    "fleet": "truck|vehicle|trailer|driver|plate|depot|branch|carrier|haulier|clean|wash|wagen|trekker"
    "|oplegger"
    "|chauffeur|kenteken|standplaats|vestiging|vervoerder|spoel|reinig|lkw|fahrzeug|fahrer|auflieger"
    "|kennzeichen|niederlassung|spediteur|camion|remorque|agence|lavage|pojazd|naczep|kierowc|oddzial",
    "charter": r"charter|subcontr|outsourc|carrier|haulier|forwarder|uitbest|vervoerder|onderaann"
    r"|transporteur|unternehmer|frachtfue?hrer|fremdverg|spedit|sous trait|affret|przewozni|podwykon",
    "amount": r"weight|gewicht|poids|waga|masa|\bkgs?\b|\bton|volum|\bm3|liter|litre|qty|quantit|aantal"
    r"|anzahl"
    r"|menge|ilosc|colli|pal+et|\bldm|meter|metre|\bkm\b|distan|afstand|entfern|price|prijs|preis|prix|cena"
    r"|cost|kost|cout|amount|bedrag|betrag|montant|kwota|\beur|fee|gebuhr|frais|value|waarde|wert|toll|maut",
    "goods": r"article|artikel|product|produ[ik]t|material|batch|charge\b|\blot\b|seal|zegel|plomb|\bun\b",
    "equipment": "equip|exchange|ruil|tausch|echange|lift|klep|hebe|hayon|crane|kraan|kran|pump|pomp|compres"
    "|kompres"
    r"|cool|koel|kuhl|frigo|temp|food|gmp|kosher|halal|stack|stapel|weigh|wieg|weeg|wegen|customs|douane|zoll"
    r"|cmr|\bpod\b|avis|urgent|spoed|express|prio|\bftl\b|\bfix",
}
_PATTERNS = {topic: re.compile(words) for topic, words in _TOPICS.items()}


def is_about(title: str, *topics: str) -> bool:
    """ "Customer city" is about the office, and "Customer delivery city" is not."""
    words = " ".join(title_words(title))
    sided = bool(named_side(title))
    return any(_PATTERNS[topic].search(words) for topic in topics if not (topic == "office" and sided))
