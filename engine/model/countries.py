"""The countries whose places are bundled: the EU, the UK, Switzerland, Liechtenstein and Norway."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple


class Country(NamedTuple):
    digits: int  # in a postcode, as far as it is bundled; 0 where postcodes have letters
    names: str  # folded: the vehicle sign, and the name in English, Dutch, German, French, Polish and its own


EUROPE = {
    "NL": Country(
        4, "nld, netherlands, the netherlands, nederland, holland, niederlande, pays bas, holandia"
    ),
    "BE": Country(4, "b, bel, belgium, belgie, belgien, belgique, belgia"),
    "LU": Country(4, "l, lux, luxembourg, luxemburg, letzebuerg, luksemburg"),
    "DE": Country(5, "d, deu, ger, germany, duitsland, deutschland, allemagne, niemcy"),
    "FR": Country(5, "f, fra, france, frankrijk, frankreich, francja"),
    "PL": Country(5, "pol, poland, polen, pologne, polska"),
    "AT": Country(4, "a, aut, austria, oostenrijk, osterreich, oesterreich, autriche"),
    "BG": Country(4, "bgr, bulgaria, bulgarije, bulgarien, bulgarie"),
    "CH": Country(4, "che, switzerland, zwitserland, schweiz, suisse, szwajcaria, svizzera"),
    "CY": Country(4, "cyp, cyprus, zypern, chypre, cypr"),
    "CZ": Country(
        5,
        "cze, czechia, czech republic, tsjechie, tschechien, tschechische republik, tchequie, "
        "republique tcheque, czechy, republika czeska, cesko, ceska republika",
    ),
    "DK": Country(4, "dnk, denmark, denemarken, danemark, daenemark, dania, danmark"),
    "EE": Country(5, "est, estonia, estland, estonie, eesti"),
    "ES": Country(5, "e, esp, spain, spanje, spanien, espagne, hiszpania, espana"),
    "FI": Country(5, "fin, sf, finland, finnland, finlande, finlandia, suomi"),
    "GB": Country(
        0,
        "uk, gbr, united kingdom, great britain, england, scotland, wales, northern ireland, engeland, "
        "schotland, verenigd koninkrijk, groot brittannie, grossbritannien, vereinigtes konigreich, "
        "schottland, royaume uni, grande bretagne, angleterre, ecosse, wielka brytania, anglia, szkocja",
    ),
    "GR": Country(5, "el, grc, greece, griekenland, griechenland, grece, grecja, hellas"),
    "HR": Country(5, "hrv, croatia, kroatie, kroatien, croatie, chorwacja, hrvatska"),
    "HU": Country(4, "h, hun, hungary, hongarije, ungarn, hongrie, wegry, magyarorszag"),
    "IE": Country(0, "irl, ireland, ierland, irland, irlande, irlandia, eire"),
    "IT": Country(5, "i, ita, italy, italie, italien, wlochy, italia"),
    "LI": Country(4, "fl, lie, liechtenstein"),
    "LT": Country(5, "ltu, lithuania, litouwen, litauen, lituanie, litwa, lietuva"),
    "LV": Country(4, "lva, latvia, letland, lettland, lettonie, lotwa, latvija"),
    "MT": Country(0, "m, mlt, malta, malte"),
    "NO": Country(4, "n, nor, norway, noorwegen, norwegen, norvege, norwegia, norge"),
    "PT": Country(4, "p, prt, portugal, portugalia"),
    "RO": Country(6, "rou, romania, roemenie, rumanien, rumaenien, roumanie, rumunia"),
    "SE": Country(5, "s, swe, sweden, zweden, schweden, suede, szwecja, sverige"),
    "SI": Country(4, "slo, svn, slovenia, slovenie, slowenien, slowenia, slovenija"),
    "SK": Country(5, "svk, slovakia, slowakije, slowakei, slovaquie, slowacja, slovensko"),
}
# Trucks pass these too, although none of their places is bundled.
NEIGHBOURS = frozenset(["AD", "AL", "BA", "BY", "MC", "MD", "ME", "MK", "RS", "RU", "SM", "TR", "UA", "XK"])

_CODES = {
    name: code for code, country in EUROPE.items() for name in (code.lower(), *country.names.split(", "))
}
_ACCENTS = re.compile("[\u0300-\u036f]")


def without_accents(text: str) -> str:
    """In small letters."""
    return _ACCENTS.sub("", unicodedata.normalize("NFKD", text.casefold().replace("ł", "l")))


def country_code(country: str) -> str | None:
    """The ISO code of a covered country, from a code, a vehicle sign or a name."""
    return _CODES.get(" ".join(re.findall(r"[^\W_]+", without_accents(country))))


@lru_cache(maxsize=1000)
def iso_country(written: str) -> str:
    """A country's ISO code. One that is not known stays as written, in capitals."""
    return country_code(written) or written.strip().upper()
