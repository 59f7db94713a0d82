"""A plan's downloads. Each file is made only when its button is pressed."""

import re
from collections.abc import Callable
from functools import partial
from typing import Literal

import streamlit as st

from dashboard import state
from dashboard.state.baseline import history_of, week_as_driven
from dashboard.state.cache import verdict_for
from engine.exports import plan_geojson, plan_workbook, stops_csv
from engine.exports.sheets.languages import LANGUAGES
from engine.exports.sheets.pages import driver_sheets
from engine.files import plan_to_csv
from engine.model import Plan, Week
from engine.store.working import working_week_to_zip
from engine.words.counting import counted

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def render(week: Week, plan: Plan, name: str = "") -> None:
    """A row of buttons. The report compares the plan with the week's history, if it has one."""
    with st.container(horizontal=True, gap="xsmall"):
        _buttons(week, plan, partial(_report_against_history, week, plan, name), "content")
        with st.popover("Driver sheets", icon=":material/print:"):
            sheets(week, plan)


def menu(week: Week, plan: Plan, name: str = "", report: Callable[[], str] | None = None) -> None:
    """The same buttons behind one. `report` makes a report other than the one against history."""
    with st.popover("Download", icon=":material/download:"), st.container(gap="xsmall"):
        _buttons(week, plan, report or partial(_report_against_history, week, plan, name), "stretch")
        sheets(week, plan)


def sheets(week: Week, plan: Plan, *truck_ids: str, key: str = "sheets") -> None:
    """Of these trucks or all, with a button for each language. What is downloaded counts as handed out."""
    named = truck_ids if len(truck_ids) <= 3 else ["changed"]
    st.caption("To print, in the driver's language" if truck_ids else "Driver sheets of all trucks, to print")
    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        for code, name in LANGUAGES.items():
            st.download_button(
                name,
                partial(driver_sheets, week, plan, trucks=truck_ids, language=code),
                f"{_file_stem(week, 'sheets', *named, code)}.html",
                "text/html",
                key=f"{key} {truck_ids} {code}",
                on_click=state.sheets_handed_out,
                args=(plan, truck_ids or None),
            )


def _file_stem(week: Week, *words: str) -> str:
    return "-".join(re.findall(r"\w+", " ".join([week.name[:60], f"{week.start:%Y-%m-%d}", *words])))


def _buttons(week: Week, plan: Plan, report: Callable[[], str], width: Literal["content", "stretch"]) -> None:
    stem, flag = _file_stem(week), ""
    if broken := len(verdict_for(week, plan).violations):
        st.badge(f"This plan breaks {counted(broken, 'rule')}", icon=":material/error:", color="red")
        flag = "-breaks-rules"  # plan.csv has nowhere else to say so
    stem += flag
    shown = state.current_plan()
    working = shown.working if shown and shown.plan is plan else None
    workbook = partial(plan_workbook, week, plan, working=working)
    files: list[tuple[str, str, str, str, Callable[[], bytes | str]]] = [
        ("Excel workbook", "table_view", f"{stem}.xlsx", XLSX, workbook),
        ("HTML report", "article", f"{stem}.html", "text/html", report),
        ("Stops (CSV)", "list", f"{stem}-stops.csv", "text/csv", partial(stops_csv, week, plan)),
        ("plan.csv", "csv", f"plan{flag}.csv", "text/csv", partial(plan_to_csv, plan)),
        (
            "Map layer (GeoJSON)",
            "map",
            f"{stem}.geojson",
            "application/geo+json",
            partial(plan_geojson, week, plan),
        ),
    ]
    if working and working.is_under_way:
        with_decisions = partial(working_week_to_zip, working)
        files.append(
            ("week.zip, with your decisions", "folder_zip", "week.zip", "application/zip", with_decisions)
        )
    for label, icon, file_name, mime, make in files:
        st.download_button(
            label, make, file_name, mime, icon=f":material/{icon}:", on_click="ignore", width=width
        )


def _report_against_history(week: Week, plan: Plan, name: str) -> str:
    from dashboard.panels.shared.saved_studies import report_sections
    from engine.exports.report import plan_report

    if not week.history or plan.recorded:
        return plan_report(week, plan, name=name)
    week = week_as_driven(week)
    history = history_of(week)
    return plan_report(
        week, plan, history.plan, name=name, notes=history.notices, after_summary=report_sections(week)
    )
