"""The bundled GeoNames extracts, read one country at a time when first needed."""

import gzip
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from engine.folders import data_folder
from engine.geo.distances import great_circle_km
from engine.geo.spelling import short_name, spellings, written_postcode


@dataclass(frozen=True, slots=True)
class Place:
    name: str
    country: str
    postcode: str
    lat: float
    lon: float
    population: int = 0  # 0 where it is not known

    @property
    def label(self) -> str:
        return ", ".join(filter(None, [f"{self.postcode} {self.name}".strip(), self.country]))

    def km_to(self, other: "Place") -> float:
        return float(great_circle_km(self.lat, self.lon, other.lat, other.lon))


class Mention(NamedTuple):
    place: Place
    own_name: bool  # a town's own full name, as against a translation, a short form or a hamlet's


@cache
def towns(country: str) -> Mapping[Place, list[str]]:
    """Towns of about 500 people or more, each with its other names."""
    return {
        Place(name, country, "", float(lat), float(lon), int(population)): aliases.split("|")
        for name, lat, lon, population, aliases in _rows("towns", country)
    }


@cache
def postcodes(country: str) -> Mapping[str, list[Place]]:
    """The places that each postcode serves, by its digits."""
    served = defaultdict(list)
    for digits, name, lat, lon in _rows("postcodes", country):
        served[digits].append(Place(name, country, written_postcode(digits, country), float(lat), float(lon)))
    return dict(served)


@cache
def names(country: str) -> Mapping[str, list[Mention]]:
    """The places that each folded name may stand for."""
    index = defaultdict(list)
    for town, aliases in towns(country).items():
        own = spellings(town.name)
        others = {key for name in (short_name(town.name), *aliases) if name for key in spellings(name)}
        for key in own | others:
            index[key].append(Mention(town, key in own))
    postal = defaultdict(list)
    for places in postcodes(country).values():
        for place in places:
            postal[place.name].append(Mention(place, own_name=False))
    for name, mentions in postal.items():
        for key in spellings(name):
            index[key] += mentions
    return dict(index)


def _rows(kind: str, country: str) -> Iterator[list[str]]:
    packed = (data_folder() / "places" / f"{kind}-{country}.tsv.gz").read_bytes()
    return (line.split("\t") for line in gzip.decompress(packed).decode().splitlines())
