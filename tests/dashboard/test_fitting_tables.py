"""Tables fit a narrow window, and no column is lost to that."""

import pandas as pd
import pytest

from dashboard.plain_table import side_by_side
from dashboard.tables.editor import EditedWeek
from dashboard.tables.fleet import FLEET_GROUPS, fleet_table
from dashboard.tables.grid import configs
from dashboard.tables.groups import ALL, ROOM_PIXELS, fitted, where_to_mend
from dashboard.tables.locations import LOCATION_GROUPS, location_table
from dashboard.tables.requests import REQUEST_GROUPS, request_columns, request_table
from engine.model import Problem
from engine.model.schema import LOCATIONS, TRUCKS

EDITORS = {
    "request_id": (request_table, request_columns(), REQUEST_GROUPS),
    "truck_id": (fleet_table, configs(TRUCKS), FLEET_GROUPS),
    "location_id": (location_table, configs(LOCATIONS), LOCATION_GROUPS),
}


@pytest.mark.parametrize("key", EDITORS)
def test_every_column_is_in_a_group_that_names_the_row_and_fits_whatever_it_holds(tiny, key):
    to_table, columns, groups = EDITORS[key]
    table = to_table(EditedWeek(tiny, {})).map(lambda _: "long " * 60)

    assert set().union(*groups.values()) == set(table)
    for group in groups.values():
        assert key in group
        assert sum(each["width"] for each in fitted(columns, table[list(group)]).values()) <= ROOM_PIXELS


def test_a_fault_out_of_sight_names_its_group():
    problems = [
        Problem("Empty.", file=f"Request A, B, {label}") for label in ("Unloading from", "Unloading by")
    ]
    hints = {
        shown: where_to_mend(problems, request_columns(), REQUEST_GROUPS, shown)
        for shown in ("Trip", "Windows", ALL)
    }

    assert "Windows" in hints["Trip"] and not hints["Windows"] and not hints[ALL]


def test_a_wide_table_goes_on_below_with_its_keys():
    table = pd.DataFrame([["Fewer trucks", "Week 10", *["−12,345 ± 6,789 (may be chance)"] * 9]])
    parts = side_by_side(table, keys=2)

    assert len(parts) > 1 and all(part[:2] == [0, 1] for part in parts)
    assert [position for part in parts for position in part[2:]] == list(range(2, 11))
    assert side_by_side(table.iloc[:, :4], keys=2) == [[0, 1, 2, 3]]
