"""Ceilings on the cost at a fixed effort. Each lies 1.5 to 3% above what the search reaches."""

import engine
from engine import SearchOptions
from engine.search.default import rounds


def test_the_average_sample():
    """Annealing alone ends a tenth higher."""
    verdict = engine.solve(engine.sample_week("average"), SearchOptions(iterations=14_000, threads=2)).verdict
    assert verdict.cost < 109_000 and verdict.legal


def test_the_everyday_sample_and_how_it_holds_up():
    week = engine.sample_week("everyday")
    result = engine.solve(week, SearchOptions(iterations=8_000, threads=2))
    replay = engine.replay(week, result.plan)
    assert result.verdict.cost < 434_000 and result.verdict.legal
    assert replay.late_stops < 0.035 * replay.stops and replay.missed_stops < 0.005 * replay.stops
    assert replay.shifts_over < 0.012 * replay.shifts


def test_a_small_week_finds_its_way_to_a_truck_less():
    """Annealing alone stays with five trucks, at an eighth more. One seed in fifteen or so does too."""
    week, options = engine.generate_week(25, seed=3), SearchOptions(iterations=20_000, threads=2)
    verdicts = [engine.solve(week, options.changed({"seed": seed})).verdict for seed in range(4)]
    assert sum(each.trucks == 4 and each.cost < 7_900 for each in verdicts) >= 3


def test_a_long_run_ends_by_bettering_parts_of_its_best_plan(monkeypatch):
    costs, finish = [], rounds._finish

    def watched(pool, cooling):
        costs.append((pool.fraction, pool.lead.cost))
        finish(pool, cooling)
        costs.append((pool.fraction, pool.lead.cost))

    monkeypatch.setattr(rounds, "_finish", watched)
    engine.solve(engine.generate_week(150, seed=2), SearchOptions(iterations=40_000, threads=2))
    (began, before), (ended, after) = costs
    assert 0.6 < began < 0.8 and ended == 1 and after < before
