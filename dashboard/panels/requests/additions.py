"""Dialogs that add a request or a location to the open week."""

from collections.abc import Collection
from dataclasses import replace
from datetime import timedelta
from itertools import count
from statistics import median_low
from typing import get_args

import streamlit as st

from dashboard import state, typed
from dashboard.page import problems_shown
from engine.files.week.typed import outside_of
from engine.files.week.typed_rows import place_names
from engine.geo.places import find_place
from engine.model import InputError, Location, Problem, Request, Visit, Week
from engine.model.records import End, LocationKind
from engine.model.schema import MAX_SERVICE_MINUTES
from engine.model.validation import validate_week


@st.dialog("Add a request", width="medium")
def add_request(week: Week) -> None:
    with st.form("new_request", border=False):
        request = request_fields(week)
        submitted = st.form_submit_button("Add the request", type="primary")
    if submitted:
        with problems_shown():
            require_complete(week, request)
            warn_of_dates(week, request)
            _commit(week.with_requests([*week.requests.values(), request]))


@st.dialog("Add a location")
def add_location(week: Week) -> None:
    with st.container(horizontal=True):
        town, postcode = st.text_input("Town").strip(), st.text_input("Postcode").strip()
    candidates = find_place(town, postcode).candidates if town or postcode else ()
    if (town or postcode) and not candidates:
        st.warning("This place is not known. Take a town nearby, and then correct its coordinates.")
    place = st.selectbox(
        "Place",
        candidates,
        index=0 if len(candidates) == 1 else None,
        format_func=lambda place: f"{place.name} {place.postcode} ({place.country})",
        placeholder="Choose among the matches" if candidates else "Type a town or postcode above",
    )
    name = st.text_input("Name", placeholder="The town's, if empty").strip()
    kind = st.selectbox("Kind", get_args(LocationKind), format_func=str.title)
    if st.button("Add the location", type="primary", disabled=place is None) and place:
        id_, postcode = _free_id("L", week.locations), postcode or place.postcode
        location = Location(
            id_, place.lat, place.lon, name, kind, country=place.country, postcode=postcode, city=place.name
        )
        with problems_shown():
            _commit(replace(week, locations={**week.locations, id_: location}))


def _commit(week: Week) -> None:
    validate_week(week)
    state.set_week(week)
    st.rerun()


def _free_id(prefix: str, taken: Collection[str]) -> str:
    return next(id_ for number in count(1) if (id_ := f"{prefix}-{number}") not in taken)


def require_complete(week: Week, request: Request) -> None:
    typed.require_readable()
    if not (request.id and request.pickup.location and request.delivery.location):
        raise InputError(Problem("The request needs a number, a pickup and a delivery."))
    if request.id in _taken_ids(week):
        raise InputError(Problem(f"There is a request {request.id} already.", "Use another number."))


def warn_of_dates(week: Week, request: Request) -> None:
    """For a form that closes as it is sent, and takes the warnings under its fields with it."""
    moments = request.pickup.open, request.pickup.close, request.delivery.open, request.delivery.close
    if warning := next(filter(None, (outside_of(week, moment) for moment in moments)), ""):
        st.toast(warning, icon=":material/warning:", duration="long")


def _taken_ids(week: Week) -> set[str]:
    return {*week.requests, *state.need_week().requests, *state.current_workspace().left_out}


def request_fields(week: Week, first_day: int = 0) -> Request:
    """A new request's fields, for a form. Its windows are proposed from this day of the week on."""
    typed.begin_form()
    suggested_id = _free_id("NEW", _taken_ids(week))
    requests, stations = week.requests.values(), place_names(week, ["cleaning"])
    with st.container(horizontal=True):
        id_ = st.text_input("Request number", suggested_id)
        customer = _known_or_new("Customer", {request.customer for request in requests})
        product = _known_or_new("Product", {request.product for request in requests})
    pickup, delivery = (
        _visit_fields(week, "pickup", first_day),
        _visit_fields(week, "delivery", first_day + 1),
    )
    with st.container(horizontal=True):
        station = st.selectbox("Clean after at", stations, None, stations.__getitem__, placeholder="Nowhere")
        truck_id = st.selectbox("Pinned to", week.trucks, None, placeholder="Any truck")
        price = typed.optional_price("Charter price", placeholder="Not known")
    skills = sorted({skill for truck in week.trucks.values() for skill in truck.skills})
    with st.container(horizontal=True, vertical_alignment="bottom"):
        needs = st.multiselect("Needs", skills, placeholder="No skills") if skills else []
        must_serve, clean_before = st.checkbox("Must serve"), st.checkbox("Clean before")
    return Request(
        id_.strip(),
        pickup,
        delivery,
        customer,
        product,
        cleaning_station=station,
        clean_before=clean_before,
        charter_cost=price,
        must_serve=must_serve,
        truck_id=truck_id,
        needs=frozenset(needs),
    )


def _known_or_new(label: str, known: set[str]) -> str:
    chosen = st.selectbox(label, sorted(known - {""}), None, placeholder="None", accept_new_options=True)
    return (chosen or "").strip()


def _visit_fields(week: Week, end: End, day: int) -> Visit:
    names, work = place_names(week), {"pickup": "Loading", "delivery": "Unloading"}[end]
    usual = median_low([getattr(request, end).minutes for request in week.requests.values()] or [60])
    morning = week.start.replace(hour=8, minute=0) + timedelta(days=day)
    with st.container(border=True):
        place = st.selectbox(
            end.capitalize(), names, None, names.__getitem__, placeholder="Choose a location"
        )
        with st.container(horizontal=True):
            opens = typed.moment(f"{work} from", morning, week)
            closes = typed.moment(f"{work} by", morning + timedelta(hours=8), week, opens)
            minutes = typed.number(f"{work} (min)", usual, 0, MAX_SERVICE_MINUTES, "minutes", width=130)
    return Visit(place or "", opens, closes, minutes)
