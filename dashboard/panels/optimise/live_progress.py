"""A search as it runs."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from dashboard.charts.progress import Measure, progress_points, progress_spec
from dashboard.state import searching
from dashboard.state.compiling import GETTING_READY
from dashboard.state.jobs import Job
from dashboard.text import run_time
from dashboard.theme import current_palette
from engine.model import Progress
from engine.words.rounding import COUNT, KM, SCORE

WATCHED: dict[Measure, str] = {"cost": "Score", "trucks": "Trucks", "empty_km": "Empty km"}
PHASES = {
    "compiling": GETTING_READY,
    "constructing": "Building a first plan",
    "searching": "Improving the plan",
}


@st.fragment(run_every=0.7)
def render() -> None:
    job = searching.under_way()
    if job is None or not job.running:
        st.rerun()
    updates = list(job.updates)
    progress_bar(job)
    if updates and updates[-1].cost:
        curves(updates, with_figures=True)


@st.fragment(run_every=0.25)
def await_try() -> None:
    job = searching.under_way()
    if job is None or not job.running:
        st.rerun()
    compiling = job.latest is not None and job.latest.phase == "compiling"
    st.info(
        PHASES["compiling"] if compiling else "Trying that, from this plan on.", icon=":material/hourglass:"
    )


@st.fragment(run_every=1)
def in_sidebar(job: Job[Progress, Any], doing: str) -> None:
    """Keeps a job in sight on other pages, and brings in its plan when it ends."""
    if not job.running:
        st.rerun()
    latest = job.latest
    text = f"{doing}: {latest.trucks:,} trucks" if latest and latest.cost else doing
    st.progress(min(1.0, latest.fraction) if latest else 0.0, text)


def progress_bar(job: Job[Progress, Any]) -> None:
    latest = job.latest
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        status = "Stopping" if job.cancel.is_set() else _status(latest)
        st.progress(min(1.0, latest.fraction) if latest else 0.0, status)
        st.button("Stop and keep the best", icon=":material/stop:", on_click=job.cancel.set)
    st.caption("This goes on if you switch pages or refresh, and its plan is saved under Runs.")


def curves(trace: Sequence[Progress], *, with_figures: bool = False) -> None:
    plans = [point for point in trace if point.cost]
    for column, (measure, label) in zip(st.columns(3, border=True), WATCHED.items(), strict=True):
        with column:
            if with_figures:
                first, now = getattr(plans[0], measure), getattr(plans[-1], measure)
                since = "since the first plan"
                kind = {"cost": SCORE, "trucks": COUNT, "empty_km": KM}[measure]
                change = format(now - first, f"+{kind.spec}")  # Streamlit knows a fall by its hyphen
                st.metric(label, kind.text(now), change, "inverse", delta_description=since)
            else:
                st.markdown(f"**{label}**")
            spec = progress_spec(measure, label, current_palette())
            st.vega_lite_chart(progress_points(plans, measure), spec, height=180, width="stretch")


def _status(latest: Progress | None) -> str:
    if latest is None:
        return "Starting"
    if not latest.cost:
        return PHASES[latest.phase]
    return f"{PHASES[latest.phase]} · {run_time(latest.seconds)} · {latest.unserved:,} unserved"
