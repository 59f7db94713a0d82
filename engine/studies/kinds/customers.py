"""The week without some of its requests: a customer's, or those that came at short notice."""

from collections import Counter
from collections.abc import Sequence
from datetime import timedelta

from pydantic import Field

from engine.model import InputError, Problem, Week
from engine.review.workload import received_late
from engine.studies.answering import Answering, Detail
from engine.studies.effect_words import change_phrase
from engine.studies.kinds.per_load import (
    NO_CHARTERS,
    added_loads,
    each_load,
    per_load_detail,
    price_per_load,
    without_charters,
)
from engine.studies.kinds.priced import Priced
from engine.studies.results import Results
from engine.studies.study import Study
from engine.studies.variant import AS_NOW, Variant

_WITHOUT = "Without "


class Customers(Priced):
    """What does the network gain or lose without each of the largest customers?"""

    kind = "customers"
    title = "Customers"
    measures = ("empty_km_per_request", "trucks", "empty_km")
    from_baseline = True
    compares_scores = False

    count: int = Field(5, ge=1, le=200, description="How many of the largest customers to try.")
    customers: tuple[str, ...] = Field((), description="Or the names of the customers to try.")

    def variants(self, week: Week, weeks: Sequence[Week]) -> list[Variant]:
        loads = Counter(r.customer for each in weeks for r in each.requests.values() if r.customer)
        if not loads:
            raise InputError(Problem("No request names its customer.", "Fill in the column customer."))
        if unknown := [name for name in self.customers if name not in loads]:
            raise InputError(
                Problem("There is no such customer.", "Check the name.", value=n) for n in unknown
            )
        names = self.customers or sorted(loads, key=lambda name: (-loads[name], name))[: self.count]
        theirs = {name: [r.id for r in week.requests.values() if r.customer == name] for name in names}
        without = [Variant(_WITHOUT + name, requests=dict.fromkeys(ids)) for name, ids in theirs.items()]
        return without_charters(week, [AS_NOW, *without])

    def findings(self, results: Results) -> list[str]:
        prices = {name: price_per_load(results, name) for name in results.alternatives}
        costs = {
            name: results.effect(name, "running_euros").mean / added_loads(results, name)
            for name, price in prices.items()
            if price is not None
        }
        ranked = sorted(costs, key=costs.__getitem__, reverse=True)
        ranks = {"": ranked[0]} if len(ranked) == 1 else {}
        if len(ranked) > 1:
            ranks = {", the dearest of those priced": ranked[0], ", the cheapest": ranked[-1]}
        return [
            f"Each load of {name.removeprefix(_WITHOUT)}{rank}: {each_load(results, name)}."
            for rank, name in ranks.items()
        ]

    def details(self, results: Results) -> list[Detail]:
        note = (
            "What each load adds; its cost has trucks in it, and its running costs do not. Negative empty km "
            f"mean that these loads fill trips that would otherwise be driven empty. {NO_CHARTERS}"
        )
        title, labels = "What each customer adds", ("Customer", "Cost per load")
        return [per_load_detail(results, title, note, labels=labels, prefix=_WITHOUT)]


class LateRequests(Answering):
    """Do requests that come at short notice make the week less efficient, request for request?"""

    kind = "late-requests"
    title = "Short-notice orders"
    measures = (
        "running_euros_per_request",
        "all_km_per_request",
        "trucks_per_request",
        "empty_km_per_request",
        "late_hours_per_request",
        "early_hours_per_request",
    )
    from_baseline = True
    compares_scores = False

    notice_days: float = Field(
        2, gt=0, le=365, description="Short notice is fewer days than this before the pickup opens."
    )

    def variants(self, week: Week, weeks: Sequence[Week]) -> list[Variant]:
        if not any(map(self._late_ids, weeks)):
            message = f"No request was received under {self.notice_days:g} days before its pickup."
            raise InputError(Problem(message, "Give more days, or fill in when the requests were received."))
        return [AS_NOW, Variant("Without late requests", requests=dict.fromkeys(self._late_ids(week)))]

    def assumptions(self, study: Study) -> list[str]:
        return [f"Late here means ordered under {self.notice_days:g} days before the pickup opens."]

    def findings(self, results: Results) -> list[str]:
        requests = results.mean(results.baseline, "requests")
        return [
            f"Of {requests:,.0f} requests a week, {-added_loads(results, name):,.0f} came at short notice. "
            f"Without them: {', '.join(self._per_request(results, name))}."
            for name in results.alternatives
        ]

    def _per_request(self, results: Results, variant: str) -> list[str]:
        measures = "running_euros_per_request", "all_km_per_request"
        return [change_phrase(results, each, results.effect(variant, each)) for each in measures]

    def _late_ids(self, week: Week) -> list[str]:
        notice = timedelta(days=self.notice_days)
        return [request.id for request in week.requests.values() if received_late(request, notice)]
