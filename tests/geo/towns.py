"""A week between real towns, on the bundled network."""

from dataclasses import replace

from engine.model import Location, Request, Truck, Visit, Week
from tests.builders import at

TOWNS = {
    "Veghel": (51.62, 5.55),
    "Antwerpen": (51.22, 4.40),
    "Terneuzen": (51.335, 3.828),
    "Vlissingen": (51.45, 3.57),
    "Breskens": (51.395, 3.555),
    "Maassluis": (51.923, 4.25),
    "Rozenburg": (51.904, 4.249),
    "Enkhuizen": (52.70, 5.29),
    "Stavoren": (52.885, 5.36),
    "Geleen": (50.97, 5.83),
    "Venlo": (51.37, 6.17),
    "Stade": (53.60, 9.476),
    "Glückstadt": (53.79, 9.42),
    "Hamburg": (53.55, 9.99),
    "Copenhagen": (55.68, 12.57),
    "Luxembourg": (49.61, 6.13),
    "Paris": (48.86, 2.35),
    "Calais": (50.95, 1.86),
    "London": (51.50, -0.12),
    "Ameland": (53.45, 5.75),
    "Pune": (18.52, 73.86),
}


def network_week(*lanes):
    """A truck at Veghel, and a request R1, R2... for each pair of towns. Without any, all towns are there."""
    towns = dict.fromkeys(["Veghel", *(town for lane in lanes for town in lane)]) if lanes else TOWNS
    places = {town: Location(town, *TOWNS[town]) for town in towns}
    places["Veghel"] = replace(places["Veghel"], kind="depot")
    requests = [
        Request(f"R{number}", *(Visit(town, at(0), at(120), 60) for town in lane))
        for number, lane in enumerate(lanes, start=1)
    ]
    week = Week(places, {each.id: each for each in requests}, {"T1": Truck("T1", "Veghel")})
    return week.with_settings({"travel": {"network": True}})
