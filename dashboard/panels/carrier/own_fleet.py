"""Your carrier: the trucks, depots, known sites and rules that every import uses."""

from collections import Counter
from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard import deleting
from dashboard.page import TABLE_FILES
from dashboard.panels.carrier import stop_rules
from dashboard.state import carrier as own_carrier
from dashboard.text import escape
from engine.carrier.carrier import Carrier
from engine.carrier.fleet import adoption_notices, fleet_in_words
from engine.carrier.fleet_file import read_uploaded_fleet
from engine.carrier.truck_list import with_cleaning_stations, with_truck_counts
from engine.geo.distances import distance_basis
from engine.model import Week
from engine.model.rule_sets import rule_set_of
from engine.model.schema import BASES
from engine.store.undoable import change_carrier

_NOTES, _UPLOADS = "truck_list_notes", "truck_list_uploads"


def render(week: Week | None = None) -> None:
    """`week` is the open one, from which the carrier can take its fleet and settings."""
    carrier = own_carrier.stored()
    if carrier is None:
        st.markdown("**Set up your carrier once, and every import will use it.**")
    else:
        rule_set = rule_set_of(carrier.fleet.settings)
        st.markdown(f"**Every import uses {escape(fleet_in_words(carrier.fleet))}.**")
        rules = rule_set.name if rule_set else "Your own rules"
        st.caption(escape(f"{rules} · Distances: {distance_basis(carrier.fleet)}"))
    set_up(carrier or Carrier())
    if week and not week.synthetic:
        _take_from(week, (carrier or Carrier()).fleet)
    if carrier:
        _plates(carrier)
        stop_rules.render(carrier, week)


def set_up(carrier: Carrier) -> None:
    """Type towns and numbers, or drop a list. Either is saved at once."""
    typed, dropped = st.columns([3, 2], border=True)
    with typed:
        _towns(carrier.fleet)
    with dropped:
        _truck_list(carrier.fleet)


def list_notes() -> None:
    """What was passed over in the list that was dropped last."""
    for note in st.session_state.get(_NOTES, ()):
        st.caption(escape(note))


def _towns(fleet: Week) -> None:
    names, numbers = _typable_names(fleet), Counter(truck.depot for truck in fleet.trucks.values())
    with st.form("carrier_towns", border=False):
        with st.container(horizontal=True):
            depots = st.text_area(
                "Depots and their trucks",
                "\n".join(f"{names[id_]}: {numbers[id_]}" for id_ in fleet.places(*BASES)),
                placeholder="Venlo: 12\n2030 Antwerpen: 4",
                help="A town on each line. Add its postcode or country if the name is common.",
            )
            stations = st.text_area(
                "Cleaning stations, if any",
                "\n".join(names[id_] for id_ in fleet.places("cleaning")),
                placeholder="Moerdijk\nMannheim",
                help="After each delivery, the trailer is cleaned at the nearest.",
            )
        pressed = st.form_submit_button("Save the fleet")

    def edit(carrier: Carrier) -> Carrier:
        counted = with_truck_counts(carrier.fleet, depots.splitlines())
        return replace(carrier, fleet=with_cleaning_stations(counted, stations.splitlines()))

    if pressed and deleting.performed(partial(change_carrier, _replaced(fleet), edit)):
        st.session_state.pop(_NOTES, None)
        st.rerun()


def _replaced(fleet: Week) -> str:
    return f"Replaced your carrier's {fleet_in_words(fleet)}"


def _typable_names(fleet: Week) -> dict[str, str]:
    shared = Counter(place.label for place in fleet.locations.values() if place.kind != "site")
    return {id_: place.label if shared[place.label] == 1 else id_ for id_, place in fleet.locations.items()}


def _truck_list(former: Week) -> None:
    """A list that was taken leaves the uploader, so that it cannot undo later changes."""
    upload = st.file_uploader(
        "Or drop your list of trucks",
        [*TABLE_FILES, "zip"],
        help="A row for each truck with its plate and home town, as your office keeps it. Or a whole week.",
        key=f"truck_list:{st.session_state.get(_UPLOADS, 0)}",
    )
    if upload is None:
        list_notes()
        return

    def edit(carrier: Carrier) -> Carrier:
        fleet = read_uploaded_fleet(upload.name, upload.getvalue(), carrier.fleet)
        st.session_state[_NOTES] = adoption_notices(fleet)
        return carrier.adopting(fleet)

    if deleting.performed(partial(change_carrier, _replaced(former), edit)):
        st.session_state[_UPLOADS] = st.session_state.get(_UPLOADS, 0) + 1
        st.rerun()


def _plates(carrier: Carrier) -> None:
    if not carrier.plates:
        return
    labels = {plate: f"{plate} is {id_}" for plate, id_ in carrier.plates.items()}
    about = "Remove a wrong one, and the next history that names it asks again."
    kept = st.multiselect("Plates in your histories", labels, list(labels), labels.__getitem__, help=about)
    if forgotten := {plate: "" for plate in labels if plate not in kept}:
        action = f"Forgot that {', '.join(labels[plate] for plate in forgotten)}"
        if deleting.performed(partial(change_carrier, action, lambda own: own.with_plates(forgotten, ()))):
            st.rerun()


def _take_from(week: Week, former: Week) -> None:
    bases = {id_: place for id_, place in week.locations.items() if place.kind != "site"}
    taken = replace(week, locations=bases)
    take = partial(change_carrier, _replaced(former), lambda carrier: carrier.adopting(taken))
    question = f"Keep this week's {fleet_in_words(week)} and its settings?"
    if former.trucks:
        question += f" They replace your carrier's {fleet_in_words(former)} and its settings."
    with st.container(horizontal=True, vertical_alignment="center"):
        deleting.button(
            "Keep this week's fleet and settings", question, "fleet", take, icon=":material/keep:"
        )
        st.caption("For later imports. Who is away when is not kept.")
