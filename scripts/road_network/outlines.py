"""Natural Earth's countries as a grid."""

import numpy as np
from archives import Atlas

from engine.geo.network.land import CELL_DEGREES, COLUMNS, EAST, NORTH, SOUTH, WATER, WEST, Land

CODES = {
    "Albania": "AL", "Andorra": "AD", "Austria": "AT", "Belgium": "BE", "Bosnia and Herz.": "BA",
    "Bulgaria": "BG", "Croatia": "HR", "Czechia": "CZ", "Denmark": "DK", "Estonia": "EE", "Finland": "FI",
    "France": "FR", "Germany": "DE", "Greece": "GR", "Hungary": "HU", "Ireland": "IE",
    "Isle of Man": "IM", "Italy": "IT", "Kosovo": "XK", "Latvia": "LV", "Liechtenstein": "LI",
    "Lithuania": "LT", "Luxembourg": "LU", "Macedonia": "MK", "Malta": "MT", "Moldova": "MD",
    "Monaco": "MC", "Montenegro": "ME", "Netherlands": "NL", "Norway": "NO", "Poland": "PL",
    "Portugal": "PT", "Romania": "RO", "San Marino": "SM", "Serbia": "RS", "Slovakia": "SK",
    "Slovenia": "SI", "Spain": "ES", "Sweden": "SE", "Switzerland": "CH", "Turkey": "TR", "Ukraine": "UA",
    "United Kingdom": "GB",
}  # fmt: skip
ELSEWHERE = len(CODES)  # land of a country that the network leaves out


def read_land(sources):
    cells = np.full((round((NORTH - SOUTH) / CELL_DEGREES), COLUMNS), WATER, np.int8)
    for country, rings in _countries(sources):
        _fill(cells, rings, country)
    cells[[0, -1]] = cells[:, [0, -1]] = WATER
    cells = cells.ravel()
    starts = np.concatenate([[0], np.flatnonzero(cells[1:] != cells[:-1]) + 1])
    return Land((*CODES.values(), ""), starts, cells[starts])


def _countries(sources):
    atlas, indices = Atlas(sources), {name: index for index, name in enumerate(CODES)}
    for name, polygon in atlas.polygons():
        rings = list(map(atlas.points, polygon))
        lon, lat = rings[0].T
        if ((lon > WEST) & (lon < EAST) & (lat > SOUTH) & (lat < NORTH)).any():
            lon[lon < -160] += 360  # Russia crosses the date line
            yield indices.get(name, ELSEWHERE), rings


def _fill(cells, rings, value):
    """Each row is filled between every other crossing of the rings."""
    corners = [(ring - (WEST, SOUTH)) / CELL_DEGREES - (0, 0.5) for ring in rings]
    (x, y), (to_x, to_y) = (np.concatenate([ring[part] for ring in corners]).T for part in np.s_[:-1, 1:])
    for row in range(max(int(y.min()), 0), min(int(y.max()) + 1, len(cells))):
        cut = (y <= row) != (to_y <= row)
        crossings = x[cut] + (row - y[cut]) / (to_y[cut] - y[cut]) * (to_x[cut] - x[cut])
        for west, east in np.sort(crossings).round().clip(0, COLUMNS).astype(int).reshape(-1, 2):
            cells[row, west:east] = value
