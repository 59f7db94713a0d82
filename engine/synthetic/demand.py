"""The requests that customers offer, drawn to the figures in docs/samples.md, which says whose each is."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import accumulate, count
from random import Random

from engine.geo.distances import Distances
from engine.model import Location, Request, Visit, Week
from engine.rules import DAY, opening_ranges
from engine.synthetic.territory import Territory, TradeLane

# Working days from this Monday. What was loaded last Thursday or Friday stands at a depot.
PICKUP_DAYS = {-2: 3, -1: 10, 0: 17, 1: 17, 2: 18, 3: 19, 4: 16}
PICKUP_DEADLINES, DELIVERY_DEADLINES = 0.45, 0.08
CLEANED_AFTER, CLEANED_BEFORE, CHARTER_QUOTED = 0.69, 0.04, 0.15
OVERNIGHT_KM = 520  # further than this is never due the next day
TWO_DAY_SHARE = 0.15  # of the shorter lanes
NOTICE_SHAPE, NOTICE_SCALE_DAYS = 2, 4.5  # nine days on average, and 7.5% under two
CHARTER_CALL_OUT, CHARTER_PER_KM = 450, 1.6


def offered_requests(week: Week, territory: Territory, random: Random) -> Iterator[Request]:
    """An endless stream of requests for this week."""
    distances = Distances(week)
    shares = list(accumulate(lane.share for lane in territory.lanes))
    for number in count():
        lane = random.choices(territory.lanes, cum_weights=shares)[0]
        yield _request(str(number), lane, week, distances, territory, random)


def _request(
    id_: str, lane: TradeLane, week: Week, distances: Distances, territory: Territory, random: Random
) -> Request:
    day = random.choices(list(PICKUP_DAYS), list(PICKUP_DAYS.values()))[0]
    two_days = day == -2 or lane.km > OVERNIGHT_KM or random.random() < TWO_DAY_SHARE
    due = day + (2 if two_days else 1)
    pickup = _visit(week, week.locations[lane.plant], day, PICKUP_DEADLINES, (45, 60, 60, 75), random)
    delivery = _visit(week, week.locations[lane.site], due, DELIVERY_DEADLINES, (60, 90, 90, 120), random)
    notice = timedelta(minutes=60 + round(random.gammavariate(NOTICE_SHAPE, NOTICE_SCALE_DAYS) * DAY))
    quote = round((CHARTER_CALL_OUT + CHARTER_PER_KM * lane.km) * random.uniform(0.9, 1.2), -1)

    def km_by_way_of(depot: str) -> float:
        return distances.trip(lane.plant, depot).km + distances.trip(depot, lane.site).km

    return Request(
        id_,
        pickup,
        delivery,
        customer=lane.customer,
        product=lane.product,
        cleaning_station=lane.station if random.random() < CLEANED_AFTER else None,
        clean_before=random.random() < CLEANED_BEFORE and day >= 0,
        staged_at=min(territory.depots, key=km_by_way_of) if day < 0 else None,
        received_at=pickup.open - notice,
        charter_cost=quote if random.random() < CHARTER_QUOTED else None,
        needs=lane.needs,
    )


def _visit(
    week: Week, site: Location, working_day: int, deadlines: float, minutes: tuple[int, ...], random: Random
) -> Visit:
    """A window of about eight hours, or a deadline, within the site's opening hours."""
    weeks, weekday = divmod(working_day, 5)
    hours = _hours_on(site, weekday)
    opens, closes = hours[0][0], hours[-1][1]
    if random.random() < deadlines:
        times = range(opens + 60, min(closes, 17 * 60), 30)
        first = last = random.choice([time for time in times if any(a <= time < b for a, b in hours)])
    else:
        length = min(random.choice((6, 7, 8, 8, 8, 9, 10)) * 60, closes - opens)
        first = random.randrange(opens, min(closes - length, 10 * 60) + 1, 60)
        last = first + length
    midnight = (7 * weeks + weekday) * DAY
    return Visit(site.id, week.moment(midnight + first), week.moment(midnight + last), random.choice(minutes))


def _hours_on(site: Location, weekday: int) -> list[tuple[int, int]]:
    """In minutes after midnight. A site that never closes asks for trucks from 06:00 to 22:00."""
    ranges, midnight = opening_ranges(site) or (), weekday * DAY
    return [(a - midnight, b - midnight) for a, b in ranges if a // DAY == weekday] or [(6 * 60, 22 * 60)]
