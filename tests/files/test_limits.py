import io

import pytest
import xlsxwriter

from engine.files import read_uploads, read_week
from engine.files.limits import MAX_FILE_BYTES
from tests.files.forms import ods, zipped
from tests.files.weeks import files_with, problems_of, week_with


def refusal(name, data):
    (problem,) = problems_of(read_uploads, files_with(trucks=None) | {name: data})
    return problem.message


def test_a_file_that_is_too_large_also_when_zipped():
    large = bytes(MAX_FILE_BYTES + 1)
    assert "limit is 50 MB" in refusal("trucks.csv", large)
    archive = zipped(files_with() | {"trucks.csv": large})
    assert "limit is 50 MB" in str(problems_of(read_uploads, {"week.zip": archive}))


def test_a_small_workbook_with_a_cell_in_the_far_corner():
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "truck_id")
        sheet.write("CV60000", "x")
    assert "6,000,000 cells" in refusal("trucks.xlsx", out.getvalue())
    repeated = ods([list("abcdef")], ' table:number-rows-repeated="1000000"')
    assert "6,000,000 cells" in refusal("trucks.ods", repeated)


@pytest.mark.parametrize(("table", "limit"), [("requests", 10_000), ("locations", 6_000), ("trucks", 5_000)])
def test_too_many_records(table, limit):
    rows = f"{table[:-1]}_id,x\n" + "a,b\n" * (limit + 1)
    (problem,) = problems_of(week_with, **{table: rows})
    assert f"at most {limit:,} {table}" in problem.message


def test_a_zip_is_never_unpacked_to_disk(tmp_path):
    (inner := tmp_path / "inner").mkdir()
    (inner / "week.zip").write_bytes(zipped({f"../{name}": data for name, data in files_with().items()}))
    assert read_week(inner / "week.zip") == week_with()
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["inner", "week.zip"]
