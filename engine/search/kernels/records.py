"""The records that the kernels work on."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine.search.kernels.jit import IS_COMPILED
from engine.search.kernels.references import by_reference

Record: TypeAlias = Any  # one element of a structured array, passed by reference
Records: TypeAlias = NDArray[Any]
Indices: TypeAlias = NDArray[np.int32]
Floats: TypeAlias = NDArray[np.float64]

NONE = -1
FAR = 10**8  # later than any moment
IMPOSSIBLE = np.inf
DAY = 1440
WEEK = 7 * DAY

MAX_LEGS = 250  # in one route: a load every quarter of an hour, all week
MAX_LABELS = 10  # at one stop; few stops have more
MAX_DEPOTS = 8  # tried for one request: all of the thesis's carrier
MAX_INSERTIONS = 256  # weighed for one leg, the cheapest first

LOAD, UNLOAD, CLEAN, DROP, HOOK, HOME, DRIVE = range(7)
WHOLE, CARRIED, TO_DEPOT, FROM_DEPOT = range(4)  # which part of its request a leg is

# Rows and columns of Instance.changeovers. Products follow these.
NO_RESIDUE, ANY_TRAILER, CLEAN_TRAILER = 0, 0, 1


def record(**fields: Any) -> np.dtype[np.void]:
    layout = np.dtype(list(fields.items()), align=True)
    return layout if IS_COMPILED else np.dtype((np.record, layout))  # whose fields are attributes in Python


def blank(dtype: np.dtype[np.void]) -> Record:
    return np.zeros(1, dtype)[0]


def fill(target: Record, **values: Any) -> None:
    for name, value in values.items():
        target[name] = value


RULES = record(
    max_shift="i4",  # the longest of any truck
    rest="i4",
    transfer_minutes="i4",
    cleaning_minutes="i4",
    hook_demand="i4",  # the trailer that a truck must have to hook, or to go home
    anywhere="i4",  # the place that a truck without a home ends at, at no distance from any other
    transfers="?",
    driving_limits="?",
    working_time="?",
    max_week_driving="i4",
    work_counters="i8",  # those of hours.py that a minute of work raises; none unless some limit needs them
    weekly_rests="?",  # whether one can fall due before the `horizon`
    horizon="i4",  # when the last truck must be home
    night_begins="i4",  # a moment at which it does; it does so again every day
    night_minutes="i4",  # zero unless a shift can touch the night, and is shorter for that
    least_stint="i4",  # a driver who may not drive this long pauses where the truck stands
    changeovers="?",  # whether a cleaning can depend on the next load
    max_labels="i4",  # at one stop
    time_tolerance="i4",  # a label must be this much sooner or fresher to be kept beside a cheaper one
    kept_pause="i4",  # the part of a wait that a delayed driver still takes as a break
    carried_delay="i4",  # that a truck may bring from its earlier shifts
    risk_span="i4",  # the minutes over which the charge for a risk rises
    delay_per_root_minute="f8",
    risk_cost="f8",  # a minute; zero without a margin
    rest_cost="f8",  # zero but when the final times are chosen
    tolerance="f8",  # a label must save more than this to be kept beside a quicker one
    minute_cost="f8",  # on duty
    empty_km_cost="f8",  # on top of a trip's cost
    carried_km_cost="f8",  # likewise, and may be negative
    cleaning_cost="f8",  # its minutes included
    transfer_cost="f8",
    change_cost="f8",  # for a leg that leaves its usual truck
)

TRIP = record(
    cost="f4",  # with a load: its km, its minutes and its toll
    km="f4",
    minutes="i4",
    station="i2",  # the cleaning station of cheapest detour; NONE until first needed
    bans="u2",  # a bit for each country with bans that it touches
)

BAN = record(begin="i4", end="i4", countries="u2")

# A time in which a site lets work start, both ends included. A site's follow each other in Instance.gates.
GATE = record(begin="i4", end="i4")

# A time in which a driver may work, and which holds whole shifts. A truck's follow each other likewise.
DUTY = record(
    begin="i4",
    end="i4",
    max_shift="i4",  # these three are the driver's, and the same in all of a truck's duties
    max_shift_work="i4",
    max_week_work="i4",
)

PLACE = record(gate="i4", crew="i4")  # as in a stop

STOP = record(
    kind="i4",
    request="i4",
    place="i4",
    minutes="i4",
    earliest="i4",  # service may start from `earliest` to `latest`, and is free from `open` to `close`
    open="i4",
    close="i4",
    latest="i4",
    limit="i4",  # `latest` as the customer has it, before the search narrows that
    gate="i4",  # the first of its opening times; NONE if the site is always open
    crew="i4",  # the row of Instance.crews; NONE if it needs no skill
    early_cost="f8",  # a minute
    late_cost="f8",
)

REQUEST = record(
    pickup=STOP,  # a hook, for a staged request
    delivery=STOP,
    station="i4",  # its fixed cleaning
    demand="i4",  # the column of Instance.changeovers for starting it
    residue="i4",  # the row of Instance.changeovers after it
    pinned="i4",
    usual=("i4", 2),  # the trucks that began and ended it in the plan being revised
    depots=("i4", MAX_DEPOTS),  # by rising detour
    depot_count="i4",
    carry_surcharges=("f8", MAX_DEPOTS),  # for the trouble next week, if it is left at that depot
    may_carry_over="?",
    handling_cost="f8",  # the least that its stops cost
    absent_cost="f8",
)

# A whole request, or its half to or from a depot.
LEG = record(
    first=STOP,
    last=STOP,
    request="i4",
    part="i4",
    handover="i4",  # of a transfer: the drop ends by this moment, and the hook starts at or after it
    truck="i4",
    station="i4",
    end_place="i4",
    demand="i4",
    residue="i4",
    pinned="i4",
    usual="i4",
    work="i4",  # minutes from the start of the first stop to the end of the cleaning
    driving="i4",  # of those
    duration="i4",  # the work with the rests that cannot be avoided
    earliest_end="i4",
    empty_km="f8",
    loaded_km="f8",
    cost="f8",  # of its work and its carry-over
    surcharge="f8",  # the part of that which only steers the search
)

# One way to have come this far.
LABEL = record(
    penalty="f8",  # for windows, for risks, and for the waits and breaks that are paid
    driving="i8",  # the counters of hours.py
    working="i8",
    time="i4",  # the earliest end of the stop
    worked="i4",  # the shortest that the shift can have lasted by then
    latest_start="i4",  # of the shift: how far the last rest could be stretched at no cost
    last_start="i4",  # and how far at all
    overrun_cost="f4",  # at most, for a minute beyond `latest_start`
    duty="i4",
    week_ends="i4",  # when the weekly counters start afresh
    shift_began="i4",  # as of its last work; FAR if there was none since the weekly rest
    rest_due="i4",  # no work ends later without a weekly rest; FAR until the first shift after one is over
    pause="u2",  # the break or rest between the arrival and the stop
    parent="i1",  # the label of the stop before
    long_shift="?",  # whether the drive here might use the tenth hour
)

# The labels of one stop that no other dominates.
BUCKET = record(stop=STOP, count="i4", residue="i4", cost="f8", labels=(LABEL, MAX_LABELS))

# The buckets of the stops that are being timed, the newest at `at`.
_MAX_STOPS = 4 * MAX_LEGS + 12
TIMER = record(
    at="i8",
    max_penalty="f8",  # dearer labels are of no use to the caller
    errand=STOP,
    arrival=LABEL,
    served=LABEL,
    buckets=(BUCKET, _MAX_STOPS),
    path=("i2", _MAX_STOPS),
)

TRUCK = record(
    start=BUCKET,
    home=STOP,
    index="i4",
    kind="i4",  # trucks of one kind are interchangeable
    first_duty="i4",
    max_work="i4",  # minutes that fit into its week
    underway="?",  # it has left already, so it must get home even with nothing more to do
    cost="f8",
)

# The empty trip before a leg, or home. The times are optimistic, so that they can only rule things out.
GAP = record(
    from_place="i4",
    residue="i4",
    to_place="i4",
    demand="i4",
    free_from="i4",
    free_until="i4",
    minutes="i4",
    km="f4",
    cost="f8",
)

ROUTE = record(
    length="i4",
    timed="i4",  # the legs that could be timed: all, unless the route is broken
    spare_work="i4",
    movable="?",
    touched="?",
    cost="f8",
    penalty="f8",
    empty_km="f8",
    loaded_km="f8",
    truck=TRUCK,
    gaps=(GAP, MAX_LEGS + 1),
    legs=(LEG, MAX_LEGS),
    buckets=(BUCKET, MAX_LEGS + 1),  # buckets[i] holds the labels after the first i legs
)

# A gap that a leg may fit into.
INSERTION = record(
    truck="i4",
    position="i4",
    moment="i4",  # the earliest end of a leg to a depot; the latest start of any other
    timed="?",
    cost="f8",  # added by the leg: a lower bound until it is timed
)
INSERTIONS = record(leg=LEG, count="i8", items=(INSERTION, MAX_INSERTIONS))

# The best way found so far to serve a request, in one leg or two.
CHOICE = record(cost="f8", count="i8", legs=(LEG, 2), positions=("i4", 2))

STATE = record(
    random="u8",
    cost="f8",
    best_cost="f8",
    best_count="i8",
    touched_count="i8",
    pending_count="i8",
    urgent_count="i8",  # the first pending requests, which are put back first
    truck_share="f8",  # of a truck's cost that an insertion sees
    blink="f8",  # the chance that an insertion overlooks a gap
    timer=TIMER,
    insertions=(INSERTIONS, 2),
    halves=(LEG, 2),
    choice=CHOICE,
)


# What the operators look at when they choose among requests.
NOTE = record(
    penalty="f8",
    absences="i8",  # the iterations of squeezing in which it was unserved
    dropped_at="i4",
    came_at="i4",  # when the second truck could be at the depot
    depot="i4",
)

# How the search is tuned, and where it stands.
CONTROL = record(
    temperature="f8",
    reaction="f8",
    thoroughness="f8",  # the share of the repairs that try every depot and handover
    segment="i8",
    removed="i8",  # requests an iteration
    swaps="i8",  # tail swaps tried an iteration
    iteration="i8",
    published="?",
    squeezing="?",  # whether serving more requests is all that counts
)

OPERATOR = record(
    score="f8",  # in this segment
    segment_uses="i8",
    uses="i8",
    accepted="i8",
    improved="i8",
    new_best="i8",
)

# The cheapest place in one route for one pending request.
FIT = record(key="f4", position="i4")


@by_reference
class Instance(NamedTuple):
    rules: Record
    trips: Records  # [from place, to place]
    requests: Records
    stations: Indices
    changeovers: NDArray[np.bool_]  # [residue, demand]: whether to clean in between
    places: Records
    gates: Records
    duties: Records
    bans: Records  # by their beginning
    crews: NDArray[np.bool_]  # [crew, truck]: whether the truck has the skills


@by_reference
class Solution(NamedTuple):
    """A plan being changed, with what it takes to undo the change."""

    state: Record
    routes: Records
    saved: Records  # each touched route as it was
    touched: Indices
    carriers: Indices  # [request, 0 or 1]: the trucks that begin and end it
    pending: Indices  # requests that were taken out and wait for a place
    fleet: Indices  # the trucks that may change, those of one kind together
    scope: Indices  # the requests that may change


@by_reference
class Scratch(NamedTuple):
    """Working space of the operators."""

    weights: Floats  # one for each request, truck or place that is being drawn
    notes: Records  # [request]
    fits: Records  # [pending request, truck in the fleet]


@by_reference
class Annealer(NamedTuple):
    control: Record
    operators: Records
    weights: Floats  # [operator]; zero for those that the method does not use
    best: Records  # the legs of the best plan
