"""A saved study: how far it is, what it found, and the way to each of its plans."""

import time
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import plotly.graph_objects as go
import streamlit as st

from dashboard import state
from dashboard.page import problems_shown
from dashboard.panels.shared import saved_studies
from dashboard.panels.studies import study_job
from dashboard.panels.studies.design import show_assumptions
from dashboard.plain_table import show_table
from dashboard.state.workspace import Label, ShownPlan
from dashboard.text import escape
from dashboard.theme import current_palette, show_figure
from engine.cores import core_count
from engine.planning.working import WorkingPlan
from engine.search.warmup import is_compiled
from engine.store import RunStore
from engine.studies import (
    Results,
    RunKey,
    SavedStudy,
    Study,
    expected_seconds,
    study_report,
    study_workbook,
    tables,
    wording,
)
from engine.studies.charts import difference_figures, trade_off_figures
from engine.studies.measures import NOTATIONS
from engine.studies.saved import Listing
from engine.studies.savings import waterfall
from engine.studies.savings.chart import waterfall_figure
from engine.words.counting import counted
from engine.words.times import when

_REDRAW_SECONDS = 4
_CLICKED = "study-clicked"


def render(studies: Sequence[Listing]) -> None:
    toolbar = st.container(horizontal=True, vertical_alignment="center")
    with toolbar:
        folder = _choice(studies)
    with problems_shown():
        saved = saved_studies.opened(folder)
        st.subheader(escape(saved.study.definition.question()), anchor=False)
        _basis(saved.study)
        results = read_with_progress(saved)
        with toolbar:
            _downloads(results)
        if results.can_compare:
            _answer(results)
        if results.keys:
            _every_run(saved, results)
    with toolbar:
        study_job.delete_button(next(each for each in studies if each.folder == folder))


def read_with_progress(saved: SavedStudy) -> Results:
    """The results so far, with a word on what they lack. Opens the plan whose dot or bar was clicked."""
    clicked = st.session_state.pop(_CLICKED, None)
    if clicked:
        open_plan(saved, clicked)
    results = show_progress(saved)
    for caution in wording.cautions(results):
        st.warning(escape(caution), icon=":material/warning:")
    return results


def show_progress(saved: SavedStudy) -> Results:
    """Stop while it runs, Resume if it is unfinished, and else nothing."""
    job = study_job.job_of(saved.folder)
    running = job is not None and job.running  # before the runs are read, so that the last one is not missed
    results = saved.results()
    if job and running:
        _progress(job, len(results.outcomes), time.monotonic())
    else:
        _unfinished(saved, results, job)
    return results


def show_waterfall(results: Results) -> None:
    _clickable(waterfall_figure(results, current_palette()), "waterfall")
    st.caption(waterfall.HOW_TO_READ)


def _choice(studies: Sequence[Listing]) -> Path:
    labels: dict[Path, str] = {}
    for each in studies:
        label = f"{each.name} · {when(each.created) if each.created else 'unreadable'}"
        labels[each.folder] = label if label not in labels.values() else f"{label} ({each.folder.name})"
    folders, shown = list(labels), study_job.shown_folder()
    st.session_state["study-choice"] = shown if shown in labels else folders[0]
    return st.selectbox(
        "Study",
        folders,
        format_func=labels.__getitem__,
        key="study-choice",
        on_change=lambda: study_job.show_folder(st.session_state["study-choice"]),
        label_visibility="collapsed",
    )


def _downloads(results: Results) -> None:
    for label, name, make in (
        ("Excel", "study.xlsx", study_workbook),
        ("Report", "study.html", study_report),
    ):
        st.download_button(
            label,
            partial(make, results),
            name,
            on_click="ignore",
            disabled=not results.keys,
            icon=":material/download:",
        )


def _basis(study: Study) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        facts = [*wording.basis(study), f"Baseline: {study.baseline().name}"]
        st.caption(" · ".join(map(escape, facts)), width="content")
        if any(week.synthetic for week in study.weeks):
            st.badge("Synthetic week, simulated history", color="gray", icon=":material/science:")
    show_assumptions(study)


