import csv
import io
from dataclasses import replace
from datetime import datetime

import pytest
import xlsxwriter
import xlwt

from engine.files import read_uploads, read_week, write_week
from engine.files.disk.limits import MAX_FILE_BYTES
from engine.files.sheets.workbook_reader import read_workbook
from engine.files.week.settings_file import parse_toml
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


@pytest.mark.parametrize("part", ["a", '"a"', " 'a.b' ", r'"\""'])
@pytest.mark.parametrize("form", ["{} = 1", "[{}]", "x = {{ {} = 1 }}"])
def test_a_setting_with_an_endless_name(part, form):
    text = "# fine\n" + form.format(".".join([part] * 3000))
    (problem,) = problems_of(parse_toml, "settings.toml", text.encode())
    assert (problem.row, "over 20 parts" in problem.message) == (2, True)


def test_many_dots_in_comments_and_numbers_are_ordinary():
    text = f"# {'.' * 80} {'One. More words. ' * 40}\nvalues = [{'0.5, ' * 99}]"
    assert parse_toml("study.toml", text.encode()) == {"values": [0.5] * 99}


def xlsx_of(text, rows):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        book.add_worksheet().write_column(0, 0, [text] * rows)
    return out.getvalue()


def xls_of(text, rows):
    book, out = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("trucks")
    for row in range(rows):
        sheet.write(row, 0, text)
    book.save(out)
    return out.getvalue()


def ods_of(text, rows):
    return ods([[text]], f' table:number-rows-repeated="{rows}"')


@pytest.mark.parametrize(
    ("book", "rows"), [(xlsx_of, 2_000), (xls_of, 2_000), (ods_of, 2_000), (ods_of, 900_000)]
)
def test_a_small_workbook_that_repeats_one_long_text(book, rows):
    (problem,) = problems_of(read_workbook, "trucks.xlsx", book("x" * 30_000, rows))
    assert "limit of 50 MB" in problem.message
    assert len(read_workbook("trucks.xlsx", book("x" * 30_000, 3))[0].rows) == 3


@pytest.mark.parametrize("date_1904", [False, True])
def test_the_end_of_a_day_in_either_date_system(date_1904):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True, "date_1904": date_1904}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, [0.25, 1, 1.25], book.add_format({"num_format": "hh:mm"}))
        sheet.write(0, 3, 1, book.add_format({"num_format": "[h]:mm"}))
        sheet.write(0, 4, datetime(2025, 3, 3, 8), book.add_format({"num_format": "yyyy-mm-dd hh:mm"}))
    assert read_workbook("x.xlsx", out.getvalue())[0].rows == [
        ["06:00", "24:00", "30:00", "24:00", "2025-03-03 08:00"]
    ]


@pytest.mark.parametrize(
    "customer", ["a;=2+2", 'a;"@b', "a\n-1", "a\t+1", "a;'=2", "=1;=2", "<r>a&b</r>", "a;'t"]
)
def test_text_stays_text_whatever_the_separator(customer, tmp_path):
    week = week_with()
    week = week.with_requests(replace(each, customer=customer) for each in week.requests.values())
    for name in ("week", "week.xlsx"):
        write_week(week, tmp_path / name)
        assert read_week(tmp_path / name).requests == week.requests
    lines = (tmp_path / "week" / "requests.csv").read_text(encoding="utf-8").splitlines()
    for separator in ",;\t":
        cells = [cell for line in lines for cell in next(csv.reader([line], delimiter=separator))]
        assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]
