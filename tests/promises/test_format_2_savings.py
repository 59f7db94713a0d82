"""A run that was held to limits, and a review in steps, open as they were stored."""

import shutil
from pathlib import Path

from engine.planning import Limits
from engine.store import RunStore
from engine.studies import open_study
from engine.studies.savings.waterfall import waterfall

STORED = Path(__file__).with_name("format-2")


def test_a_run_keeps_its_limits():
    assert RunStore(STORED / "runs").open("within-limits").result.limits == Limits(trucks=2, late_hours=0.5)


def test_a_review_keeps_its_steps(tmp_path):
    saved = open_study(shutil.copytree(STORED / "studies" / "steps", tmp_path / "steps"))
    steps = waterfall(saved.results())
    assert [step.means["trucks"] for step in steps] == [4, 2, 2, 2, 2]
    assert [len(variant.held_to_history) for variant in saved.study.variants[0]] == [0, 7, 7, 6, 0]
    assert all(saved.result(step.plan).verdict.legal for step in steps)
