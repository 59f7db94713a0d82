import io
from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook

from engine.studies import study_report, study_workbook
from engine.studies.charts import difference_figures
from tests.builders import line_week, request
from tests.studies.cases import saved_study, studied, two_towns

AWKWARD = ["=1+1", "A&B <b>x</b>"]


def sheets(results):
    book = CalamineWorkbook.from_filelike(io.BytesIO(study_workbook(results)))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


@pytest.fixture
def customers():
    requests = [request("R1", 0, 200, customer=AWKWARD[0]), request("R2", 200, 0, customer=AWKWARD[1])]
    return studied("customers", replace(line_week(*requests), synthetic=True), seeds=3)


def test_the_workbook_has_numbers_to_compute_with_and_names_as_text(customers):
    book = sheets(customers)
    assert [row[0] for row in book["What each customer adds"][1:]] == AWKWARD
    assert ["Without =1+1", "As now", "Empty km", 200, 0, 3, "higher"] in book["Differences"]
    assert dict(zip(*book["As numbers"][:2], strict=True))["Empty km per load"] == -200
    assert len(book["Runs"]) == 1 + 9
    assert any("Synthetic" in row[0] for row in book["About"])


def test_the_report_answers_and_keeps_names_as_text(customers):
    report = study_report(customers)
    assert "Without =1+1, with 1 request fewer" in report
    assert "A&amp;B &lt;b&gt;x&lt;/b&gt;" in report
    assert "<b>x</b>" not in report
    assert "Distances: distance table" in report


def test_every_plan_is_a_dot_that_names_its_run(customers):
    figure, _ = difference_figures(customers)
    assert {tuple(key) for key in figure.data[1].customdata} == set(customers.keys)
    assert "&lt;b&gt;x" in figure.layout.yaxis.ticktext[2]


def test_scores_under_different_weights_are_shown_nowhere():
    weights = studied("truck-weight", two_towns())
    assert "score" not in str([rows for name, rows in sheets(weights).items() if name != "About"])
    assert ">Score<" not in study_report(weights)
    assert "Score" in sheets(studied("transfers", two_towns()))["Means"][0]


def test_a_study_without_results_exports_and_says_so():
    results = saved_study("transfers", two_towns()).results()
    assert ["Unfinished: 0 of 2 runs done."] in sheets(results)["About"]
    assert "Unfinished" in study_report(results)
