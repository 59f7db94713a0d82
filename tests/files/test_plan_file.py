from dataclasses import replace

import pytest

from engine.files import plan_to_csv, read_plan, read_uploads, write_plan
from engine.files.week.plan_file import HEADER
from engine.model import Plan
from engine.review import stops_of
from tests.files.forms import Form, table_bytes, week_files
from tests.files.weeks import problems_of


@pytest.mark.parametrize(
    "form",
    [
        Form(delimiter=";", dates="dutch", encoding="cp1252", framed=True, shouting=True, null="NULL"),
        Form(suffix="xlsx", backwards=True),
        Form(dates="american", delimiter="\t", encoding="utf-16"),
        Form(split_times=True),
    ],
)
def test_a_plan_in_any_form_reads_as_itself(tmp_path, tiny, tiny_plan, form):
    rows = [(a.truck_id, a.kind, a.start, a.end, a.location, a.request_id) for a in tiny_plan.activities]
    (tmp_path / "plan").write_bytes(table_bytes([HEADER, *rows], form))
    assert read_plan(tmp_path / "plan", tiny) == tiny_plan


def test_a_formula_is_written_as_text_and_read_back(tmp_path, tiny, tiny_plan):
    plan = Plan((replace(tiny_plan.activities[0], truck_id="=1+1"),))
    write_plan(plan, tmp_path / "plan.csv")
    assert plan_to_csv(plan).splitlines()[1] == b"'=1+1,drive,2025-03-03 00:00,2025-03-03 02:12,P3,"
    assert read_plan(tmp_path / "plan.csv", tiny) == plan


def test_a_plan_serves_as_history(tiny, tiny_plan):
    week = read_uploads(week_files(tiny, Form()) | {"history.csv": plan_to_csv(tiny_plan)})
    assert week.history == stops_of(tiny_plan)


def test_all_bad_rows_of_a_plan_are_reported(tmp_path, tiny):
    rows = "V1,fly,2025-03-03 00:00,2025-03-03 01:00,P3,\nV1,load,2025-03-03 01:00,,P3,R3\n"
    (tmp_path / "plan.csv").write_text(f"{','.join(HEADER)}\n{rows}", encoding="utf-8")
    problems = problems_of(read_plan, tmp_path / "plan.csv", tiny)
    assert [(problem.row, problem.column) for problem in problems] == [(2, "activity"), (3, "end")]
