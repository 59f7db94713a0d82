"""The list of trucks."""

from dataclasses import replace

import pandas as pd

from dashboard.tables.editor import EditedWeek
from dashboard.tables.grid import frame
from engine.carrier.row_reader import RowReader
from engine.files.week.notices import skill_notices
from engine.files.week.typed_rows import Texts, rows_as_text
from engine.model.schema import TRUCKS

FLEET_GROUPS = {
    "Where and when": ("truck_id", "depot", "end_depot", "available_from", "available_until", "skills"),
    "Daily hours": ("truck_id", "max_shift_hours", "works_from", "works_until", "max_work_hours"),
    "Weekly hours": (
        "truck_id",
        "max_week_hours",
        "usual_week_hours",
        "driven_last_week",
        "worked_last_weeks",
    ),
    "Last rest": ("truck_id", "last_worked", "worked_since"),
}


def fleet_table(edited: EditedWeek) -> pd.DataFrame:
    return frame(TRUCKS, rows_as_text(TRUCKS, edited.week.trucks.values(), edited.week))


def with_fleet_rows(edited: EditedWeek, rows: list[Texts]) -> EditedWeek:
    """The fleet becomes exactly these rows."""
    reader = RowReader(edited.week)
    trucks = reader.read(TRUCKS, rows, edited.week.trucks.values())
    week = replace(reader.week, trucks={truck.id: truck for truck in trucks})
    return edited._replace(week=week, notices=(*reader.notices, *skill_notices(week)))
