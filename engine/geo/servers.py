"""What the map services share. Each is asked only at an address that the user gives."""

from collections.abc import Mapping
from importlib import metadata
from urllib.parse import urlsplit

import requests

from engine.model import InputError, Problem

_LONGEST_QUOTE = 200


class ServerError(InputError):
    """The server gave no usable answer. That says nothing about the place or trip that was asked for."""


def user_agent() -> str:
    return f"bulkplan/{metadata.version('bulkplan')}"


def server_address(text: str) -> str:
    """The address that a service's paths are added to."""
    remedy = "Write it like http://localhost:5000 or https://maps.example.org/service."
    try:
        parts = urlsplit(text.strip())
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if "@" in text:  # the address is shown on pages and in exports
        raise InputError(Problem("A server's address cannot hold a user name or password.", remedy))
    if not usable or parts.query or parts.fragment or len(text.split()) > 1:
        raise InputError(Problem("This is not the address of a server.", remedy, value=text))
    return f"{parts.scheme}://{parts.netloc.lower()}{parts.path.rstrip('/')}"


def get(
    server: str, path: str, timeout: float | tuple[float, float], query: Mapping[str, str] | None = None
) -> requests.Response:
    """Heeds the proxy variables and follows no redirect: customers' places go only where the user says."""
    headers = {"User-Agent": user_agent()}
    try:
        response = requests.get(
            f"{server}/{path}", query, headers=headers, timeout=timeout, allow_redirects=False
        )
    except requests.exceptions.SSLError:
        remedy = "Check its certificate, and whether the address should begin with http://."
        raise ServerError(Problem(f"There is no secure connection to {server}.", remedy)) from None
    if response.is_redirect:
        elsewhere = quoted(response.headers["Location"].partition("?")[0])
        message = (
            f"{server} redirects to {elsewhere} (HTTP {response.status_code}), and nothing was sent there."
        )
        raise ServerError(Problem(message, "If you trust that server, give its address instead."))
    return response


def quoted(words: object) -> str:
    """A server's own words, made fit for a line of ours."""
    printable = "".join(each if each.isprintable() else " " for each in str(words)[:_LONGEST_QUOTE])
    return f"“{printable.strip()}”"
