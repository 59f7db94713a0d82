"""The linear program that picks routes, solved by an augmented Lagrangian with coordinate descent.

A simplex method needs hundreds of pivots after each new batch of routes, as this program is very degenerate.
This takes a few milliseconds from a warm start, and its prices move smoothly, which speeds pricing up too.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine.search.kernels.jit import copy, entry, inlined
from engine.search.kernels.records import IMPOSSIBLE, NONE, Floats, Record, Records, record

Keys: TypeAlias = NDArray[np.int64]

MAX_TASKS = 60  # in one column. Longer routes are left to the annealing.

ROW = record(
    demand="f8",
    price="f8",  # the multiplier, plus the penalty's slope at the present shortfall
    shortfall="f8",
    slack="f8",
    slack_cost="f8",
)

# What a leg contributes to the row of its request, and to the row that pairs the halves of its transfer.
SHARE = record(request_row="i4", pair_row="i4", request="f4", pair="f4")

# What follows one task of a column.
TAIL = record(
    cost="f4",  # but for the truck and its trip home
    begins="f4",  # the rested time at the end of that task
)

COLUMN = record(
    cost="f8",
    value="f8",  # how much of this route the solution takes
    reduced_cost="f8",
    key="i8",  # a hash of its kind and its tasks, as the round that found it numbered them
    kind="i4",  # of its truck, which is also that kind's row
    length="i4",
    way_home="i4",  # the minutes of driving for which there may be time after its last task
    tasks=("i2", MAX_TASKS),
    tails=(TAIL, MAX_TASKS),
)


@inlined
def _dual(rows: Records, share: Record) -> float:
    return share.request * rows[share.request_row].price + share.pair * rows[share.pair_row].price


@inlined
def _cover(row: Record, amount: float, stiffness: float) -> None:
    row.shortfall -= amount
    row.price -= stiffness * amount


@inlined
def _take(rows: Records, shares: Records, column: Record, amount: float, stiffness: float) -> None:
    _cover(rows[column.kind], amount, stiffness)
    for task in column.tasks[: column.length]:
        share = shares[task]
        _cover(rows[share.request_row], amount * share.request, stiffness)
        _cover(rows[share.pair_row], amount * share.pair, stiffness)


@entry
def admit(columns: Records, count: int, most: int, fresh: Records, keys: Keys) -> int:
    """Keep about the `most` columns that are nearest to paying, and add the fresh ones. Returns how many."""
    low, high = 0.0, IMPOSSIBLE
    if count > most:
        high = 0.0
        for column in columns[:count]:
            high = max(high, column.reduced_cost)
        for _ in range(12):
            middle, within = (low + high) / 2, 0
            for column in columns[:count]:
                if column.value > 0 or column.reduced_cost <= middle:
                    within += 1
            low, high = (low, middle) if within > most else (middle, high)
    for slot in range(len(keys)):
        keys[slot] = NONE
    for index in range(count - 1, -1, -1):
        if columns[index].value > 0 or columns[index].reduced_cost <= high:
            _is_new(keys, columns[index].key)
        else:  # the last column takes its place
            count -= 1
            if index < count:
                copy(columns[index], columns[count])
    for column in fresh:
        if count < len(columns) and _is_new(keys, column.key):
            copy(columns[count], column)
            count += 1
    return count


@inlined
def _is_new(keys: Keys, key: int) -> bool:
    """Add the key to a hash table, which is never full."""
    slot = key % len(keys)
    while keys[slot] != NONE and keys[slot] != key:
        slot = (slot + 1) % len(keys)
    is_new, keys[slot] = keys[slot] == NONE, key
    return bool(is_new)


@entry
def descend(
    rows: Records, shares: Records, columns: Records, stiffness: float, pace: float, sweeps: int
) -> None:
    """Improve the columns' values. After each sweep the multipliers follow the shortfalls at this `pace`."""
    for row in rows:
        row.shortfall = row.demand - row.slack
    for column in columns:
        if column.value > 0:
            _take(rows, shares, column, column.value, 0.0)
    for sweep in range(sweeps):
        is_full = sweep % 8 == 0 or sweep == sweeps - 1
        for column in columns:
            if is_full or column.value > 0 or column.reduced_cost < 0.1 * stiffness:
                _adjust(rows, shares, column, stiffness)
        for row in rows:
            step = max(-row.slack, (row.price - row.slack_cost) / stiffness)
            row.slack += step
            _cover(row, step, stiffness)
            row.price += pace * stiffness * row.shortfall


@inlined
def _adjust(rows: Records, shares: Records, column: Record, stiffness: float) -> None:
    """Give one column the best value that it can have while the others keep theirs."""
    reduced_cost, norm = column.cost - rows[column.kind].price, 1.0
    for task in column.tasks[: column.length]:
        share = shares[task]
        reduced_cost -= _dual(rows, share)
        norm += share.request * share.request + share.pair * share.pair
    column.reduced_cost = reduced_cost
    if reduced_cost < 0 or column.value > 0:
        step = max(-column.value, -reduced_cost / (stiffness * norm))
        column.value += step
        _take(rows, shares, column, step, stiffness)


@entry
def appraise(rows: Records, shares: Records, columns: Records, duals: Floats, use: Floats) -> None:
    """Each task's worth at the present prices, and how much of it the solution takes."""
    for task, share in enumerate(shares):
        duals[task], use[task] = _dual(rows, share), 0.0
    for column in columns:
        if column.value > 0:
            for task in column.tasks[: column.length]:
                use[task] += column.value
