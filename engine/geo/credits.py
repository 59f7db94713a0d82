"""Whose data a plan's places and distances may rest on. A week does not record where each came from."""

from engine.geo.network import CREDIT, LICENCE

CREDITS = f"{CREDIT} ({LICENCE}). GeoNames (CC BY 4.0, https://www.geonames.org)."
