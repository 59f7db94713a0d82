"""The weights, each with its unit and what it means beside the others."""

import streamlit as st

from dashboard.fields import settings_fields
from dashboard.setting_words import LABELS
from engine.model import Settings, Week
from engine.model.settings import DEFAULT_CATEGORY


def render(week: Week) -> None:
    st.caption(
        "Optimise looks for the plan with the lowest score, and these weights say what counts. "
        "The score is not money: only the proportions matter. Euros come from Rates."
    )
    fields, meaning = settings_fields(), meanings(week.settings)
    with st.container(border=True, gap="xsmall"):
        for name in meaning:
            label, field, explanation = st.columns([3, 2, 7], vertical_alignment="center")
            label.markdown(f"**{LABELS[f'weights.{name}']}**")
            with field:
                fields.number(f"weights.{name}", label_visibility="collapsed")
            explanation.markdown(f":gray[{meaning[name]}]")


def meanings(settings: Settings) -> dict[str, str]:
    """An empty km is the yardstick. It has its own weight and that of any km."""
    weights = settings.weights
    empty_km = weights.empty_km + weights.total_km
    late_hour = weights.windows * settings.categories[DEFAULT_CATEGORY].late_per_hour

    def weighs(subject: str, cost: float) -> str:
        if not cost:
            return f"{subject} does not count."
        if not empty_km:
            return f"{subject} adds {_round(cost)} to the score."
        return f"{subject} weighs as much as {_round(cost / empty_km)} empty km."

    return {
        "truck": weighs("One truck", weights.truck),
        "empty_km": f"On top of the weight for any km, so that an empty km adds {_round(empty_km)} in all.",
        "total_km": weighs("Driving 100 km loaded", 100 * weights.total_km),
        "windows": weighs(f"An hour late in category {DEFAULT_CATEGORY}", late_hour),
        "transfer": weighs("Handing a trailer over at a depot", weights.transfer),
        "unserved": weighs("A request without a charter price", weights.unserved),
        "charter": weighs("A charter at a price of 1,000", 1000 * weights.charter),
        "carried_km": weighs("Leaving a load 100 km short of its delivery", 100 * weights.carried_km),
    }


def _round(number: float) -> str:
    """To three digits, without an exponent."""
    return f"{float(f'{number:.3g}'):,.10f}".rstrip("0").rstrip(".")
