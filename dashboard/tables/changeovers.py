"""Which products need a cleaning between them."""

from dataclasses import replace

import pandas as pd

from dashboard.tables.editor import EditedWeek
from dashboard.tables.grid import frame
from engine.carrier.row_reader import RowReader
from engine.files.week.typed_rows import Texts, rows_as_text
from engine.model import InputError, Problem, Week
from engine.model.errors import some
from engine.model.schema import CHANGEOVERS, Changeover


def changeover_table(edited: EditedWeek) -> pd.DataFrame:
    return frame(CHANGEOVERS, rows_as_text(CHANGEOVERS, _listed(edited.week), edited.week))


def with_changeover_rows(edited: EditedWeek, rows: list[Texts]) -> EditedWeek:
    week = edited.week
    changeovers: dict[tuple[str, str], bool] = {}
    for row in RowReader(week).read(CHANGEOVERS, rows, _listed(week)):
        if changeovers.setdefault((row.previous, row.next), row.cleaning) != row.cleaning:
            message = f"From {row.previous} to {row.next} is listed both with and without a cleaning."
            raise InputError(Problem(message, "Delete one of the two rows."))
    strange = sorted(set().union(*changeovers).difference(CHANGEOVERS.columns[0].known(week)))
    notices = (f"No request has these products: {some(strange)}.",) if strange else ()
    return edited._replace(week=replace(week, changeovers=changeovers), notices=notices)


def _listed(week: Week) -> list[Changeover]:
    return [Changeover(*pair, needed) for pair, needed in week.changeovers.items()]
