"""A larger or a smaller fleet."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Annotated

import pandas as pd
from pydantic import Field

from engine.model import InputError, Problem, Truck, Week
from engine.model.validation import MAX_TRUCKS
from engine.studies.answering import Answering, Detail
from engine.studies.effect_words import change_text, count_text, effect_text, requests_text
from engine.studies.kinds.new_places import unused_ids
from engine.studies.measures import CHARTERING, NOTATIONS
from engine.studies.results import Results
from engine.studies.variant import AS_NOW, Variant
from engine.words.counting import counted, listed

_USUAL_SHARES = (0.6, 0.65, 0.7, 0.75, 0.8, 0.9, 1.1)


class FleetSize(Answering):
    """What does each truck more or fewer do to service?"""

    kind = "fleet-size"
    title = "Fleet size"
    measures = ("unserved", "late_hours", "trucks", "empty_km")

    sizes: tuple[Annotated[int, Field(ge=1, le=MAX_TRUCKS)], ...] = Field(
        (), description="Numbers of trucks, such as 60, 70. If none are given, 60% to 110% of the fleet."
    )

    def variants(self, week: Week, weeks: Sequence[Week]) -> list[Variant]:
        if not week.trucks:
            raise InputError(Problem(f"{week.name} has no trucks.", "Add one, to show where they stand."))
        largest, *others = sorted({len(each.trucks) for each in weeks}, reverse=True)
        sizes = self.sizes or [max(1, round(share * largest)) for share in _USUAL_SHARES]
        variants = {size: Variant(_name(size), trucks=_resized(week, size)) for size in sizes}
        if not others:
            variants[largest] = Variant(f"{_name(largest)} (now)", baseline=True)
        return [*([AS_NOW] if others else []), *(variants[size] for size in sorted(variants))]

    def details(self, results: Results) -> list[Detail]:
        sizes = _sizes(results)
        rows, service = [], [each for each in results.main_measures if each in ("unserved", *CHARTERING)]
        for fewer, more in pairwise(sizes):
            row = {"Fleet": f"From {sizes[fewer]} to {sizes[more]} trucks"}
            for measure in (*service, "late_hours", "empty_km"):
                step = results.effect(more, measure, against=fewer).divided_by(sizes[more] - sizes[fewer])
                row[NOTATIONS[measure].label] = effect_text(step, NOTATIONS[measure].rounding)
            rows.append(row)
        note = "Trucks come and go in proportion to the depots' fleets. A plan need not use them all."
        return [Detail("What each truck more does", pd.DataFrame(rows), note)]

    def findings(self, results: Results) -> list[str]:
        sizes = _sizes(results)
        if len(sizes) < 2:
            return []
        fewest = min(results.mean(name, "stranded") for name in sizes)
        enough = min(
            (name for name in sizes if results.mean(name, "stranded") == fewest), key=sizes.__getitem__
        )
        service = (
            "leaves as few requests unserved as any" if fewest else "leaves no request unserved in any run"
        )
        answer = f"Of the fleets tried, the smallest that {service} has {counted(sizes[enough], 'truck')}."
        if fewest or enough == min(sizes, key=sizes.__getitem__):
            return [" ".join([answer, *_chartering(results, enough, sizes)])]
        smaller = max((name for name in sizes if sizes[name] < sizes[enough]), key=sizes.__getitem__)
        more = change_text(results, smaller, "stranded", against=enough)
        step = f"With {sizes[smaller]}, the unserved requests change by {more}."
        return [" ".join([answer, step, *_chartering(results, enough, sizes)])]


def _chartering(results: Results, fleet: str, sizes: dict[str, int]) -> list[str]:
    """A load that the largest fleet charters too is a choice, and no shortage of trucks."""
    largest, chartered = max(sizes, key=sizes.__getitem__), results.mean(fleet, "chartered")
    if not chartered:
        return []
    given = f"The fleet of {sizes[fleet]} gives {requests_text(chartered)} to charters"
    if fleet == largest:
        return [f"{given}."]
    return [f"{given}, and that of {sizes[largest]} gives {count_text(results.mean(largest, 'chartered'))}."]


def _sizes(results: Results) -> dict[str, int]:
    """Of the fleets that have results, where all weeks have the same."""
    sized = set(results.variants) - {AS_NOW.name}
    return {
        variant.name: len(variant.applied_to(results.study.weeks[0]).trucks)
        for variant in results.study.variants[0]
        if variant.name in sized
    }


def spare_trucks(week: Week, count: int, depots: Collection[str] | None = None) -> list[Truck]:
    """`count` trucks of these depots, in proportion to their fleets, and none with a pinned request."""
    pinned = {request.truck_id for request in week.requests.values()}
    fleets = Counter(truck.depot for truck in week.trucks.values())
    taken: Counter[str] = Counter()
    turns = {}
    for truck in sorted(week.trucks.values(), key=lambda truck: truck.id, reverse=True):
        if truck.id not in pinned and (depots is None or truck.depot in depots):
            turns[truck] = (taken[truck.depot] + 0.5) / fleets[truck.depot]
            taken[truck.depot] += 1
    if count > len(turns):
        where = listed([week.locations[id_].label for id_ in depots]) if depots else week.name
        message = f"{count} trucks are asked for, and {where} has only {len(turns)} that can go."
        raise InputError(Problem(message, "Take fewer. Trucks with pinned requests stay."))
    return sorted(turns, key=turns.__getitem__)[:count]


def _resized(week: Week, size: int) -> dict[str, Truck | None]:
    if size <= len(week.trucks):
        return dict.fromkeys(truck.id for truck in spare_trucks(week, len(week.trucks) - size))
    fleets = Counter(truck.depot for truck in week.trucks.values())
    added: Counter[str] = Counter()
    trucks: dict[str, Truck | None] = {}
    for id_ in unused_ids("EXTRA", week.trucks, size - len(week.trucks)):
        depot = min(sorted(fleets), key=lambda depot: (added[depot] + 0.5) / fleets[depot])
        like = [truck for truck in week.trucks.values() if truck.depot == depot][added[depot] % fleets[depot]]
        trucks[id_] = replace(like, id=id_, end_depot=None, available_from=None, available_until=None)
        added[depot] += 1
    return trucks


def _name(size: int) -> str:
    return f"Fleet of {size}"
