"""The source draws a road straight from junction to junction, and so across bays and the bends of rivers.

A place on the far bank could join it there, and would have crossed the water with no bridge.
"""

import math
from itertools import groupby, pairwise

import numpy as np
import shapely

from engine.geo.network.graph import LONGEST_ROAD_METRES
from engine.geo.network.land import flat_metres
from engine.geo.network.water import is_wet, sideways, waters

STEP_METRES = 100
# In degrees from the water:
SHORE = 0.001  # a junction's position is rounded by less than this
DOUBT = 0.004  # a junction this near may be on either bank
VALLEY = 0.015  # and so may a road that stays this near, between two crossings
BEND_METRES = 1_200  # from one bend of a way along the bank to the next
SLACK = 1.05  # how much longer than its road such a way may be
_ASIDE = np.array([0, 0.03, -0.03, 0.07, -0.07, 0.13, -0.13, 0.22, -0.22, 0.35, -0.35, 0.55, -0.55, 1, -1])
_WIDEST_METRES = 8_000  # what the last of those stands for, at most


def keep_to_banks(roads):
    """Lead a road round the water if it is long enough for that. Else it has a bridge or tunnel."""
    pairs = roads.pairs()
    starts, ends = roads.ends(pairs)
    for index in np.flatnonzero(is_wet(starts, ends)):
        (a, b, metres), start, end = pairs[index], starts[index], ends[index]
        way = _along_the_bank(start, end)
        if way is not None and (length := flat_metres(way[:-1], way[1:]).sum()) <= metres * SLACK:
            _divide(roads, a, b, way[1:-1], max(metres, length))
        else:
            cuts, astray = _stretches(start, end)
            pieces = _divide(roads, a, b, cuts, metres)
            roads.astray |= {frozenset(piece) for piece, lost in zip(pieces, astray, strict=True) if lost}


def cut_long_roads(roads):
    for a, b, metres in roads.pairs():
        if (parts := math.ceil(roads.straight(a, b) / LONGEST_ROAD_METRES)) > 1:
            between = np.linspace(roads.points[a], roads.points[b], parts + 1)[1:-1]
            pieces = _divide(roads, a, b, between, metres)
            if frozenset((a, b)) in roads.astray:
                roads.astray.update(map(frozenset, pieces))


def _divide(roads, a, b, points, metres):
    """Lead a road by way of new junctions, and return its pieces."""
    roads.unlink(a, b)
    pieces = list(pairwise([a, *map(roads.add, points), b]))
    lengths = np.array([roads.straight(*piece) + 1 for piece in pieces])
    for piece, share in zip(pieces, lengths / lengths.sum(), strict=True):
        roads.link(*piece, metres * share)
    return pieces


def _along_the_bank(start, end):
    """The corners of the shortest dry way through rows of points that lie across the line, or None."""
    straight = max(float(flat_metres(start, end)), 1)
    aside = _ASIDE[:, None] * sideways(start, end) * min(1, _WIDEST_METRES / straight)
    middles = np.linspace(start, end, math.ceil(straight / BEND_METRES) + 2)[1:-1]
    ways, metres = start[None, None], np.zeros(1)
    for row in [*(np.round(middle + aside, 3) for middle in middles), end[None]]:
        last = ways[:, -1, None]
        totals = np.where(is_wet(last, row), np.inf, metres[:, None] + flat_metres(last, row))
        if not (reached := np.isfinite(totals).any(axis=0)).any():
            return None
        ways = np.concatenate([ways[totals.argmin(axis=0)], row[:, None]], axis=1)[reached]
        metres = totals.min(axis=0)[reached]
    return _pulled_tight(ways[0])


def _pulled_tight(way):
    kept = [0]
    while (at := kept[-1]) < len(way) - 1:
        kept.append(at + 1 + np.flatnonzero(~is_wet(way[at], way[at + 1 :]))[-1])
    return way[kept]


def _stretches(start, end):
    """Where to cut a line that crosses water, and for each piece whether it is astray."""
    points = np.linspace(start, end, math.ceil(flat_metres(start, end) / STEP_METRES) + 2)
    steps = shapely.linestrings(np.stack([points[:-1], points[1:]], axis=1))
    wet, doubtful, valley = (_near_water(steps, reach) for reach in (SHORE, DOUBT, VALLEY))
    runs = [list(run) for _, run in groupby(range(len(steps)), wet.__getitem__)]
    dry = [run for run in runs if not wet[run[0]]]
    # Between leaving a bank and coming back to it, the line only cuts a bend.
    cutting = [
        run
        for before, run, after in zip(dry, dry[1:], dry[2:], strict=False)
        if _along_the_bank(points[before[-1]], points[after[0] + 1]) is not None
    ]
    astray = [run in cutting or (valley if run in runs[1:-1] else doubtful)[run].all() for run in runs]
    changes = [at for at in range(1, len(runs)) if astray[at] != astray[at - 1]]
    return points[[runs[at][0] for at in changes]], [astray[at] for at in [0, *changes]]


def _near_water(lines, degrees):
    return np.isin(np.arange(len(lines)), waters().query(lines, "dwithin", degrees)[0])
