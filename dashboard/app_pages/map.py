"""Map: where the trucks drive, loaded and empty."""

import streamlit as st

from dashboard import state
from dashboard.page import header
from dashboard.panels.map import route_map
from dashboard.panels.shared import focus, itinerary
from dashboard.state.cache import reading_of
from engine.words.counting import counted

header("Map", "Where the trucks drive, loaded and empty. Click a route to select its truck.", plan=True)
shown = state.need_plan()
reading = reading_of(shown.week, shown.plan)

chosen = focus.filters(reading, shown.name)
map_column, side = st.columns([7, 3])
with side:
    selected = focus.truck_picker(reading, chosen)
    if selected:
        st.caption(itinerary.about(reading, selected))
        itinerary.render(reading, selected, height=520)
    else:
        routes = chosen.routes(reading)
        trips = [trip for route in routes for trip in chosen.trips(reading, route)]
        st.caption(f"{counted(len(routes), 'truck')} · {itinerary.totals(trips)}")
        itinerary.ranking(reading, chosen)
with map_column:
    route_map.render(reading, chosen, selected)
