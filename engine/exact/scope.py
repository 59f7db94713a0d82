"""Which weeks the exact method takes, and why it refuses the others."""

from collections.abc import Iterator

from engine.exact.network import Network
from engine.exact.stops import CandidateStop, truck_groups
from engine.model import Problem, Week
from engine.rules.driver import rested_by
from engine.rules.trucks import OWN_HOURS_COLUMNS, availability, has_own_hours
from engine.words.counting import listed

MAX_REQUESTS = 20
MAX_GROUPS = 30
MAX_DEPOT_CHOICES = 240  # requests times depots; the arcs between transfers number its square

USE_DEFAULT = "Use the default method"


def exact_refusals(week: Week) -> list[Problem]:
    """Why the exact method would refuse this week for its size or its rules. Empty if it would not."""
    return list(_refusals(week))


def _refusals(week: Week) -> Iterator[Problem]:
    requests, groups = len(week.requests), len(truck_groups(week))
    depots = len(week.places("depot"))
    if requests > MAX_REQUESTS:
        message = f"The exact method takes at most {MAX_REQUESTS} requests, and this week has {requests}."
        yield Problem(message, f"{USE_DEFAULT}, or leave requests out.")
    elif week.settings.handling.transfers and requests * depots > MAX_DEPOT_CHOICES:
        message = (
            f"With {requests} requests the exact method takes at most {MAX_DEPOT_CHOICES // requests} "
            f"depots, and this week has {depots}."
        )
        yield Problem(message, f"{USE_DEFAULT}, or switch transfers off.")
    if groups > MAX_GROUPS:
        message = (
            f"The exact method takes at most {MAX_GROUPS} groups of trucks with the same depots and "
            f"availability, and this week has {groups}."
        )
        yield Problem(message, f"{USE_DEFAULT}, or leave trucks out.")
    for rule, remedy in _rules_it_lacks(week):
        yield Problem(f"The exact method has no {rule}.", f"{USE_DEFAULT}, or {remedy}.")


def _rules_it_lacks(week: Week) -> Iterator[tuple[str, str]]:
    hours, trucks, places = week.settings.hours, week.trucks.values(), week.locations.values()
    if any(truck.home is None for truck in trucks):
        yield "trucks that may end anywhere (end_depot *)", "give each truck an end depot"
    for key, rule in hours.added_rules.items():
        yield rule, f"switch hours.{key} {'off' if getattr(hours, key) else 'on'}"
    if any(map(has_own_hours, trucks)):
        yield "drivers with hours of their own", f"clear {listed(OWN_HOURS_COLUMNS)}"
    if any(rested_by(week, truck) > week.minute(availability(week, truck)[0]) for truck in trucks):
        yield "rest after last week's work", "clear last_worked and give available_from in its place"
    if any(place.needs for place in places) or any(request.needs for request in week.requests.values()):
        yield "skills", "clear the needs of locations and requests"
    if week.settings.weights.euros:
        yield "price in euros (weights.euros)", "choose the preset Published weights"
    if week.settings.handling.heed_docks and any(place.docks for place in places):
        yield "limit on the trucks at a dock", "switch handling.heed_docks off"
    if week.bans:
        yield "driving bans", "remove the week's bans"


def unreachable_requests(network: Network) -> list[Problem]:
    """The requests that no truck could serve even if it did nothing else."""
    week = network.week
    begun = {arc.head.owner.request.id for arc in network.arcs if isinstance(arc.head.owner, CandidateStop)}
    return [
        Problem(
            f"The exact method serves every request, and no truck can serve {request.id} in time.",
            f"{USE_DEFAULT}, widen the request's windows, or leave it out.",
        )
        for request in week.requests.values()
        if request.id not in begun and not week.may_stay(request)
    ]


NO_PLAN_EXISTS = Problem(
    "The exact method serves every request, and it has proven that this week's trucks cannot.",
    f"{USE_DEFAULT}, add trucks, or leave requests out.",
)
NO_PLAN_FOUND = Problem(
    "The exact method reached its limit before it found a plan that serves every request.",
    f"{USE_DEFAULT}, or allow more time.",
)
