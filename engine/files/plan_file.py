"""plan.csv."""

import csv
from datetime import datetime
from pathlib import Path
from typing import Any

from engine.files.atomic import write_atomically
from engine.files.csv_writer import rows_to_csv
from engine.model import Activity, Plan, Week

HEADER = ("truck_id", "activity", "start", "end", "location", "request_id")


def read_plan(path: str | Path, week: Week) -> Plan:
    rows: list[Any] = list(csv.DictReader(Path(path).read_text(encoding="utf-8-sig").splitlines()))
    at = datetime.fromisoformat
    return Plan(
        tuple(
            Activity(
                r["truck_id"],
                r["activity"],
                at(r["start"]),
                at(r["end"]),
                r["location"] or None,
                r["request_id"] or None,
            )
            for r in rows
        )
    )


def plan_to_csv(plan: Plan) -> bytes:
    rows = (
        (row.truck_id, row.kind, row.start, row.end, row.location, row.request_id) for row in plan.activities
    )
    return rows_to_csv([HEADER, *rows])


def write_plan(plan: Plan, path: str | Path) -> None:
    write_atomically(path, plan_to_csv(plan))
