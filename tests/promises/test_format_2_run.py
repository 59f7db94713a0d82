"""A run that was stored with a table as arrays, and other trips over the network, keeps its score."""

from pathlib import Path

import pytest

from engine.geo.distances import Distances
from engine.store import RunStore


def test_a_run_on_the_network_opens_with_the_score_that_it_had():
    run = RunStore(Path(__file__).with_name("format-2") / "runs").open("on-the-network")
    verdict = run.result.verdict
    assert verdict.legal and (verdict.cost, verdict.total_km) == pytest.approx((1316.865, 323.3))
    assert Distances(run.week).trip("Geleen", "Antwerpen") == (120.5, 121)
