"""A comparison in a few sentences: what is compared, what it saves, and what that is bought with."""

from collections.abc import Iterator, Mapping, Sequence

from engine.model.settings import Rates
from engine.review.comparison.common_work import carried_ids
from engine.review.comparison.difference import Difference
from engine.review.money import money_of
from engine.review.reading import Reading
from engine.words.counting import counted, figure_in_words, listed
from engine.words.money import FREED_TRUCKS, euros, more_or_less, priced
from engine.words.rounding import KG, KM, SHARE

_ALSO_TOLD = ("empty_km", "late_hours", "early_hours", "transfers", "violations")


def coverage_sentence(readings: Sequence[Reading], names: Sequence[str]) -> str:
    """Empty if both plans carry the same requests."""
    week, (first, second) = readings[0].week, map(carried_ids, readings)
    if first == second:
        return ""
    gaps = []
    for name, other, lacking in ((names[1], names[0], first - second), (names[0], names[1], second - first)):
        chartered = sum(week.requests[id_].charter_cost is not None for id_ in lacking)
        to_charters = f" ({chartered:,} to a charter)" if chartered else ""
        if lacking:
            gaps.append(f"{name} leaves out {len(lacking):,}{to_charters} that {other} carries")
    if by_neither := len(week.requests.keys() - first - second):
        gaps.append(f"neither carries {by_neither:,} more")
    if not first & second:
        return f"No request is carried by both, so no saving is stated: {listed(gaps)}."
    common = f"{len(first & second):,} of {counted(len(week.requests), 'request')}"
    return f"This compares only what both carry, {common}: {listed(gaps)}."


def headline(
    readings: Sequence[Reading],
    common: Mapping[str, Difference],
    whole: Mapping[str, Difference],
    names: Sequence[str],
) -> str:
    """`common` has the figures of the requests that both carry, and `whole` those of the plans."""
    coverage, rates = coverage_sentence(readings, names), readings[0].week.settings.rates
    sentences = [coverage] if coverage else []
    if not coverage or carried_ids(readings[0]) & carried_ids(readings[1]):
        sentences += [
            _running(common, names, rates),
            *_for_and_against({**whole, **common}),
            *_trucks(common["trucks"], rates),
        ]
    if coverage:
        sentences += _with_charters(readings)
    return " ".join(sentences)


def _running(common: Mapping[str, Difference], names: Sequence[str], rates: Rates) -> str:
    money, km, co2 = (common[key] for key in ("running_euros", "all_km", "all_co2_kg"))
    costs = {"same": "costs the same to run", "neutral": "has no clear difference in running costs"}.get(
        money.outcome, f"costs {more_or_less(money.change, rates.estimated)} to run{_percent(money)}"
    )
    drives = {"same": "drives as many km", "neutral": "has no clear difference in km"}.get(
        km.outcome,
        f"drives {KM.text(abs(km.change))} {'more' if km.change > 0 else 'fewer'} km{_percent(km)}",
    )
    parts = [costs, drives]
    if co2.outcome in ("better", "worse"):
        parts.append(f"emits {KG.text(abs(co2.change))} kg {'more' if co2.change > 0 else 'less'} CO2")
    return f"Against {names[0]}, {names[1]} {listed(parts)}, next week's share included."


def _percent(difference: Difference) -> str:
    share = abs(difference.change) / difference.first if difference.first else 0
    return f" ({SHARE.text(share)})" if share >= 0.0005 else ""


def _for_and_against(differences: Mapping[str, Difference]) -> Iterator[str]:
    gains, losses = [], []
    for key in _ALSO_TOLD:
        each = differences[key]
        amount = format(abs(each.change), each.measure.spec)
        # A transfer is no fault, but a saving that is bought with more of them must say so.
        if each.outcome == "worse" or (key == "transfers" and each.change > 0):
            losses.append(figure_in_words(key, amount, "more"))
        elif each.outcome == "better":
            gains.append(figure_in_words(key, amount, "fewer"))
    on_time = differences["on_time_share"]
    if on_time.outcome == "worse":
        losses.append(
            f"{SHARE.text(on_time.second)} of the stops on time where it was {SHARE.text(on_time.first)}"
        )
    if gains:
        yield f"In its favour: {listed(gains)}."
    if losses:
        yield f"Against it: {listed(losses)}."


def _trucks(trucks: Difference, rates: Rates) -> Iterator[str]:
    count = counted(round(abs(trucks.change)), "truck")
    if trucks.outcome == "better":
        yield f"Apart from that it frees {count}: {FREED_TRUCKS}."
    elif trucks.outcome == "worse":
        cost = priced(trucks.change * rates.truck, rates.per_truck is None)
        yield f"Apart from that it takes {count} more, at {cost} a week."


def _with_charters(readings: Sequence[Reading]) -> Iterator[str]:
    """The whole weeks compare in money if every request that only one plan carries has a price."""
    week, (first, second) = readings[0].week, map(carried_ids, readings)
    if all(week.requests[id_].charter_cost is not None for id_ in first ^ second):
        before, after = map(money_of, readings)
        change = more_or_less(after.running - before.running, after.estimated)
        bills = f"{euros(after.charters)} against {euros(before.charters)}"
        yield f"With every request, and charters for {bills}, it costs {change} to run."
