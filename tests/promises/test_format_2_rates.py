from pathlib import Path

from engine import figures
from engine.store import RunStore


def test_a_run_keeps_its_rates_and_euros():
    run = RunStore(Path(__file__).parent / "format-2" / "priced-runs").open("priced")
    assert run.week.settings.rates.model_dump() == {"per_km": 2, "per_hour": 30, "per_truck": 500}
    assert run.euros == figures(run.week, run.result.plan).euros == 1460
