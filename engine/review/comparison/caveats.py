"""What makes a saving look larger than it is: hours, trips from and to depots, and work put off."""

from collections.abc import Iterator, Sequence

from engine.model import Verdict
from engine.model.errors import some
from engine.model.schema import BASES
from engine.review.money import Money
from engine.review.reading import Reading
from engine.words.counting import counted
from engine.words.money import euros
from engine.words.rounding import KM, SHARE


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
    part, whole = before - after, verdicts[0].empty_km - verdicts[1].empty_km
    span = f"from {KM.text(before)} to {KM.text(after)} empty km"
    change = f"Trucks' first and last trips, from and to depots, go {span}"
    if part > 0 and whole >= 0.5:
        change += f": {'all' if part >= whole else SHARE.text(part / whole)} of the saving in empty km"
    yield f"{change}."


def paid_hours(monies: Sequence[Money]) -> Iterator[str]:
    saved, hours = monies[0].running - monies[1].running, monies[0].hours - monies[1].hours
    if round(saved) > 0 and round(hours) > 0:
        part = "All" if hours >= saved else euros(hours)
        yield f"{part} of the {euros(saved)} saved is hours on duty: money only where fewer hours are paid."


def carried_over(readings: Sequence[Reading], names: Sequence[str]) -> Iterator[str]:
    for reading, name in zip(readings, names, strict=True):
        carried = reading.carried_over
        if carried:
            loads, ids = counted(len(carried), "load"), some([each.request.id for each in carried], 5)
            km = sum(map(reading.km_to_go, carried))
            yield f"{loads} carried over in {name}, whose {KM.text(km)} km next week are counted: {ids}."
