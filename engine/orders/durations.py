"""Service times that an export gives in hours."""

import re

from engine.files.sheets.cells import is_null
from engine.files.sheets.table import Table
from engine.model.records import SIDES
from engine.orders.columns.contents import hold_hours, hours_in, sample

_NAMES_HOURS = re.compile(r"\b[hu]\b|hour|hrs|uur|uren|st(un)?d", re.IGNORECASE)


def hours_to_minutes(table: Table) -> None:
    """Fills each side's minutes from its hours, in the table's own copy of its rows."""
    for side in SIDES:
        hours, minutes = f"{side}_hours", f"{side}_minutes"
        if minutes in table and hold_hours(sample(table, table.columns[minutes])):
            table.notices.append(
                f"The values of {table.title(minutes)} look like hours, but were read as minutes. "
                f"If they are hours, make the column {side} hours."
            )
        if hours not in table or minutes in table:
            continue
        table.columns[minutes] = position = table.columns[hours]
        values = list(map(hours_in, table.cells(hours)))
        known = [value for value in values if value]
        # A spreadsheet's 1:30 is the number 0.0625.
        in_days = bool(known) and max(known) < 0.25 and any(round(value, 2) != value for value in known)
        for row, value in zip(table.rows, values, strict=True):
            if value is not None and not is_null(row[position]):
                row[position] = str(round(value * (1440 if in_days else 60)))
        if known and not _NAMES_HOURS.search(table.title(hours)):
            unit = "parts of a day" if in_days else "hours"
            table.notices.append(
                f"The values of {table.title(hours)} look like {unit}, and were read so. "
                f"If they are minutes, make the column {side} minutes."
            )
