"""Only the reasons that are shown are worked out."""

import pytest
from typer.testing import CliRunner

from engine import planning
from engine.cli.app import app
from engine.cli.commands.solve import LISTED_REASONS
from engine.exports.plan_excel import MOST_EXPLAINED, plan_workbook
from engine.files import write_week
from engine.model import Plan, Result, SearchOptions
from engine.planning.explain.reasons import Explainer
from engine.review import check
from tests.builders import Driver, line_week, plan_of, request
from tests.dashboard.pages import open_page
from tests.exports.test_workbook import read, records


@pytest.fixture
def week():
    hopeless = {"load": (1, 1), "category": "C"}
    requests = [request(f"R{n}", 600, 700, **hopeless, must_serve=n == 99) for n in range(100)]
    return line_week(*requests)


@pytest.fixture
def explained(monkeypatch):
    asked, reason = [], Explainer.reason

    def noting(self, request):
        asked.append(request.id)
        return reason(self, request)

    monkeypatch.setattr(Explainer, "reason", noting)
    return asked


def test_some_reasons_are_the_same_as_among_all(week):
    every = planning.explain_unserved(week, Plan())
    assert planning.explain_unserved(week, Plan(), only=["R7", "R99"]) == {
        id_: every[id_] for id_ in ("R99", "R7")
    }


def test_solve_explains_those_that_it_prints(week, explained, tmp_path):
    write_week(week, tmp_path / "week")
    flags = ["--out", str(tmp_path / "out"), "--iterations", "1", "--threads", "1"]
    printed = CliRunner().invoke(app, ["solve", str(tmp_path / "week"), *flags]).stdout
    assert len(explained) == LISTED_REASONS and explained[0] == "R99"
    assert all(f"  {id_}: " in printed for id_ in explained) and f"{100 - LISTED_REASONS} more" in printed


def test_the_workbook_explains_the_first_and_lists_them_all(week, explained):
    rows = records(read(plan_workbook(week, Plan()))["Unserved"])
    assert len(explained) == MOST_EXPLAINED and explained[0] == "R99"
    assert len(rows) == 100
    assert {row["Request"] for row in rows if "bulkplan explain" not in row["Why"]} == set(explained)


@pytest.mark.parametrize("page", ["optimise", "timeline"])
def test_a_page_explains_one_page_of_them(week, explained, page):
    open_page(page, week, Result(Plan(), check(week, Plan()), SearchOptions()))
    assert 0 < len(explained) <= 30 and explained[0] == "R99"


def test_a_reason_that_takes_trials_is_the_same_among_few():
    early = {"load": (1, 1), "category": "C", "minutes": 200}
    week = line_week(*(request(f"R{n}", 10, 20 + n, **early) for n in range(3)), request("Later", 30, 40))
    plan = plan_of(Driver(week).serve("R0").home())
    every = planning.explain_unserved(week, plan)
    assert {reason.kind for reason in every.values()} == {"no_room", "fits"}
    for id_, reason in every.items():
        assert planning.explain_unserved(week, plan, only=[id_]) == {id_: reason}
