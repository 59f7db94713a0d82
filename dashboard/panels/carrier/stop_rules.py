"""The carrier's rules by customer and site, and the sites that it knows."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from dashboard.page import problems_shown
from dashboard.typed import number_column
from engine.carrier.carrier import Carrier
from engine.carrier.stop_rules import StopRule
from engine.files.week.typed import read_typed
from engine.model import InputError, Location, Problem, Week
from engine.model.clock import time_of_day
from engine.model.records import SIDES, End
from engine.model.schema import MAX_SERVICE_MINUTES
from engine.store import CarrierStore
from engine.words.counting import counted

ENDS: dict[str, tuple[End, ...]] = {
    "Both ends": SIDES,
    "Pickups": ("pickup",),
    "Deliveries": ("delivery",),
}
_MINUTES = number_column("Minutes", 0, MAX_SERVICE_MINUTES, "minutes", required=False)


def render(carrier: Carrier, week: Week | None) -> None:
    own_week = week if week and carrier.plans(week) else None
    with st.container(border=True):
        st.markdown("**Rules by customer and site**")
        st.caption("From the next import on, these fill in what the export does not say.")
        _new_rule(carrier, own_week)
        rules = {rule.in_words(carrier.fleet.locations): rule for rule in carrier.rules}
        removed = _ticked("Rule", list(rules), "Remove")
        if removed:
            empty = [StopRule(rules[text].end, rules[text].customer, rules[text].site) for text in removed]
            _change(lambda own: own.with_rules(empty))
    with st.container(border=True):
        st.markdown("**Known sites**")
        st.caption("What you change of a site under Locations is kept here, and holds in later imports.")
        sites = {_in_words(site): id_ for id_, site in carrier.sites.items()}
        if forgotten := _ticked("Site", list(sites), "Forget"):
            _change(lambda own: own.without_sites([sites[text] for text in forgotten]))


def _new_rule(carrier: Carrier, week: Week | None) -> None:
    sites = [*carrier.sites.values(), *(week.locations[id_] for id_ in week.places("site"))] if week else []
    by_name = {f"{site.label} ({site.id})": site for site in sites or carrier.sites.values()}
    customers = {rule.customer for rule in carrier.rules}
    customers.update(request.customer for request in (week.requests.values() if week else ()))
    settings = week.settings if week else carrier.fleet.settings
    with st.form("new_rule", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        customer = st.selectbox(
            "Customer", sorted(customers - {""}), None, placeholder="Any", accept_new_options=True
        )
        site = st.selectbox("Site or town", sorted(by_name), None, placeholder="Any", accept_new_options=True)
        ends = ENDS[st.selectbox("At", ENDS, width=130)]
        category = st.selectbox("Category", settings.categories, None, placeholder="", width=100)
        minutes = st.text_input("Minutes", width=80, autocomplete="off")
        hours = st.text_input("Opening hours", placeholder="Mo-Fr 07:00-17:00", autocomplete="off").strip()
        pressed = st.form_submit_button("Add the rule")

    def edit(own: Carrier) -> Carrier:
        site_id = ""
        if site:
            own, site_id = (
                own.with_site(by_name[site], settings) if site in by_name else own.with_site_named(site)
            )
        rule = StopRule(
            "pickup", (customer or "").strip(), site_id, category, read_typed(_MINUTES, minutes), hours
        )
        if rule.is_empty:
            raise InputError(
                Problem("The rule says nothing yet.", "Give a category, minutes or opening hours.")
            )
        return own.with_rules([replace(rule, end=end) for end in ends], settings)

    if pressed:
        _change(edit)


def _ticked(title: str, lines: list[str], verb: str) -> list[str]:
    """The lines that the planner has ticked, once they press the button."""
    if not lines:
        return []
    table = st.dataframe(
        {title: lines}, hide_index=True, on_select="rerun", key=f"{title}:{hash(tuple(lines))}"
    )
    chosen = [lines[row] for row in table["selection"]["rows"]]
    return chosen if chosen and st.button(f"{verb} {counted(len(chosen), title.lower())}") else []


def _in_words(site: Location) -> str:
    daily = site.opens is not None and site.closes is not None and (site.opens, site.closes)
    hours = site.opening_hours or (daily and "-".join(map(time_of_day, daily)))
    facts = [
        " ".join(filter(None, [site.postcode, site.city, site.country])),
        site.category and f"category {site.category}",
        hours and f"open {hours}",
        site.needs and f"needs {' '.join(sorted(site.needs))}",
        site.docks and counted(site.docks, "dock"),
    ]
    return f"{site.label} ({site.id}): {', '.join(str(fact) for fact in facts if fact)}"


def _change(edit: Callable[[Carrier], Carrier]) -> None:
    with problems_shown():
        CarrierStore().change(edit)
        st.rerun()
