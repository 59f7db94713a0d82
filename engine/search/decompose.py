"""Splitting a plan into groups of trucks that can be improved side by side."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.search.kernels.records import Floats, Indices
from engine.search.worker import Worker

_SMOOTHING_STEPS = 4  # at most. Each draws the trucks that share a transfer closer together.


class Subproblem(NamedTuple):
    fleet: Indices
    absent: Indices  # the unserved requests that this subproblem may take on


def split(lead: Worker, count: int) -> list[Subproblem]:
    """Subproblems of about equal size. Routes that lie close or share a transfer tend to stay together."""
    fleet = lead.solution.fleet
    is_used = lead.routes["length"][fleet] > 0
    # The fleet lists trucks of one kind together, so dealing gives each subproblem its share of every kind.
    idle = np.roll(fleet[~is_used], lead.random.integers(count))
    groups = _halve(lead, fleet[is_used], count)
    return subproblems_of(lead, [np.union1d(group, idle[index::count]) for index, group in enumerate(groups)])


def subproblems_of(lead: Worker, fleets: Sequence[Indices]) -> list[Subproblem]:
    """Deal the absent requests out to these groups of trucks, evenly over the week."""
    absent = lead.absent()
    absent = absent[np.argsort(lead.instance.requests["pickup"]["open"][absent], kind="stable")]
    taker = (np.arange(len(absent)) + lead.random.integers(len(fleets))) % len(fleets)
    for index, fleet in enumerate(fleets):
        taker[np.isin(lead.instance.requests["pinned"][absent], fleet)] = index
    return [Subproblem(fleet, absent[taker == index]) for index, fleet in enumerate(fleets)]


def _halve(lead: Worker, trucks: Indices, count: int) -> list[Indices]:
    if count == 1 or len(trucks) == 0:
        return [trucks] * count
    trucks = trucks[np.argsort(_bearings(lead)[trucks], kind="stable")]
    cut = len(trucks) * (count // 2) // count
    return _halve(lead, trucks[:cut], count // 2) + _halve(lead, trucks[cut:], count - count // 2)


def _bearings(lead: Worker) -> Floats:
    """For each truck, where it works on a line between two random places, around a random moment."""
    legs, km, count = lead.legs(), lead.instance.trips["km"], len(lead.routes)
    one, other = legs[lead.random.integers(len(legs), size=2)]
    line = km[one["end_place"]] - km[other["first"]["place"]]
    line = np.argsort(np.argsort(line + lead.random.random(len(line)))) / len(line)
    weight = 1 / (1 + (np.abs(legs["earliest_end"] - one["earliest_end"]) / 720) ** 2)
    where = line[legs["first"]["place"]] + line[legs["end_place"]]
    bearings = np.bincount(legs["truck"], weight * where, count) / (
        np.bincount(legs["truck"], weight, count) + 1e-12
    )
    pairs = lead.solution.carriers[lead.solution.carriers[:, 0] != lead.solution.carriers[:, 1]]
    pairs = pairs[lead.routes["movable"][pairs].all(axis=1)]
    trucks, partners = pairs.ravel(), pairs[:, ::-1].ravel()
    for _ in range(lead.random.integers(_SMOOTHING_STEPS + 1)):
        bearings = (bearings + np.bincount(trucks, bearings[partners], count)) / (
            1 + np.bincount(trucks, minlength=count)
        )
    return bearings
