"""A whole place in one cell: "I-24040 Filago (BG)", "Marl (D)", "Works, Quay 9, 9000 Gent, Belgium"."""

import re
from typing import NamedTuple

from engine.geo.places import lies_in
from engine.model.countries import country_code

_CODE = (
    r"[A-Z]{1,2}\d[A-Z\d]? ?\d[A-Z]{2}|[A-Z]\d[\dW](?: [A-Z]\d[A-Z\d]{2})?|[A-Z]{2}\d\d?[A-Z]?"
    r"|\d\d-\d{3}|\d{4}-\d{3}|\d{3} \d\d|\d{4} ?[A-Z]{2}|\d{4,6}"
)
_POSTCODE = rf"(?:(?P<country>[A-Z]{{1,3}})(?:[- ]+|(?=\d{{4}}|\d\d-)))?(?P<code>{_CODE})"
_FORMS = (
    re.compile(rf"{_POSTCODE}(?:[ -]+(?P<town>\D.*))?"),
    re.compile(rf"(?P<town>\D+?)[ -]+{_POSTCODE}"),
    re.compile(rf".+\d\w? +{_POSTCODE} +(?P<town>\D+)"),  # after a street and its number
)
# A freight exchange's "DE 45 Marl" gives the first digits of the postcode.
_SIGN_FIRST = re.compile(r"(?P<country>[A-Z]{1,3})(?:[- ]*\d\d[xX*]*)?[- ]+(?P<town>\D+)")
_SIGN_LAST = re.compile(r"(?P<town>.+?)[ /-]+(?P<country>[A-Z]{1,3})")


class PlaceText(NamedTuple):
    town: str
    postcode: str
    country: str


def parts_of(text: str) -> list[str]:
    return [part.strip() for part in re.split("[,;\n()]", text[:300]) if part.strip()]


def with_postcode(text: str) -> PlaceText | None:
    """The postcode's own prefix beats a last part that looks like a country, but may be a province."""
    parts = parts_of(text)
    country = parts.pop() if len(parts) > 1 and country_code(parts[-1]) else ""
    for at in reversed(range(len(parts))):
        for form in _FORMS:
            if not (found := form.fullmatch(parts[at])) or (
                found["country"] and not country_code(found["country"])
            ):
                continue
            beside = [
                part
                for part in (*parts[at + 1 : at + 2], *parts[max(at - 1, 0) : at])
                if not re.search(r"\d", part)
            ]
            return PlaceText(
                found["town"] or next(iter(beside), ""), found["code"], found["country"] or country
            )
    return None


def places_in(text: str) -> list[PlaceText]:
    """Each different postcode with a town, as in "9000 Gent + 59000 Lille"."""
    parts = re.split(r"[;\n+|&>]| / ", text[:300])
    written = map(with_postcode, parts if len(parts) > 1 else [])
    return list(dict.fromkeys(each for each in written if each and each.town and lies_in(*each)))


def with_country(text: str) -> PlaceText | None:
    parts = parts_of(text)
    if len(parts) == 2 and country_code(parts[1]):
        return PlaceText(parts[0], "", parts[1])
    if len(parts) == 2 and country_code(parts[0]) and len(parts[0]) < 4:
        return PlaceText(parts[1], "", parts[0])
    if len(parts) == 2 and re.fullmatch(r"\d\d", parts[1]):  # a French department
        return PlaceText(parts[0], "", "FR")
    for form in _SIGN_FIRST, _SIGN_LAST:
        if (found := form.fullmatch(text[:300])) and country_code(found["country"]):
            return PlaceText(found["town"], "", found["country"])
    return None
