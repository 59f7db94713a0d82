"""When trucks may not drive, and where."""

from dataclasses import replace

import pandas as pd

from dashboard.tables.editor import EditedWeek
from dashboard.tables.grid import frame
from engine.carrier.row_reader import RowReader
from engine.files.week.typed_rows import Texts, rows_as_text
from engine.model.schema import BANS


def ban_table(edited: EditedWeek) -> pd.DataFrame:
    return frame(BANS, rows_as_text(BANS, edited.week.bans, edited.week))


def with_ban_rows(edited: EditedWeek, rows: list[Texts]) -> EditedWeek:
    reader = RowReader(edited.week)
    bans = tuple(reader.read(BANS, rows, edited.week.bans))
    return edited._replace(week=replace(edited.week, bans=bans), notices=tuple(reader.notices))
