"""The rules by which scripts/make_roads.py keeps its own links out of the water."""

from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

from engine.geo.network.water import is_wet


@pytest.fixture
def scripts(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "scripts")
    return import_module("road_network.roads"), import_module("road_network.banks")


@pytest.mark.parametrize(("south", "mended"), [(51.98, True), (51.925, False)])
def test_a_gap_is_mended_unless_a_river_runs_through_it(scripts, south, mended):
    building, _ = scripts
    roads = building.Roads((south + step, 4.86) for step in (0, 0.008, 0.028, 0.04))  # by the Lek
    roads.link(0, 1, 900)
    roads.link(2, 3, 1_400)
    building.mend_holes(roads)
    assert (2 in roads.links[1]) == mended


@pytest.mark.parametrize(("metres", "bridged"), [(20_000, False), (7_700, True)])
def test_a_road_across_a_bend_keeps_to_its_bank_if_it_is_long_enough(scripts, metres, bridged):
    building, banks = scripts
    roads = building.Roads([(49.465, 0.83), (49.47, 0.935)])  # over a loop of the Seine
    roads.link(0, 1, metres)
    banks.keep_to_banks(roads)
    pieces = {frozenset((a, b)): np.array([roads.points[a], roads.points[b]]) for a, b, _ in roads.pairs()}
    wet = {piece for piece, ends in pieces.items() if is_wet(*ends)}
    assert bool(wet) == bridged and wet == roads.astray
    assert sum(length for *_, length in roads.pairs()) == pytest.approx(metres, abs=5)
