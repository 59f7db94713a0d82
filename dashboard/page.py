"""What all pages share: the header, and how bad input is shown."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path
from typing import TypeVarTuple

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard import legality, state
from dashboard.plain_table import show_table
from dashboard.setting_words import with_labels
from dashboard.text import day, escape
from engine.geo.distances import distance_basis
from engine.model import InputError, Problem, Verdict, Week
from engine.words.counting import counted

Subjects = TypeVarTuple("Subjects")

TABLE_FILES = ["xlsx", "csv", "xlsm", "xls", "ods", "tsv", "txt"]
WEEK_FILES = [*TABLE_FILES, "zip", "toml"]
CALL_LIST = "Call list"  # the view of the Timeline to which Optimise leads
_LISTED_PROBLEMS = 8


def header(
    title: str,
    purpose: str = "",
    *,
    plan: bool = False,
    about_week: bool = True,
    lists_rules: bool = False,
) -> DeltaGenerator:
    """The title, and the week that the page rests on: the open one, or with `plan` the shown plan's.

    Call it before `need_week` or `need_plan`, so that an empty page has its title too.
    A plan's broken rules get an alert, or only a badge if the page itself `lists_rules`.
    Returns the place for the page's main buttons, to the right of the title.
    """
    shown = state.current_plan() if plan else None
    week = shown.week if shown else state.current_week()
    with st.container(gap="xxsmall"):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.title(title, anchor=False, help=purpose or None, width="content")
            buttons = st.container(horizontal=True, horizontal_alignment="right", gap="xsmall")
        if week and about_week:
            with _about(week, shown.name if shown else ""):
                if shown:
                    legality.badge(shown.week, shown.verdict, shown.plan, broken_too=lists_rules)
    if shown and shown.verdict.violations and not lists_rules:
        _announce_broken_rules(shown.verdict)
    if shown:
        tell_if_not_current(shown)
    return buttons


def tell_if_not_current(shown: state.ShownPlan) -> None:
    if shown.from_study and not shown.out_of_date:
        st.info("This plan is from a study.", icon=":material/science:")
    elif shown.from_study:
        st.info(
            "This plan is a what-if from a study, for another week or other settings than the open ones. "
            "To work on those, open the plan under Runs.",
            icon=":material/science:",
        )
    elif shown.out_of_date:
        st.warning(
            "This plan is out of date: the week or its settings have changed since it was made. "
            "The next run or replan takes that in.",
            icon=":material/history:",
        )
    space = state.current_workspace()
    if space.study_plan and space.own_plan:
        st.button(
            "Back to my plan", icon=":material/arrow_back:", on_click=state.show_study_plan, args=[None]
        )


def undo_button(*, busy: bool = False) -> None:
    """All pages share one history, so the button says what it takes back."""
    history = state.current_workspace().history
    last = history.steps[-1].title if history and history.can_undo else None
    st.button(
        "Undo",
        help=last and escape(f"Takes back: {last}"),
        icon=":material/undo:",
        type="tertiary",
        disabled=busy or last is None,
        on_click=state.undo,
    )


def optimise_button() -> None:
    if st.button("Optimise", type="primary", icon=":material/arrow_forward:", icon_position="right"):
        st.switch_page("app_pages/optimise.py")


def show_tabs(parts: Mapping[str, Callable[[*Subjects], None]], key: str, *subjects: *Subjects) -> None:
    """Tabs, of which only the open one is drawn."""
    for tab, draw in zip(st.tabs(list(parts), key=key, on_change="rerun"), parts.values(), strict=True):
        if tab.open:
            with tab, problems_shown():
                draw(*subjects)


def show_failure(error: Exception | None) -> None:
    """Of a search or a change, if it failed."""
    if isinstance(error, InputError):
        show_problems(error.problems)
    elif error:
        st.error(f"The run failed, and nothing has changed. {escape(error)}", icon=":material/error:")


def show_problems(problems: Sequence[Problem]) -> None:
    """The first few problems in an alert, and all of a longer list in a table."""
    problems = [with_labels(problem) for problem in problems]
    lines = [escape(problem) for problem in problems[:_LISTED_PROBLEMS]]
    st.error(
        lines[0] if len(lines) == 1 else "\n".join(f"- {line}" for line in lines), icon=":material/error:"
    )
    if len(problems) > _LISTED_PROBLEMS:
        with st.expander(f"All {len(problems):,} problems"):
            show_table(pd.DataFrame({"Problem": [str(problem) for problem in problems]}))


def show_unreadable(reasons: Mapping[Path, str]) -> None:
    for path, reason in reasons.items():
        st.warning(escape(f"{path}: {reason}"), icon=":material/warning:")


@contextmanager
def problems_shown() -> Iterator[None]:
    """Show bad input or a refusing disk as a message, and go on with the page after the block."""
    try:
        yield
    except InputError as error:
        show_problems(error.problems)
    except OSError as error:
        show_problems([Problem(f"{error.strerror or error}.", "Check the disk.", str(error.filename or ""))])


def _about(week: Week, plan_name: str) -> DeltaGenerator:
    """Returns the row, for further badges."""
    last = week.end - timedelta(minutes=1)
    basis = distance_basis(week)
    short_basis = re.sub(r" \(©.*?\)", "", basis)  # the credit would push the badges to a second line
    facts = [
        week.name,
        f"{day(week.start)} to {day(last)} {last.year}",
        f"Distances: {short_basis}",
        plan_name if re.match(r"Plan \d|$", plan_name) else f"Plan: {plan_name}",
    ]
    row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    with row:
        credit = None if short_basis == basis else escape(f"Distances: {basis}")
        st.caption(" · ".join(escape(fact) for fact in facts if fact), width="content", help=credit)
        if week.synthetic:
            st.badge("Synthetic week, simulated history", color="gray", icon=":material/science:")
        _tell_of_held_rows()
    return row


def _tell_of_held_rows() -> None:
    held = {table: len(rows) for table, rows in state.current_workspace().held_rows.items() if rows}
    if held:
        st.badge(
            f"Without your edits to {counted(sum(held.values()), 'row')}",
            color="orange",
            icon=":material/edit_off:",
            help=f"Mend or discard what is faulty in these tables: {', '.join(held)}.",
        )


def _announce_broken_rules(verdict: Verdict) -> None:
    heading = f"**This plan breaks {counted(len(verdict.violations), 'rule')}.**"
    text = f"{heading} {escape(verdict.violations[0])} Timeline marks every broken rule."
    st.error(text, icon=":material/error:")
