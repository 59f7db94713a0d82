"""What the map services share. Each is asked only at an address that the user gives."""

from importlib import metadata
from urllib.parse import urlsplit

from engine.model import InputError, Problem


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
