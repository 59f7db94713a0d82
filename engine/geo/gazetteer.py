"""The bundled GeoNames extracts, read one country at a time when first needed."""

import gzip
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, TypeVar

from engine.folders import data_folder
from engine.geo.spelling import all_spellings, short_name, written_postcode
from engine.geo.sphere import great_circle_km

T = TypeVar("T")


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

    @property
    def offer(self) -> str:
        return f"{self.label} ({self.lat:g}, {self.lon:g})"

    def km_to(self, other: "Place") -> float:
        return float(great_circle_km(self.lat, self.lon, other.lat, other.lon))


class Mention(NamedTuple):
    place: Place
    own_name: bool  # a town's own full name, as against a translation, a short form or a hamlet's


class _Index(Mapping[str, list[T]]):
    """From a key to lines of an extract. Only the lines that are asked for are taken apart."""

    def __init__(self, lines: Mapping[str, list[str]], read: Callable[[str, str], T]) -> None:
        self._lines, self._read = lines, read

    def __getitem__(self, key: str) -> list[T]:
        return [self._read(key, line) for line in self._lines[key]]

    def __iter__(self) -> Iterator[str]:
        return iter(self._lines)

    def __len__(self) -> int:
        return len(self._lines)


@cache
def towns(country: str) -> list[Place]:
    """Towns of about 500 people or more."""
    return [_town(line, country) for line in _lines("towns", country)]


@cache
def postcodes(country: str) -> Mapping[str, list[Place]]:
    """The places that each postcode serves, by its digits."""
    served = defaultdict(list)
    for line in _lines("postcodes", country):
        served[line.partition("\t")[0]].append(line)
    return _Index(dict(served), lambda _, line: _postal_place(line, country))


@cache
def names(country: str) -> Mapping[str, list[Mention]]:
    """The places that each folded name may stand for."""
    written = defaultdict(list)
    for line in _lines("towns", country):
        name, *_, aliases = line.split("\t")
        for each in {name, short_name(name), *aliases.split("|")}:
            written[each].append(line)
    for line in _lines("postcodes", country):
        written[line.split("\t", 2)[1]].append(line)
    index: dict[str, list[str]] = {}
    for lines, (plain, spelt_out) in zip(written.values(), all_spellings(written), strict=True):
        index[plain] = index[plain] + lines if plain in index else lines
        if spelt_out != plain:
            index[spelt_out] = index.get(spelt_out, []) + lines
    index.pop("", None)

    def mention(key: str, line: str) -> Mention:
        if line.count("\t") == 3:
            return Mention(_postal_place(line, country), own_name=False)
        town = _town(line, country)
        return Mention(town, any(key in forms for forms in all_spellings([town.name])))

    return _Index(index, mention)


def _town(line: str, country: str) -> Place:
    name, lat, lon, population, _ = line.split("\t")
    return Place(name, country, "", float(lat), float(lon), int(population))


def _postal_place(line: str, country: str) -> Place:
    digits, name, lat, lon = line.split("\t")
    return Place(name, country, written_postcode(digits, country), float(lat), float(lon))


@cache
def _lines(kind: str, country: str) -> list[str]:
    packed = (data_folder() / "places" / f"{kind}-{country}.tsv.gz").read_bytes()
    return gzip.decompress(packed).decode().splitlines()
