"""Outlines and town names for a map that needs no tile server. The values are shared: do not change them."""

import json
from functools import cache
from typing import Any

from engine.folders import data_folder

CREDIT = "Outlines: Natural Earth. Towns: GeoNames (CC BY 4.0)."


@cache
def land() -> dict[str, Any]:
    """Europe's land as a GeoJSON feature collection."""
    return dict(_read("land.geojson"))


@cache
def borders() -> dict[str, Any]:
    """The borders between Europe's countries as a GeoJSON feature collection."""
    return dict(_read("borders.geojson"))


@cache
def towns() -> list[dict[str, Any]]:
    """Name, lat, lon and population of well-spaced large towns, largest first."""
    return list(_read("towns.json"))


def _read(name: str) -> Any:
    return json.loads((data_folder() / "basemap" / name).read_text(encoding="utf-8"))
