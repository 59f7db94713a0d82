"""What makes a saving look larger than it is: trips from and to depots, and work put off until next week."""

from collections.abc import Iterator, Sequence

from engine.model import Verdict
from engine.model.errors import some
from engine.model.schema import BASES
from engine.review.reading import Reading
from engine.words.counting import counted


def depot_km(reading: Reading) -> float:
    """Driven empty from the depot at the start of each truck's week, and home at its end."""
    bases = set(reading.week.places(*BASES))
    return sum(
        trip.km
        for route in reading.routes.values()
        for trip in route.trips
        if route.is_depot_run(trip) and not bases.isdisjoint((trip.origin, trip.destination))
    )


def depot_share(readings: Sequence[Reading], verdicts: Sequence[Verdict]) -> Iterator[str]:
    """History records no such trips, so its share of them rests on where the depots are said to be."""
    before, after = map(depot_km, readings)
    if round(before) == round(after):
        if round(verdicts[0].empty_km) > round(verdicts[1].empty_km):
            yield "None of the saving in empty km is trips from and to depots."
        return
    weights, saved_km = readings[0].week.settings.weights, before - after
    savings = {
        "empty km": (saved_km, verdicts[0].empty_km - verdicts[1].empty_km),
        "score": (saved_km * (weights.empty_km + weights.total_km), verdicts[0].cost - verdicts[1].cost),
    }
    shares = [
        f"{'all' if part >= whole else f'{part / whole:.0%}'} of the saving in {name}"
        for name, (part, whole) in savings.items()
        if part > 0 and whole >= 0.5
    ]
    change = (
        f"Trucks' first and last trips, from and to depots, go from {before:,.0f} to {after:,.0f} empty km"
    )
    yield f"{change}: {', and '.join(shares)}." if shares else f"{change}."


def carried_over(readings: Sequence[Reading], names: Sequence[str]) -> Iterator[str]:
    for reading, name in zip(readings, names, strict=True):
        if carried := [each for each in reading.journeys.values() if each.outcome == "carried over"]:
            loads, ids = counted(len(carried), "load"), some([each.request.id for each in carried], 5)
            km = sum(map(reading.km_to_go, carried))
            yield f"{loads} carried over in {name}, with {km:,.0f} km still to be driven next week: {ids}."
