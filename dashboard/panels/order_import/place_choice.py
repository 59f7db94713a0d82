"""Settling ambiguous and unknown places on a map."""

from collections.abc import Sequence
from functools import partial

import pydeck as pdk
import streamlit as st

from dashboard import deleting
from dashboard.charts.basemap import base_deck, label_layer, literal, position
from dashboard.charts.markers import depot_layer, dot_layer
from dashboard.page import problems_shown
from dashboard.text import escape
from dashboard.theme import current_palette
from engine.geo.places import Place
from engine.model import Location, Week
from engine.model.errors import some
from engine.orders import Imported, ImportMemory
from engine.sites.addresses import Address, search_place
from engine.sites.order_sites import PlaceQuestion, offers_by_country, single_offers
from engine.sites.streets import look_up_streets, with_streets
from engine.store.trash import Trash
from engine.words.counting import counted

_MAP_HEIGHT = 380
_FITTED_SIZE = 460, 290  # leaves room for the numbers above the dots
_MOST_OFFERS = 30
_STREETS = "import_streets"


def render(imported: Imported, memory: ImportMemory) -> None:
    if questions := imported.questions:
        with st.container(border=True):
            st.markdown(f"**{counted(len(questions), 'place')} to settle**")
            _ask(questions, imported.week, memory)
    _answers(imported, memory)
    if addresses := with_streets(imported.addresses):
        _street_look_up(addresses)


def found_streets() -> dict[str, tuple[Place, ...]]:
    return dict(st.session_state.get(_STREETS, {}))


def _street_look_up(addresses: Sequence[Address]) -> None:
    with st.expander("Place sites at their street address"), problems_shown():
        st.caption(
            f"Sites lie at the centre of their postcode or town. A Nominatim server can place "
            f"{counted(len(addresses), 'site')} exactly, at one a second. It is sent each "
            "street, postcode, town and country, so choose one that you may use and trust with them."
        )
        server = st.text_input("Nominatim server", placeholder="http://localhost:8080")
        if st.button("Look up the streets", disabled=not server):
            progress, found = st.progress(0.0), st.session_state.setdefault(_STREETS, {})
            for done, (key, places) in enumerate(look_up_streets(server, addresses), 1):
                found[key] = places
                progress.progress(done / len(addresses))
            st.rerun()


def _ask(questions: Sequence[PlaceQuestion], week: Week, memory: ImportMemory) -> None:
    form, map_ = st.columns([2, 3])
    by_key = {question.address.key: question for question in questions}
    key = form.selectbox(
        "Place",
        by_key,
        format_func=lambda key: f"{by_key[key].address.label} (row {some(by_key[key].rows, 3)})",
    )
    question = by_key[key]
    with form:
        st.caption(escape(question.reason))
        choice = st.container()
        typed = st.text_input(
            "Or look for another",
            key=f"import_search:{key}",
            placeholder="6167 Geleen, NL   or   50.97, 5.80",
        )
        found = search_place(typed) if typed.strip() else None
        offers = (found.candidates if found else question.candidates)[:_MOST_OFFERS]
        if found and not found.place:
            st.caption(escape(found.reason))
        choice_key = f"import_offer:{key}:{typed}"
        chosen = choice.selectbox(
            "Lies at",
            range(len(offers)),
            0 if len(offers) == 1 else None,
            lambda at: f"{at + 1}. {offers[at].label} ({offers[at].lat:.2f}, {offers[at].lon:.2f})",
            key=choice_key,
            placeholder="Choose here or on the map" if offers else "Nothing to offer: look for it below",
        )
        with st.container(horizontal=True):
            if st.button("Use this place", disabled=chosen is None) and chosen is not None:
                memory.keep_places({key: offers[chosen]})
                st.rerun()
            singles = single_offers(questions)
            hint = "Of the places that have only one offer."
            if len(singles) > 1 and st.button(f"Accept {len(singles)} offers", type="tertiary", help=hint):
                memory.keep_places(singles)
                st.rerun()
            country = offers[chosen].country if chosen is not None else ""
            alike = offers_by_country(questions).get(country, {})
            if len(alike) > 1 and st.button(f"Take {len(alike)} places in {country}", type="tertiary"):
                memory.keep_places(alike)
                st.rerun()

    def clicked() -> None:
        for row in st.session_state[f"map:{choice_key}"].selection.objects.get("offers", []):
            st.session_state[choice_key] = row["at_index"]

    map_.pydeck_chart(
        _deck(offers, chosen, week), height=_MAP_HEIGHT, key=f"map:{choice_key}", on_select=clicked
    )


def _deck(offers: Sequence[Place], chosen: int | None, week: Week) -> pdk.Deck:
    palette = current_palette()
    places = [Location(str(at + 1), offer.lat, offer.lon, offer.label) for at, offer in enumerate(offers)]
    depots = [place for place in week.locations.values() if place.kind == "depot"]
    rows = [
        {
            "at": position(place),
            "at_index": at,
            "name": place.id,
            "tooltip": literal(place.name),
            "radius": 11 if at == chosen else 7,
        }
        for at, place in enumerate(places)
    ]
    layers = [
        depot_layer(depots, palette),
        dot_layer("offers", rows, palette.load, palette),
        label_layer("numbers", rows, palette.text, palette, offset=-19),
    ]
    return base_deck(layers, [*places, *depots], palette, size=_FITTED_SIZE)


def _answers(imported: Imported, memory: ImportMemory) -> None:
    answers = memory.places()
    if not (settled := [address for address in imported.addresses if address.key in answers]):
        return
    with st.expander(f"{counted(len(settled), 'place')} that you settled"):
        for address in settled:
            place = answers[address.key]
            with st.container(horizontal=True, vertical_alignment="center"):
                st.caption(
                    escape(f"{address.label} lies at {place.label} ({place.lat:.2f}, {place.lon:.2f})."),
                    width="stretch",
                )
                act = partial(memory.keep_places, {address.key: None})
                forget = partial(
                    Trash().keep_before, f"Forgot where {address.label} lies", [memory.path], act
                )
                question = f"Forget where {address.label} lies?"
                deleting.button("Forget", question, f"place {address.key}", forget, type="tertiary")
