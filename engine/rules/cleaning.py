"""When a trailer must be cleaned."""

from engine.model.records import Request
from engine.model.week import Week


def cleans_by_product(week: Week) -> bool:
    return week.settings.handling.cleaning == "by_product"


def owed_station(week: Week, unloaded: Request) -> str | None:
    """The station at which a truck must clean after this load, whatever follows."""
    return None if cleans_by_product(week) else unloaded.cleaning_station


def must_clean(week: Week, residue: str, product: str | None, clean_before: bool = False) -> bool:
    """Whether a trailer with this residue is cleaned before it takes a product, or (none) is parted with."""
    changes = product is None or week.needs_cleaning(residue, product)
    return clean_before or (cleans_by_product(week) and changes)
