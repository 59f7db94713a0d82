"""How long a study will take."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from statistics import fmean

from engine.planning.limits.day_by_day import EFFORT_FACTOR
from engine.studies.run import RunSummary
from engine.studies.study import RunKey, Study
from engine.studies.variant import Source

# First guesses, which the times of finished runs replace.
_ITERATIONS_A_SECOND = {"default": 3_000, "published": 500, "exact": 1}
_HANDLING_SECONDS_A_REQUEST = 0.001  # packing the week, and checking and saving the plan


def expected_seconds(
    study: Study,
    workers: int,
    runs: Sequence[RunKey] | None = None,
    finished: Mapping[RunKey, RunSummary] | None = None,
) -> float:
    """For `runs`, or for the whole study, when `workers` of them are made at once."""
    runs = study.runs if runs is None else runs
    if not runs:
        return 0.0
    taken: dict[tuple[Source, float], list[float]] = defaultdict(list)
    for key, outcome in (finished or {}).items():
        taken[_sort_of(study, key)].append(outcome.seconds)
    known = {sort: fmean(seconds) for sort, seconds in taken.items()}
    each = [known.get(_sort_of(study, key)) or guessed_seconds(study, key) for key in runs]
    return fmean(each) * math.ceil(len(runs) / workers)


def _sort_of(study: Study, key: RunKey) -> tuple[Source, float]:
    """Runs of one sort take about equally long."""
    return study.source(key), study.variant(key).effort


def guessed_seconds(study: Study, key: RunKey) -> float:
    handling = _HANDLING_SECONDS_A_REQUEST * len(study.weeks[key.week].requests)
    variant, options = study.variant(key), study.options
    if variant.source in ("history", "construction", "as before"):
        return handling
    if study.source(key) == "fit in":
        return handling * (1 + len(variant.requests))
    options = options.changed(variant.search) if variant.search else options
    iterations = math.inf if options.iterations is None else options.iterations
    searching = min(options.seconds or math.inf, iterations / _ITERATIONS_A_SECOND[options.method])
    return handling + searching * variant.effort * (EFFORT_FACTOR if variant.source == "day by day" else 1)
