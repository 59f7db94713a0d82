"""Small weeks that use every column: as clean files to edit, and drawn at random."""

from datetime import datetime, timedelta

import numpy as np
import pytest
from hypothesis import strategies as st

from engine.files import read_uploads
from engine.model import InputError, Location, RecordedStop, Request, RoadTable, Settings, Truck, Visit, Week

WINDOWS = "pickup_open,pickup_close,pickup_minutes,delivery,delivery_open,delivery_close,delivery_minutes"
CLEAN = {
    "locations.csv": "location_id,lat,lon,kind\nD,51.4,6.1,depot\n"
    "P,51.0,5.8,\n007,52.0,7.6,\nW,51.4,6.8,cleaning\n",
    "requests.csv": f"request_id,pickup,{WINDOWS}\n"
    "R1,P,2025-03-03 07:00,2025-03-03 15:00,60,007,2025-03-04 08:00,2025-03-04 16:00,90\n",
    "trucks.csv": "truck_id,depot\nT1,D\n",
}


def files_with(**texts):
    """The clean files, with these by their stem added, replaced, or (for None) removed."""
    named = {f"{stem}.{'toml' if stem == 'settings' else 'csv'}": text for stem, text in texts.items()}
    return {name: text.encode() for name, text in (CLEAN | named).items() if text is not None}


def week_with(**texts):
    return read_uploads(files_with(**texts))


def problems_of(read, *arguments, **options):
    with pytest.raises(InputError) as raised:
        read(*arguments, **options)
    return raised.value.problems


AWKWARD = [
    "=1+1",
    "'=1",
    "-",
    "NULL",
    "'",
    "@@#x",
    "A&B <b>x</b>",
    'a "b", c; d',
    "two\nlines",
    "Liège",
    "Total",
]
texts = st.sampled_from(["", "Plain", *AWKWARD])
some_ids = st.lists(
    st.sampled_from(["A", "a", "007", "7", "NA", "+31", "Köln 2", "1.5", "x,y"]),
    min_size=3,
    max_size=5,
    unique=True,
)


@st.composite
def weeks(draw):
    start = draw(st.sampled_from([datetime(2025, 3, 3), datetime(2025, 6, 30), datetime(2026, 12, 28)]))
    moments = st.integers(0, 5 * 24 * 4).map(lambda quarters: start + timedelta(minutes=15 * quarters))
    categories = st.sampled_from([None, "A", "C", "rush.hour"])

    def maybe(strategy):
        return draw(st.none() | strategy)

    def span():
        return sorted([draw(moments), draw(moments)])

    def visit():
        return Visit(draw(st.sampled_from(sites)), *span(), draw(st.integers(0, 1440)), draw(categories))

    def place(id_, kind):
        lat, lon = (draw(st.integers(-80_000, 80_000)) / draw(st.sampled_from([1000, 10_000])) for _ in "xy")
        hours = draw(st.sampled_from([(None, None), (0, 1440), (1320, 360)][: 3 if kind == "site" else 1]))
        return Location(
            id_, lat, lon, draw(texts), kind, draw(categories), *hours, "DE", "01067", draw(texts)
        )

    def request(id_):
        return Request(
            *(id_, visit(), visit(), draw(texts), draw(texts), maybe(st.just(station)), draw(st.booleans())),
            *(maybe(st.just(depot)), maybe(moments), maybe(st.sampled_from([0.0, 950.0, 1250.5]))),
            *(draw(st.booleans()), maybe(st.sampled_from(trucks))),
        )

    depot, station, *sites = ids = draw(some_ids)
    trucks, requests = draw(some_ids), draw(some_ids)
    kinds = {depot: "depot", station: "cleaning"}
    km = np.full((len(ids), len(ids)), np.nan)
    km[0, 1:], km[2, 1] = draw(st.sampled_from([0.0, 12.5, 1234.5678])), 0.25
    rush = {"early_per_hour": 1.234, "late_per_hour": 2, "max_early_hours": 3, "max_late_hours": 4}
    return Week(
        {id_: place(id_, kinds.get(id_, "site")) for id_ in ids},
        {id_: request(id_) for id_ in requests},
        {
            id_: Truck(id_, depot, maybe(st.just(depot)), *draw(st.sampled_from([[], span()])))
            for id_ in trucks
        },
        Settings().changed({"week": {"start": start}, "categories": {"rush.hour": rush}}),
        maybe(st.just(RoadTable(tuple(ids), km, km * 2, "our own table"))),
        draw(st.sampled_from([{}, {("Plain", "=1+1"): False, ("", "Liège"): True}])),
        tuple(
            RecordedStop(trucks[0], "load", *span(), sites[0], id_)
            for id_ in requests[: draw(st.integers(0, 2))]
        ),
        name=draw(texts),
        synthetic=draw(st.booleans()),
    )
