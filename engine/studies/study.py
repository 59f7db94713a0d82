"""A study: variants, by weeks, by seeds."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from engine.model import InputError, Plan, Problem, SearchOptions, Week
from engine.model.settings import Rates
from engine.model.validation import validate_week
from engine.review.reading import Reading
from engine.studies.definition import Definition
from engine.studies.variant import Source, Variant

RUN_SECONDS = 5.0
MAX_RUNS = 20_000


class RunKey(NamedTuple):
    """Positions in `Study.weeks` and `Study.variants`, and the seed."""

    week: int
    variant: int | None  # None for the plan that all variants of this week and seed go on from
    seed: int

    @property
    def start(self) -> "RunKey":
        return self._replace(variant=None)


@dataclass(frozen=True)
class Study:
    definition: Definition
    weeks: tuple[Week, ...]
    variants: tuple[tuple[Variant, ...], ...]  # for each week
    seeds: tuple[int, ...]
    options: SearchOptions  # the effort of one run
    from_baseline: bool
    name: str = field(default="", compare=False)
    plan: Plan | None = field(default=None, compare=False)  # to go on from, in place of a search

    @property
    def runs(self) -> list[RunKey]:
        """Seed by seed, so that a study that is stopped early has treated its variants alike."""
        start: list[int | None] = [None] if self.from_baseline else []
        return [
            RunKey(week, variant, seed)
            for seed in self.seeds
            for week, variants in enumerate(self.variants)
            for variant in [*start, *range(len(variants))]
        ]

    @property
    def rates(self) -> Rates:
        """One set for all weeks, so that their euros compare."""
        return self.weeks[0].settings.rates.changed(self.definition.own_rates())

    @property
    def variant_names(self) -> list[str]:
        return list(dict.fromkeys(variant.name for variants in self.variants for variant in variants))

    def baseline(self, week: int = 0) -> Variant:
        return next(variant for variant in self.variants[week] if variant.baseline)

    def variant(self, key: RunKey) -> Variant:
        return self.baseline(key.week) if key.variant is None else self.variants[key.week][key.variant]

    def week(self, key: RunKey) -> Week:
        return self.variant(key).applied_to(self.weeks[key.week])

    def source(self, key: RunKey) -> Source:
        source = self.variant(key).source
        return "search" if source == "fit in" and key.variant is None and self.plan is None else source

    def search_options(self, key: RunKey) -> SearchOptions:
        if key.variant is None:
            return self.options.changed({"seed": key.seed})
        variant = self.variant(key)
        options = self.options.changed({**variant.search, "seed": key.seed})
        seconds = options.seconds and options.seconds * variant.effort
        iterations = options.iterations and math.ceil(options.iterations * variant.effort)
        return options.changed({"seconds": seconds, "iterations": iterations})

    def start_of(self, key: RunKey) -> RunKey | None:
        """The run whose plan this one goes on from."""
        if self.from_baseline and key.variant is not None:
            return key.start
        return self._beside(key, self.variant(key).goes_on_from)

    def rival_of(self, key: RunKey) -> RunKey | None:
        """The run whose plan this one must beat."""
        return self._beside(key, self.variant(key).must_beat)

    def _beside(self, key: RunKey, name: str) -> RunKey | None:
        names = [variant.name for variant in self.variants[key.week]]
        return key._replace(variant=names.index(name)) if name in names else None

    def label(self, key: RunKey) -> str:
        variant = "Starting plan" if key.variant is None else self.variant(key).name
        week = f", {self.weeks[key.week].name}" if len(self.weeks) > 1 else ""
        return f"{variant}{week}, seed {key.seed}"


def design_study(
    definition: Definition,
    weeks: Sequence[Week],
    options: SearchOptions | None = None,
    *,
    seeds: int | None = None,
    name: str = "",
    plan: Plan | None = None,
) -> Study:
    """Work out and validate every variant, so that bad input shows before any run starts.

    The seeds count up from `options.seed`. A run takes one thread and 5 s, unless `options` say otherwise.
    `plan` is the one that a tender is fitted into.
    """
    options = _with_effort(options or SearchOptions())
    seeds = definition.default_seeds if seeds is None else seeds
    if not weeks or seeds < 1:
        raise InputError(Problem("A study needs at least one week and one seed.", "Add what is missing."))
    if plan is not None:
        _require_fitting_plan(definition, weeks, plan)
    named = _named_apart([definition.prepared(week) for week in weeks])
    variants = tuple(tuple(definition.variants(week, named)) for week in named)
    runs = seeds * sum(map(len, variants))
    if runs > MAX_RUNS:
        message = f"This study has {runs:,} runs, and the limit is {MAX_RUNS:,}."
        raise InputError(Problem(message, "Take fewer variants, weeks or seeds."))
    problems = [p for pair in zip(named, variants, strict=True) for p in _problems(*pair, options)]
    if problems:
        raise InputError(dict.fromkeys(problems))
    options.changed({"seed": options.seed + seeds - 1})  # raises if the last seed is too large
    return Study(
        definition,
        named,
        variants,
        tuple(range(options.seed, options.seed + seeds)),
        options,
        definition.from_baseline,
        name.strip() or definition.title,
        None if plan is None else Plan(plan.activities),
    )


def _require_fitting_plan(definition: Definition, weeks: Sequence[Week], plan: Plan) -> None:
    if not definition.takes_a_plan:
        remedy = "Leave the plan out, or study a tender with fit_in."
        raise InputError(Problem("This study makes plans of its own.", remedy))
    if len(weeks) > 1:
        raise InputError(Problem("A plan belongs to one week.", "Give that week alone."))
    foreign = Reading(weeks[0], plan).unreadable
    if foreign:
        raise InputError(Problem(f"This plan is of another week. {foreign[0]}", "Give a plan of this week."))


def _with_effort(options: SearchOptions) -> SearchOptions:
    unlimited = options.seconds is None and options.iterations is None
    seconds = RUN_SECONDS if unlimited else options.seconds
    return options.changed({"threads": options.threads or 1, "seconds": seconds})


def _named_apart(weeks: Sequence[Week]) -> tuple[Week, ...]:
    names = [week.name or f"Week of {week.start:%Y-%m-%d}" for week in weeks]
    return tuple(
        replace(week, name=name if names.count(name) == 1 else f"{name} ({number})")
        for number, (week, name) in enumerate(zip(weeks, names, strict=True), start=1)
    )


def _problems(week: Week, variants: Sequence[Variant], options: SearchOptions) -> list[Problem]:
    if sum(variant.baseline for variant in variants) != 1:
        raise ValueError("A study's definition must give each week exactly one baseline.")
    problems = [
        Problem(f"The variant {name!r} is there {count} times.", "Keep one of them.")
        for name, count in Counter(variant.name for variant in variants).items()
        if count > 1
    ]
    for variant in variants:
        try:
            options.changed(variant.search)
            validate_week(variant.applied_to(week))
        except InputError as error:
            problems += error.problems
    return problems
