"""Which requests to give to a charter."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

import pandas as pd
from pydantic import Field

from engine.geo.distances import Distances
from engine.model import InputError, Problem, Request, Week
from engine.model.settings import Euros
from engine.studies.answering import Detail
from engine.studies.effect_words import count_text, variant_sentence
from engine.studies.kinds.priced import Priced
from engine.studies.results import Results
from engine.studies.study import Study
from engine.studies.variant import Variant
from engine.words.money import euros
from engine.words.rounding import SHARE

CHARTERS = "With charters"


class Outsourcing(Priced):
    """Which requests are better given to a charter at its price?"""

    kind = "outsourcing"
    title = "Outsourcing"
    measures = ("trucks", "empty_km", "unserved")
    from_baseline = True
    compares_scores = False

    price_per_load: Euros = Field(0, description="For requests with no charter price: a fixed part.")
    price_per_km: Euros = Field(0, description="For requests with no charter price: a part per loaded km.")

    def variants(self, week: Week, weeks: Sequence[Week]) -> list[Variant]:
        if not any(map(self._prices, weeks)):
            remedy = "Fill in the requests' charter prices, or give a price per load or per km."
            raise InputError(Problem("No request has a charter price.", remedy))
        prices = self._prices(week)
        own = {id_: replace(week.requests[id_], charter_cost=None) for id_ in prices}
        priced = {id_: replace(week.requests[id_], charter_cost=price) for id_, price in prices.items()}
        return [
            Variant("Own fleet only", baseline=True, requests={**own}),
            Variant(CHARTERS, requests={**priced}),
        ]

    def assumptions(self, study: Study) -> list[str]:
        tariff = f"€{self.price_per_load:,.10g} a load and €{self.price_per_km:,.10g} a loaded km"
        has_tariff = self.price_per_load or self.price_per_km
        weights = study.weeks[0].settings.weights
        weight = weights.charter + weights.euros
        break_even = euros(100 * weight / (weights.euros or 1))
        return [
            *([f"Where a request has no charter price: {tariff}."] if has_tariff else []),
            f"By the charter weight, a charter at €100 must save you {break_even}."
            if weights.euros
            else f"A price of €100 counts as {100 * weight:,.10g} in the score, by the charter weight.",
        ]

    def details(self, results: Results) -> list[Detail]:
        runs = Counter(key.week for key in results.outcomes_of(CHARTERS))
        given = Counter(
            (key.week, r) for key in results.outcomes_of(CHARTERS) for r in results.chartered(key)
        )
        rows = [
            _row(results.study.weeks[week], request) | {"Given away in": f"{times} of {runs[week]} runs"}
            for (week, request), times in sorted(given.items(), key=lambda item: -item[1] / runs[item[0][0]])
        ]
        note = (
            "Each price is weighed with the charter weight in the settings. A request that is given "
            "away in every run is a firm choice. The others are toss-ups, or stand in for each other."
        )
        table = pd.DataFrame(rows)
        return [
            Detail(
                "Requests for a charter",
                table.drop(columns="Week") if len(runs) == 1 and rows else table,
                note,
            )
        ]

    def findings(self, results: Results) -> list[str]:
        loads = results.mean(CHARTERS, "chartered")
        if not loads:
            return ["At these prices and weights, no request is better given to a charter."]
        bill = euros(results.effect(CHARTERS, "charter_bill").mean)
        fleet = fmean(len(week.trucks) for week in results.study.weeks)
        idle = count_text(fleet - results.mean(CHARTERS, "trucks"))
        share = SHARE.text(loads / results.mean(CHARTERS, "requests"))
        sentences = [
            variant_sentence(results, CHARTERS),
            f"Charters take {share} of the requests for {bill} a week, which the running costs include, "
            f"while {idle} of {count_text(fleet)} own trucks stand idle. Their km and CO2 are not counted.",
            "The hours that are given away save money only if your drivers are not paid for them.",
        ]
        if results.study.rates.estimated:
            sentences.append("These loads are given away on guessed rates. Enter your own before you act.")
        return sentences

    def _prices(self, week: Week) -> dict[str, float]:
        distances, prices = Distances(week), {}
        for request in week.requests.values():
            km = distances.trip(request.origin, request.delivery.location).km
            tariff = round(self.price_per_load + self.price_per_km * km, 2) or None
            price = tariff if request.charter_cost is None else request.charter_cost
            if price is not None and not request.required and not request.chartered_to:
                prices[request.id] = price
        return prices


def _row(week: Week, request: Request) -> dict[str, object]:
    return {
        "Week": week.name,
        "Request": request.id,
        "Customer": request.customer,
        "From": week.locations[request.origin].label,
        "To": week.locations[request.delivery.location].label,
        "Charter price": request.charter_cost,
    }
