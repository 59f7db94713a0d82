"""The list of trucks."""

from collections import Counter
from dataclasses import replace

import pandas as pd

from dashboard.tables.editor import EditedWeek
from dashboard.tables.grid import frame
from engine.model import InputError, Problem
from engine.model.schema import TRUCKS, Row


def fleet_table(edited: EditedWeek) -> pd.DataFrame:
    return frame(TRUCKS, map(TRUCKS.row, edited.week.trucks.values()))


def with_fleet_rows(edited: EditedWeek, rows: list[Row]) -> EditedWeek:
    """The fleet becomes exactly these rows."""
    trucks = [TRUCKS.record(row) for row in rows]
    problems = [
        Problem(f"There are {times} trucks called {id_}.", "Give each its own name.")
        for id_, times in Counter(truck.id for truck in trucks).items()
        if id_ and times > 1
    ]
    if not all(truck.id and truck.depot for truck in trucks):
        problems.append(Problem("A truck lacks its name or its depot.", "Fill in both, or delete the row."))
    if problems:
        raise InputError(problems)
    return edited._replace(week=replace(edited.week, trucks={truck.id: truck for truck in trucks}))
