"""A plan that breaks a rule says so in each of its files, and before anything else."""

import io
import json
import re

import pytest
from python_calamine import CalamineWorkbook

from engine.exports import plan_geojson, plan_workbook
from engine.exports.report import plan_report
from tests.builders import Driver, line_week, plan_of, request


@pytest.fixture
def broken():
    week = line_week(request("R1", 60, 90, load=(1, 1), category="C"))
    return week, plan_of(Driver(week).load("R1", 4).unload("R1").home())


def test_the_report_opens_with_them(broken):
    assert re.findall("<h2>(.*?)</h2>", plan_report(*broken))[0] == "Rules broken by the plan (1)"


def test_the_workbook_opens_with_them(broken):
    summary = CalamineWorkbook.from_filelike(io.BytesIO(plan_workbook(*broken))).get_sheet_by_index(0)

    label, text = summary.to_python()[1]
    assert label == "Warning" and "1 rule" in text and "Broken rules" in text


def test_the_map_layer_lists_them(broken):
    (message,) = json.loads(plan_geojson(*broken))["broken_rules"]

    assert "is 3 h late" in message
