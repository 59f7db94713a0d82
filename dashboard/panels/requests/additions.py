"""Dialogs that add a request or a location to the open week."""

from collections.abc import Collection
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import count
from typing import get_args

import streamlit as st

from dashboard import state, typed
from dashboard.page import problems_shown
from dashboard.state import carrier as own_carrier
from dashboard.text import escape
from engine.carrier.carrier import Carrier
from engine.files.week.typed import outside_of
from engine.files.week.typed_rows import place_names
from engine.geo.places import find_place
from engine.model import InputError, Location, Problem, Request, Week
from engine.model.records import End, LocationKind
from engine.model.schema import MAX_SERVICE_MINUTES, REQUESTS, Row
from engine.model.validation import validate_week
from engine.orders.typed_orders import MINUTES, UsualValues

_NOWHERE = ""


@st.dialog("Add a request", width="medium")
def add_request(week: Week) -> None:
    with st.form("new_request", border=False):
        request, usual = request_fields(week)
        submitted = st.form_submit_button("Add the request", type="primary")
    if submitted:
        with problems_shown():
            require_complete(week, request)
            larger = usual.week.with_requests([*week.requests.values(), request])
            validate_week(larger)
            warn_of_dates(week, request)
            for notice in usual.notices:
                st.toast(escape(notice), duration="long")
            _commit(larger)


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
        raise InputError(Problem("The request needs a number, a pickup and a delivery.", "Fill them in."))
    if request.id in _taken_ids(week):
        raise InputError(Problem(f"There is a request {request.id} already.", "Use another number."))


def warn_of_dates(week: Week, request: Request) -> None:
    """For a form that closes as it is sent, and takes the warnings under its fields with it."""
    moments = request.pickup.open, request.pickup.close, request.delivery.open, request.delivery.close
    if warning := next(filter(None, (outside_of(week, moment) for moment in moments)), ""):
        st.toast(warning, icon=":material/warning:", duration="long")


def _taken_ids(week: Week) -> set[str]:
    return {*week.requests, *state.need_week().requests, *state.current_workspace().left_out}


def usable_carrier() -> Carrier | None:
    try:
        return own_carrier.stored()
    except InputError:  # its own tab says what is wrong with it
        return None


def request_fields(week: Week, first_day: int = 0) -> tuple[Request, UsualValues]:
    """A new request's fields, for a form. Its windows are proposed from this day of the week on.

    What is left empty is filled in as in an import.
    """
    typed.begin_form()
    requests, stations = week.requests.values(), place_names(week, ["cleaning"])
    with st.container(horizontal=True):
        row: Row = {
            "request_id": st.text_input("Request number", _free_id("NEW", _taken_ids(week))).strip(),
            "customer": _known_or_new("Customer", {request.customer for request in requests}),
            "product": _known_or_new("Product", {request.product for request in requests}),
        }
    morning = week.start.replace(hour=8, minute=0) + timedelta(days=first_day)
    row |= _visit_fields(week, "pickup", morning, morning)
    row |= _visit_fields(week, "delivery", morning + timedelta(days=1), row["pickup_open"])
    with st.container(horizontal=True):
        choices, unchosen = {_NOWHERE: "Nowhere"} | stations, "The nearest station" if stations else "Nowhere"
        station = st.selectbox("Clean after at", choices, None, choices.__getitem__, placeholder=unchosen)
        row["cleaning_station"] = station or None
        row["truck_id"] = st.selectbox("Pinned to", week.trucks, None, placeholder="Any truck")
        row["charter_cost"] = typed.optional_price("Charter price", placeholder="Not known")
    skills = sorted({skill for truck in week.trucks.values() for skill in truck.skills})
    with st.container(horizontal=True, vertical_alignment="bottom"):
        row["needs"] = frozenset(st.multiselect("Needs", skills, placeholder="No skills") if skills else [])
        row["must_serve"], row["clean_before"] = st.checkbox("Must serve"), st.checkbox("Clean before")
    usual = UsualValues(week, usable_carrier())
    if not (row["pickup"] and row["delivery"]):  # which `require_complete` will say
        return REQUESTS.record(row | dict.fromkeys(MINUTES, 0)), usual
    return usual.new_request(row, cleaning=station != _NOWHERE), usual


def _known_or_new(label: str, known: set[str]) -> str:
    chosen = st.selectbox(label, sorted(known - {""}), None, placeholder="None", accept_new_options=True)
    return (chosen or "").strip()


def _visit_fields(week: Week, end: End, proposed: datetime, earliest: datetime) -> Row:
    names, work = place_names(week), {"pickup": "Loading", "delivery": "Unloading"}[end]
    with st.container(border=True):
        place = st.selectbox(
            end.capitalize(), names, None, names.__getitem__, placeholder="Choose a location"
        )
        with st.container(horizontal=True):
            opens = typed.moment(f"{work} from", proposed, week, day=max(proposed, earliest))
            closes = typed.moment(f"{work} by", proposed + timedelta(hours=8), week, opens)
            minutes = typed.optional_minutes(
                f"{work} (min)", MAX_SERVICE_MINUTES, placeholder="As usual", width=130
            )
    return {end: place or "", f"{end}_open": opens, f"{end}_close": closes, f"{end}_minutes": minutes}
