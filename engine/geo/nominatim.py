"""Street addresses from a Nominatim server that the user names, cached and at one request a second."""

import json
import threading
from collections.abc import Callable
from dataclasses import astuple
from functools import cache
from typing import Any

from geopy.exc import GeocoderInsufficientPrivileges, GeocoderRateLimited, GeopyError
from geopy.extra.rate_limiter import RateLimiter
from geopy.geocoders import Nominatim

from engine.geo.answers import AnswerCache
from engine.geo.gazetteer import Place
from engine.geo.servers import ServerError, server_address, user_agent
from engine.geo.spelling import country_code
from engine.model import Problem

CREDIT = "Street addresses: © OpenStreetMap contributors (ODbL), through Nominatim."
SECONDS_BETWEEN_REQUESTS = 1.0
TIMEOUT_SECONDS = 15
STREET_RANK = 26  # Nominatim ranks towns and districts below this

_ONE_AT_A_TIME = threading.Lock()


def find_street(
    server: str, street: str, postcode: str = "", town: str = "", country: str = ""
) -> tuple[Place, ...]:
    """The matches, best first, and none if the server knows no such street. An outage is a `ServerError`."""
    server = server_address(server)
    parts = {
        "street": street,
        "postalcode": postcode,
        "city": town,
        "country": country_code(country) or country,
    }
    query = {part: " ".join(text.split()) for part, text in parts.items() if text.strip()}
    if "street" not in query:
        return ()
    answers, question = AnswerCache(f"{server}/search"), json.dumps(query, ensure_ascii=False).casefold()
    if (kept := answers.get(question)) is not None:
        return tuple(Place(*fields) for fields in json.loads(kept))
    places = _ask(server, query)
    answers.keep(question, json.dumps([astuple(place) for place in places]).encode())
    return places


def _ask(server: str, query: dict[str, str]) -> tuple[Place, ...]:
    try:
        with _ONE_AT_A_TIME:
            matches = _geocoder(server)(query, exactly_one=False, limit=5, addressdetails=True) or ()
        return tuple(_place(m) for m in matches if int(m.raw.get("place_rank", STREET_RANK)) >= STREET_RANK)
    except (GeocoderRateLimited, GeocoderInsufficientPrivileges) as error:
        message, remedy = f"{server} refuses these requests.", "Try later, or use a server of your own."
        raise ServerError(Problem(message, remedy)) from error
    except (GeopyError, AttributeError, KeyError, TypeError, ValueError) as error:
        message = f"{server} did not answer as a Nominatim server."
        remedy = "Check the address, or try later. The answers so far are kept."
        raise ServerError(Problem(message, remedy)) from error


@cache
def _geocoder(server: str) -> Callable[..., Any]:
    """One for each server, so that all threads share its limit."""
    scheme, domain = server.split("://", 1)
    nominatim = Nominatim(domain=domain, scheme=scheme, user_agent=user_agent(), timeout=TIMEOUT_SECONDS)
    limited: Callable[..., Any] = RateLimiter(
        nominatim.geocode, min_delay_seconds=SECONDS_BETWEEN_REQUESTS, max_retries=0, swallow_exceptions=False
    )
    return limited


def _place(match: Any) -> Place:
    details = match.raw.get("address", {})
    street = f"{details.get('road', '')} {details.get('house_number', '')}".strip()
    town = details.get("city") or details.get("town") or details.get("village")
    name = f"{street}, {town}" if street and town else match.address
    country, postcode = details.get("country_code", "").upper(), details.get("postcode", "")
    return Place(name, country, postcode, float(match.raw["lat"]), float(match.raw["lon"]))
