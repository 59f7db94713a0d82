"""A plan as one HTML file for a review meeting."""

from collections.abc import Iterator, Sequence

import pandas as pd

from engine.charts import listings
from engine.charts.bars import cost_bars, floor_bars, trip_length_bars
from engine.charts.flat_map import flat_maps
from engine.charts.listings import in_sentence
from engine.charts.timelines import fleet_timeline
from engine.charts.traffic import map_note
from engine.exact import empty_km_floor
from engine.exports.html import Chapter, Tile, render_report
from engine.geo.distances import distance_basis
from engine.model import Plan, Week
from engine.model.week import MINUTE
from engine.review import Comparison, Difference, compare, measures_of
from engine.review.calls import call_list
from engine.review.capacity import capacity_warnings
from engine.review.comparison.sides import Side, side_of
from engine.review.key_figures import HEADLINE_FIGURES, SCORE_MEANING, leading_measures
from engine.review.law import legal_scope
from engine.review.left_loads import carry_over_warnings
from engine.review.money import money
from engine.review.reading import Reading
from engine.review.replay import replay, wording
from engine.review.tables import shift_table, trip_length_table
from engine.words.counting import counted
from engine.words.money import RUNNING_COSTS, rates_in_words

_LONGEST_OPEN_TABLE = 15


def plan_report(
    week: Week,
    plan: Plan,
    baseline: Plan | None = None,
    *,
    name: str = "",
    baseline_name: str = "",
    notes: Sequence[str] = (),
    after_summary: Sequence[Chapter] = (),
) -> str:
    """The plan's figures, routes, timeline and exceptions, beside those of `baseline` if there is one."""
    names = [name or listings.plan_name(week, plan, "Plan")]
    if baseline is None:
        sides = [side_of(Reading(week, plan))]
        (summary, *figures), closing = _summary(week, sides[0]), []
    else:
        names.insert(0, baseline_name or listings.plan_name(week, baseline, "Baseline"))
        comparison = compare(week, baseline, plan, names=(in_sentence(names[0]), in_sentence(names[1])))
        sides = [comparison.first, comparison.second]
        summary, *figures = _compared(comparison, names)
        closing = [_listing("Requests that changed", listings.changes(comparison, names))]
    broken = [
        _listing(f"Rules broken by {in_sentence(own_name)}", listings.violations(side.verdict))
        for own_name, side in zip(names, sides, strict=True)
        if side.verdict.violations
    ]
    # The plan's own come before anything that may speak for it.
    alarm = [broken.pop()] if sides[-1].verdict.violations else []
    sections = [
        *alarm,
        summary,
        *after_summary,
        *figures,
        *_charts(week, sides, names),
        *_details(week, plan),
        *closing,
        *broken,
    ]
    last_day = week.end - MINUTE
    title = f"{names[-1]}: {week.start.day} {week.start:%b} to {last_day.day} {last_day:%b %Y}"
    return render_report(title, [*_basis(week, plan), *notes], sections)


def _basis(week: Week, plan: Plan) -> Iterator[str]:
    size = [counted(len(week.requests), "request"), f"a fleet of {len(week.trucks):,}"]
    yield " · ".join(filter(None, [week.name, *size, f"Distances: {distance_basis(week)}"]))
    scope = legal_scope(week, plan)
    yield f"{scope.sentence} {scope.national_law}"
    yield rates_in_words(week.settings.rates)
    if week.synthetic:
        yield "Synthetic week, simulated history."


def _summary(week: Week, side: Side) -> list[Chapter]:
    values = {
        each.key: (each.label, format(getattr(side.figures, each.key), each.spec))
        for each in (*leading_measures(week), *measures_of(week))
    }
    tiles = [Tile(*values[key]) for key in HEADLINE_FIGURES]
    return [
        Chapter("Summary", [tiles, RUNNING_COSTS, money(week, side.plan).in_words]),
        Chapter("All figures", [pd.DataFrame(values.values(), columns=["Figure", "Value"])]),
    ]


def _compared(comparison: Comparison, names: Sequence[str]) -> list[Chapter]:
    def table(differences: Sequence[Difference]) -> pd.DataFrame:
        return pd.DataFrame(listings.difference_rows(differences), columns=["Figure", *names, "Change", ""])

    tiles = [
        Tile(label, value, f"{change} from {before}" if change else "no change")
        for label, before, value, change in (each.texts for each in comparison.tiles)
    ]
    return [
        Chapter("Summary", [comparison.headline, tiles, " ".join([RUNNING_COSTS, *comparison.notices])]),
        *(Chapter(title, [table(differences)]) for title, differences in comparison.tables.items()),
    ]


def _charts(week: Week, sides: Sequence[Side], names: Sequence[str]) -> Iterator[Chapter]:
    costs = cost_bars(names, [side.verdict.parts for side in sides])
    yield Chapter("Score in parts", [SCORE_MEANING, costs])
    empty_km = [side.verdict.empty_km for side in sides]
    floors = [empty_km_floor(week, side.plan) for side in sides]
    floor = f"{listings.floor_sentence(names, empty_km, floors)} {listings.FLOOR_MEANING}"
    yield Chapter("Empty km, and how many no plan can avoid", [floor, floor_bars(names, empty_km, floors)])
    lengths = trip_length_bars(names, [trip_length_table(week, side.plan) for side in sides])
    yield Chapter("Empty share by trip length", [lengths])
    readings = [Reading(week, side.plan) for side in sides]
    maps = flat_maps(readings, names)
    yield Chapter("Routes", [maps, f"A line is wider with more trips. {map_note(readings[0].week)}"])
    timeline = fleet_timeline(readings[-1], sides[-1].verdict.violations)
    yield Chapter(
        f"Timeline of {in_sentence(names[-1])}",
        ["Drag across the chart to zoom; double-click to go back.", timeline],
    )


def _details(week: Week, plan: Plan) -> Iterator[Chapter]:
    shifts, requests = shift_table(week, plan), listings.requests(week, plan)
    findings = listings.driving_limits_sentence, listings.working_time_sentence
    yield Chapter("Driver hours", [sentence(week, plan, shifts) for sentence in findings])
    if warnings := carry_over_warnings(week, plan):
        yield Chapter("Left to next week", list(warnings))
    if warnings := capacity_warnings(week, plan):
        yield Chapter("Docks and trailers", list(warnings))
    for heading, over in (
        ("Shifts over the EU driving limits", listings.shifts(shifts[shifts["over_driving_limits"]])),
        ("Shifts over working time", listings.working_time(shifts[shifts["over_working_time"]])),
    ):
        if not over.empty:
            yield _listing(heading, over)
    unserved = requests.loc[requests["Status"] == "unserved", ["Request", "Customer", "From", "To"]]
    delayed = replay(week, plan)
    yield Chapter("Delays", [wording.outlook(delayed), wording.basis(week), wording.DEFINITIONS])
    yield _listing(
        "Stops outside their window or likely to be late", listings.calls(week, call_list(week, plan))
    )
    yield _listing("Unserved requests", unserved)
    chartered = requests.loc[
        requests["Status"] == "chartered", ["Request", "Customer", "From", "To", "Trucks"]
    ]
    if not chartered.empty:
        yield _listing("Given to charters", chartered.rename(columns={"Trucks": "Carrier"}))
    yield _listing("Transfers", listings.transfers(week, plan))
    yield _listing("Trucks", listings.trucks(week, plan))


def _listing(heading: str, table: pd.DataFrame) -> Chapter:
    return Chapter(f"{heading} ({len(table):,})", [table], folded=not 0 < len(table) <= _LONGEST_OPEN_TABLE)
