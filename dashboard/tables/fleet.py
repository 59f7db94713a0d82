"""The list of trucks."""

from dataclasses import replace

import pandas as pd

from dashboard.tables.editor import EditedWeek
from dashboard.tables.grid import frame
from engine.carrier.row_reader import RowReader
from engine.files.week.notices import skill_notices
from engine.files.week.typed_rows import Texts, rows_as_text
from engine.model.schema import TRUCKS


def fleet_table(edited: EditedWeek) -> pd.DataFrame:
    return frame(TRUCKS, rows_as_text(TRUCKS, edited.week.trucks.values(), edited.week))


def with_fleet_rows(edited: EditedWeek, rows: list[Texts]) -> EditedWeek:
    """The fleet becomes exactly these rows."""
    reader = RowReader(edited.week)
    trucks = reader.read(TRUCKS, rows, edited.week.trucks.values())
    week = replace(reader.week, trucks={truck.id: truck for truck in trucks})
    return edited._replace(week=week, notices=(*reader.notices, *skill_notices(week)))