@st.fragment(run_every=1)
def _progress(job: study_job.StudyJob, drawn_runs: int, drawn_at: float) -> None:
    progress = job.latest
    has_news = progress is not None and progress.finished > drawn_runs
    if not job.running or (has_news and time.monotonic() - drawn_at > _REDRAW_SECONDS):
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center", border=True):
        if progress is None or job.cancel.is_set():
            st.progress(0.0, "Stopping" if job.cancel.is_set() else "Starting")
        elif not is_compiled():
            st.progress(0.0, "Getting ready. This takes about a minute, only this once.")
        else:
            failed = f", {progress.failed} failed" if progress.failed else ""
            left = wording.roughly(progress.seconds_left)
            text = f"{progress.finished} of {progress.runs} runs done{failed}, {left} left"
            st.progress((progress.finished + progress.failed) / progress.runs, text)
        st.button("Stop", on_click=job.cancel.set, icon=":material/stop:")


def _unfinished(saved: SavedStudy, results: Results, job: study_job.StudyJob | None) -> None:
    if job and job.error:
        st.error(f"The study stopped: {escape(job.error)}", icon=":material/error:")
    missing = [key for key in saved.study.runs if key not in results.outcomes]
    if missing:
        left = wording.roughly(expected_seconds(saved.study, core_count(), missing, results.outcomes))
        with st.container(horizontal=True, vertical_alignment="center", border=True):
            done = f"{len(results.outcomes)} of {counted(len(saved.study.runs), 'run')} done"
            st.markdown(f"**Unfinished:** {done}. The rest takes {left}.", width="stretch")
            if st.button(
                "Resume",
                f"resume:{saved.folder}",
                type="primary",
                disabled=study_job.is_busy(),
                icon=":material/play_arrow:",
            ):
                study_job.start(saved)
                st.rerun()
    if results.failures:
        with st.expander(f"{counted(len(results.failures), 'run')} failed", icon=":material/error:"):
            show_table(tables.failure_table(results))


def _answer(results: Results) -> None:
    st.markdown("\n".join(f"- {escape(sentence)}" for sentence in wording.findings(results)))
    if results.study.definition.is_waterfall and waterfall.waterfall(results):
        show_waterfall(results)
    palette = current_palette()
    by_week = trade_off_figures(results, palette)
    if by_week:
        week = st.selectbox("Week", by_week, width=360) if len(by_week) > 1 else next(iter(by_week))
        _clickable(by_week[week], "trade-offs")
        st.caption("Each dot is a plan. Click one to open it.")
    for detail in tables.details(results):
        if not detail.table.empty:
            st.markdown(f"#### {detail.title}", anchors=False)
            show_table(tables.as_text(detail.table))
            if detail.note:
                st.caption(escape(detail.note))
    st.markdown(f"#### Against the baseline: {escape(results.baseline)}", anchors=False)
    for number, figure in enumerate(difference_figures(results, palette)):
        _clickable(figure, str(number))
    st.caption(f"{wording.CHART_KEY} Click a dot to open its plan.")
    show_table(tables.overview_table(results))
    st.caption(" ".join(wording.method(results)))


def _every_run(saved: SavedStudy, results: Results) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        key = st.selectbox(
            "Plan",
            sorted(results.keys),
            format_func=saved.study.label,
            key=f"study-plan:{saved.folder}",
            width=520,
        )
        if st.button("Open plan", icon=":material/map:", help="The open week stays as it is."):
            open_plan(saved, key)
    with st.expander("All figures"):
        means = tables.as_text(tables.mean_table(results)).set_index("Variant")
        show_table(means.T.reset_index(names="Mean of the runs", allow_duplicates=True))
        main = [NOTATIONS[measure].label for measure in results.main_measures]
        runs = tables.run_table(results)[["Variant", "Week", "Seed", *main, "Broken rules"]]
        show_table(tables.as_text(runs), keys=3)
        st.caption("The Excel file and the report have every figure of every run.")


def _clickable(figure: go.Figure, name: str) -> None:
    show_figure(figure, f"study-chart-{name}", lambda key: st.session_state.update({_CLICKED: RunKey(*key)}))


def open_plan(saved: SavedStudy, key: RunKey) -> None:
    """The plan is kept among the runs, once, and the planner's own week stays open."""
    week, result, store = saved.week(key), saved.result(key), RunStore()
    name, note = saved.study.label(key), f"From the study {saved.study.name} ({saved.folder.name})."
    run = next((run for run in store.list() if (run.name, run.note) == (name, note)), None)
    run = run or store.save(week, result, name, note)
    state.show_study_plan(ShownPlan(WorkingPlan.found(week, result), Label(name, run.id)))
    st.switch_page("app_pages/map.py")
