"""Under Driver hours: what each driver worked in the weeks before, and the average."""

from collections.abc import Collection
from datetime import timedelta

import pandas as pd
import streamlit as st

from dashboard.panels.shared.listing import show_listing
from dashboard.text import day
from engine.review.last_weeks import averages_sentence, last_weeks
from engine.review.reading import Reading


def render(reading: Reading, truck_ids: Collection[str] = ()) -> None:
    """Of these trucks, or else of all."""
    if not (drivers := last_weeks(reading)):
        return
    st.markdown(f"**The last weeks**, in hours of work. {averages_sentence(drivers)}")
    weeks_back = range(max(len(driver.earlier) for driver in drivers), 0, -1)
    titles = {back: f"From {day(reading.week.start - timedelta(weeks=back))}" for back in weeks_back}
    rows = [
        {
            "Truck": driver.truck_id,
            **{title: driver.earlier[-back] for back, title in titles.items() if back <= len(driver.earlier)},
            "This week": driver.now,
            "Limit this week": driver.limit,
            "Average": driver.average,
        }
        for driver in drivers
        if not truck_ids or driver.truck_id in truck_ids
    ]
    hours = [*titles.values(), "This week", "Limit this week", "Average"]
    table = pd.DataFrame(rows, columns=["Truck", *hours]).astype(dict.fromkeys(hours, float))
    show_listing(table, rows=8)
