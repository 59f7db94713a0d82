from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import highspy
import numpy as np
import pytest

from engine.exact.branching import Branching
from engine.exact.transport import least_transport_cost
from engine.highs import SolverError, Status
from engine.linear_program import Program

COST = np.array([[1.0, 50, 60], [2, 70, 90], [3, 40, 95]])


def callers_own_run():
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 2)
    highs.addVar(0, 1)
    highs.run()
    return highs.getModelStatus()


def our_run():
    return least_transport_cost(COST, [1, 1, 1], [1, 1, 1])


@pytest.mark.parametrize("order", [(callers_own_run, our_run), (our_run, callers_own_run)])
def test_a_caller_may_use_highs_with_another_thread_count(order):
    with ThreadPoolExecutor(1) as thread:
        answers = {work: thread.submit(work).result() for work in order}
    assert answers == {callers_own_run: Status.kOptimal, our_run: 60 + 2 + 40}


def test_a_failed_run_is_no_bound(monkeypatch):
    monkeypatch.setattr(highspy.Highs, "run", lambda _: highspy.HighsStatus.kError)
    with pytest.raises(SolverError, match="HiGHS ended with"):
        our_run()
    program = Program()
    program.variable(1, cost=1, integer=True)
    with pytest.raises(SolverError):
        Branching(program.to_highs(), None, 10, 10, 0).ends_within(30)


def test_nothing_runs_highs_in_another_way():
    engine = Path(__file__).parents[1] / "engine"
    texts = {path.name: path.read_text(encoding="utf-8") for path in engine.rglob("*.py")}
    assert [name for name, text in texts.items() if "highs.run()" in text or "Highs()" in text] == [
        "highs.py"
    ]
