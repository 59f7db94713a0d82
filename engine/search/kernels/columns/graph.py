"""The records of the pricing search.

A task is a candidate leg. One search sees a sample of the tasks, and knows each by its place in that sample:
its node. A node has a few cells, one for each span of the time at which a driver could be done with it and
rested.
"""

from typing import NamedTuple

from engine.search.kernels.records import LABEL, Floats, Indices, Record, Records, record
from engine.search.kernels.references import by_reference

MAX_NODES = 448  # the sample of the largest subproblem, with room for chance
CELLS = 12  # about three hours each, for a window with its margins
OFFERS = 3  # kept for each cell, as the best may prove not to fit

# Only a path and a node that share a mark need a closer look. Many requests share each of the other bits.
ANY_PATH = 1 << 62

TASK_CELLS = record(first_time="f4", per_minute="f4")

_BY_NODE = "f4", MAX_NODES

# What the inner loop needs of each node, a field at a time so that the processor takes many nodes at once.
# The nodes stand by falling latest start.
NODES = record(
    count="i8",
    timed="i8",  # legs, in this search: the measure of its work
    task=("i4", MAX_NODES),
    latest_start=_BY_NODE,
    work=_BY_NODE,
    close=_BY_NODE,
    late_cost=_BY_NODE,
    first_time=_BY_NODE,  # where its first cell begins
    cells_per_minute=_BY_NODE,
    gain=_BY_NODE,  # its dual less its cost
    marks=("i8", MAX_NODES),  # the bit of its request, and ANY_PATH if only some trucks may take it
    cost=_BY_NODE,  # these three hold what the path at hand offers to each node
    cell=("i4", MAX_NODES),
    takers=("i4", MAX_NODES),
    bounds=("f4", MAX_NODES * CELLS),  # what an offer to each cell must stay below
    link_cost=("f4", (MAX_NODES, MAX_NODES)),  # [from, to]
    link_minutes=("f4", (MAX_NODES, MAX_NODES)),
)

# A path that could go on with a node, at an optimistic reduced cost. Only the best few are ever timed.
OFFER = record(reduced_cost="f4", path="i4")

PATH = record(
    label=LABEL,
    cost="f8",
    reduced_cost="f8",
    score="f8",
    marks="i8",  # of its nodes, and ANY_PATH
    parent="i4",
    kind="i2",
    length="i2",
)

# The best of the known tails that begin in a cell.
BEST_TAIL = record(
    gain="f4",  # its duals less its cost
    worth="f4",  # that, less the least that its truck and the way home cost
    begins="f4",
    column="i4",
    position="i4",  # of its first task in that column
)

# The best way to end a route from a node: a path to it, and then a tail or the way home.
ENDING = record(
    reduced_cost="f8",
    least="f8",  # reduced cost of the paths to the node so far
    key="i8",  # a hash of the route's tasks
    path="i4",
    column="i4",  # NONE without a tail
    position="i4",
    uses="i4",  # the new columns that hold the node
)

# Interchangeable trucks: one of them, how many there are, and what each costs with no legs.
KIND = record(truck="i4", count="i4", price="f8", idle_cost="f8")

PRICING = record(
    rest_ratio="f8",  # minutes of rest that a minute of work earns
    margin="f8",  # by which an offer may trail the best and still be kept
    step="f8",  # by which a later path must be cheaper to count
    minute_cost="f8",  # breaks ties between the paths of one cell
    near_miss="f8",  # a route this far from paying may still pay on another kind of truck
    core_tasks="i8",  # beyond which no further route is seen whole
    overlap="i8",  # new routes that may share a task
)


@by_reference
class Graph(NamedTuple):
    settings: Record
    tasks: Records
    duals: Floats  # [task]
    cells: Records  # [task]
    by_deadline: Indices  # the tasks, by falling latest start
    order: Indices  # of all tasks' cells, task * CELLS + cell, by their time
    node_of: Indices  # [task]; NONE if it is not in the sample
    nodes: Record
    offers: Records  # [node * CELLS + cell, rank]
    paths: Records  # [node * CELLS + cell]
    tails: Records  # [node * CELLS + cell]
    endings: Records  # [node]
    kinds: Records
    trucks: Records
