"""The carrier's rules by customer and site, and the sites that it knows."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard import deleting
from dashboard.typed import number_column
from engine.carrier.carrier import Carrier
from engine.carrier.stop_rules import StopRule
from engine.files.week.typed import read_typed
from engine.model import InputError, Location, Problem, Week
from engine.model.clock import time_of_day
from engine.model.errors import some
from engine.model.records import SIDES, End
from engine.model.schema import MAX_SERVICE_MINUTES
from engine.store.undoable import change_carrier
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
        if ticked := _ticked("Rule", list(rules)):
            _remove_button({text: rules[text] for text in ticked})
    with st.container(border=True):
        st.markdown("**Known sites**")
        st.caption("What you change of a site under Locations is kept here, and holds in later imports.")
        sites = {_in_words(site): id_ for id_, site in carrier.sites.items()}
        if ticked := _ticked("Site", list(sites)):
            _forget_button(carrier, [sites[text] for text in ticked])


def _remove_button(rules: Mapping[str, StopRule]) -> None:
    empty = [StopRule(rule.end, rule.customer, rule.site) for rule in rules.values()]
    number, names = counted(len(rules), "rule"), some(f"“{text}”" for text in rules)
    remove = partial(change_carrier, f"Removed {number}: {names}", lambda own: own.with_rules(empty))
    deleting.button(f"Remove {number}", f"Remove {names}?", " ".join(rules), remove)


def _forget_button(carrier: Carrier, site_ids: list[str]) -> None:
    names = some(carrier.sites[id_].label for id_ in site_ids)
    if rules := sum(rule.site in site_ids for rule in carrier.rules):
        names += f", and {counted(rules, 'rule')} for stops there"
    forget = partial(change_carrier, f"Forgot {names}", lambda own: own.without_sites(site_ids))
    deleting.button(
        f"Forget {counted(len(site_ids), 'site')}", f"Forget {names}?", " ".join(site_ids), forget
    )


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

    action = f"Set the rule for {' at '.join(filter(None, [customer, site]))}"
    if pressed and deleting.performed(partial(change_carrier, action, edit)):
        st.rerun()


def _ticked(title: str, lines: list[str]) -> list[str]:
    if not lines:
        return []
    table = st.dataframe(
        {title: lines}, hide_index=True, on_select="rerun", key=f"{title}:{hash(tuple(lines))}"
    )
    return [lines[row] for row in table["selection"]["rows"]]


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
