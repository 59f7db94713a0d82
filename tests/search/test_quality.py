"""Ceilings on the cost at a fixed effort. Each lies about 3% above what the search reaches."""

import engine
from engine import SearchOptions


def test_the_average_sample():
    """Annealing alone ends a tenth higher."""
    verdict = engine.solve(engine.sample_week("average"), SearchOptions(iterations=14_000, threads=2)).verdict
    assert verdict.cost < 110_000 and verdict.unserved == 0


def test_the_everyday_sample_and_how_it_holds_up():
    week = engine.sample_week("everyday")
    result = engine.solve(week, SearchOptions(iterations=8_000, threads=2))
    replay = engine.replay(week, result.plan)
    assert result.verdict.cost < 122_000 and result.verdict.legal
    assert replay.late_stops < 0.035 * replay.stops and replay.missed_stops < 0.005 * replay.stops
    assert replay.shifts_over < 0.012 * replay.shifts
