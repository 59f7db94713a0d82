import re
from contextlib import suppress
from dataclasses import replace

from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from engine.files import read_uploads, template_workbook, week_to_zip
from engine.files.sheets.cells import guard, text_of, tidy
from engine.files.week.week_writer import week_to_workbook
from engine.model import InputError
from tests.files.forms import DATES, Form, week_files
from tests.files.weeks import weeks


def seeded(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        phases=[Phase.generate],
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )


forms = st.builds(
    Form,
    suffix=st.sampled_from(["csv", "tsv", "txt", "xlsx", "xls", "ods"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]),
    delimiter=st.sampled_from(",;\t|"),
    line_end=st.sampled_from(["\r\n", "\n"]),
    decimal=st.sampled_from(".,"),
    dates=st.sampled_from(list(DATES)),
    null=st.sampled_from(["", "NULL", "#N/A", "n.v.t.", "-"]),
    split_times=st.booleans(),
    framed=st.booleans(),
    shouting=st.booleans(),
    backwards=st.booleans(),
)


@seeded(60)
@given(weeks(), forms)
def test_a_week_in_any_form_reads_as_itself(week, form):
    assert read_uploads(week_files(week, form)) == week


@seeded(12)
@given(weeks())
def test_what_we_write_reads_back_equal(week):
    for name, write in (("week.zip", week_to_zip), ("week.xlsx", week_to_workbook)):
        back = read_uploads({name: write(week)})
        assert (back, back.name) == (week, week.name or "week")


@seeded(100)
@given(st.text("'=+-@\"aNUL/1"))
def test_the_formula_guard_is_undone_exactly(text):
    assert not guard(text).startswith(tuple("=+-@"))
    assert text_of(guard(text)) == text


@seeded(100)
@given(st.text("'=+-@\"a;\t\n ").map("a{}a".format))
def test_so_is_the_guard_within_a_cell(text):
    assert not re.search(r"""[;\t\n][ "']*[=+@-]""", guard(text))
    assert text_of(tidy(guard(text))) == text_of(text) == text


SCRAPS = [
    b"",
    b"\x00",
    b'"',
    b",",
    b";",
    b"\n",
    b"\xff",
    b"-",
    b"9999",
    b"1e999",
    b"nan",
    b"[",
    b".",
    b":",
    b"\xc2\xb2",
]


@seeded(100)
@given(st.data(), st.sampled_from(["csv", "csv", "csv", "xlsx", "ods", "zip", "template"]))
def test_a_mangled_file_gives_a_week_or_our_own_error(tiny, data, kind):
    whole = {"zip": lambda: {"w.zip": week_to_zip(tiny)}, "template": lambda: {"w.xlsx": template_workbook()}}
    files = whole[kind]() if kind in whole else week_files(tiny, replace(Form(), suffix=kind))
    name = data.draw(st.sampled_from(sorted(files)))
    for _ in range(data.draw(st.integers(1, 4))):
        at, length = (
            data.draw(st.integers(0, 999)) * len(files[name]) // 1000,
            data.draw(st.sampled_from([0, 1, 5, 10_000])),
        )
        files[name] = files[name][:at] + data.draw(st.sampled_from(SCRAPS)) + files[name][at + length :]
    with suppress(InputError):
        assert read_uploads(files).start < read_uploads(files).end
