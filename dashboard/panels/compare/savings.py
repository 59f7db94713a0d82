"""The Compare page's review of where the saving comes from. It is a study of this one week."""

from typing import Literal

import streamlit as st

from dashboard import state
from dashboard.panels.shared import saved_studies
from dashboard.panels.studies import findings, study_job
from dashboard.panels.studies.design import show_assumptions
from dashboard.plain_table import show_table
from dashboard.text import escape
from engine.cores import core_count
from engine.model import Week
from engine.studies import Results, SavedStudy, Study, expected_seconds, save_study, wording
from engine.studies.kinds.review import design_savings
from engine.studies.saved_reviews import saved_review, saved_reviews
from engine.studies.savings import waterfall
from engine.studies.savings.steps import MEANINGS

_THOROUGH_SECONDS = 60  # for each plan


def render(week: Week) -> None:
    saved = saved_review(week, saved_studies.opened)
    if saved is None:
        _offer(week)
        return
    latest = next(saved_reviews(week, saved_studies.opened), saved)
    is_repeated = latest.folder != saved.folder
    if is_repeated:
        findings.show_progress(latest)
        st.caption("Until the new review is finished, the earlier one stands.")
    results = findings.read_with_progress(saved)
    steps = waterfall.waterfall(results)
    if steps:
        st.markdown(f"**{escape(waterfall.headline(results))}**")
        findings.show_waterfall(results)
        for step in steps:
            _step(saved, step)
        show_table(waterfall.step_table(results))
    _basis(results)
    if steps and not is_repeated and (saved.study.options.seconds or 0) < _THOROUGH_SECONDS:
        _start_button("Review again, thoroughly", _design(week, _THOROUGH_SECONDS), "secondary")


def _offer(week: Week) -> None:
    st.markdown(
        "A plan can beat history by planning better, by knowing orders that had not yet come in, or by "
        "giving something up. This review tells them apart:"
    )
    study = _design(week, None)
    st.markdown("\n".join(f"1. **{name}**: {MEANINGS[name]}." for name in study.variant_names))
    _start_button("Review this week", study, "primary")


def _design(week: Week, seconds: float | None) -> Study:
    effort = {"method": "default", "seconds": seconds, "threads": 1}
    return design_savings([week], state.current_workspace().options.changed(effort))


def _start_button(label: str, study: Study, look: Literal["primary", "secondary"]) -> None:
    busy = study_job.is_busy()
    with st.container(horizontal=True, vertical_alignment="center"):
        pressed = st.button(label, type=look, icon=":material/play_arrow:", disabled=busy)
        time = wording.roughly(expected_seconds(study, core_count()))
        st.caption("A study is running. Wait for it, or stop it." if busy else f"Takes {time}.")
    if pressed:
        study_job.start(save_study(study))
        st.rerun()


def _step(saved: SavedStudy, step: waterfall.Step) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        caveats = f"  \n:gray[:small[{escape(' '.join(step.caveats))}]]" if step.caveats else ""
        st.markdown(f"**{step.name}**: {step.meaning}.{caveats}", width="stretch")
        if st.button("Open plan", icon=":material/map:", key=f"step:{step.name}"):
            st.session_state["back_to_review"] = True
            findings.open_plan(saved, step.plan)


def _basis(results: Results) -> None:
    st.caption(waterfall.own_plans(results.study))
    show_assumptions(results.study)
