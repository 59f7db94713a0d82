"""Reading and writing weeks, plans and settings."""

from engine.files.week.plan_file import plan_to_csv, read_plan, write_plan
from engine.files.week.road_file import read_road_table
from engine.files.week.settings_file import read_settings
from engine.files.week.template import template_workbook
from engine.files.week.week_reader import read_uploads, read_week
from engine.files.week.week_writer import week_to_zip, write_week

__all__ = [
    "plan_to_csv",
    "read_plan",
    "read_road_table",
    "read_settings",
    "read_uploads",
    "read_week",
    "template_workbook",
    "week_to_zip",
    "write_plan",
    "write_week",
]
