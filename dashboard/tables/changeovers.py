"""Which products need a cleaning between them."""

from dataclasses import replace

import pandas as pd

from dashboard.tables.editor import EditedWeek
from dashboard.tables.grid import frame
from engine.model import InputError, Problem
from engine.model.schema import CHANGEOVERS, Changeover, Row


def changeover_table(edited: EditedWeek) -> pd.DataFrame:
    pairs = edited.week.changeovers.items()
    return frame(CHANGEOVERS, (Changeover(*pair, needed)._asdict() for pair, needed in pairs))


def with_changeover_rows(edited: EditedWeek, rows: list[Row]) -> EditedWeek:
    changeovers: dict[tuple[str, str], bool] = {}
    for row in rows:
        pair, needed = (row["previous"], row["next"]), bool(row["cleaning"])
        if all(pair) and changeovers.setdefault(pair, needed) != needed:
            message = f"From {pair[0]} to {pair[1]} is listed both with and without a cleaning."
            raise InputError(Problem(message, "Delete one of the two rows."))
    return edited._replace(week=replace(edited.week, changeovers=changeovers))
