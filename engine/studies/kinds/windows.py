"""Window categories: of all sites at once, and of one strict site at a time."""

import random
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from pydantic import Field

from engine.model import InputError, Problem, Request, Visit, Week
from engine.model.settings import DEFAULT_CATEGORY, Weight
from engine.studies.answering import Answering, Detail
from engine.studies.effect_words import change_phrase, leading_phrases
from engine.studies.results import Results
from engine.studies.study import Study
from engine.studies.tables import ranking_table
from engine.studies.variant import AS_NOW, Variant


class Categories(Answering):
    """What if all sites were flexible, had deadlines or had strict slots?"""

    kind = "categories"
    title = "Window categories"
    compares_scores = False

    mix: dict[str, Weight] = Field(
        {"A": 42, "B": 18, "C": 40}, description="The categories to try, with their shares of sites in a mix."
    )

    def variants(self, week: Week, weeks: Sequence[Week]) -> list[Variant]:
        if not sum(self.mix.values()):
            raise InputError(Problem("The mix is empty.", "Give at least one category a share."))
        mixed = self._mixed(week)
        shares = "/".join(f"{share:g}" for share in self.mix.values())
        everywhere = {f"All {name}": dict.fromkeys(mixed, name) for name in self.mix}
        return [
            AS_NOW,
            *(
                _recategorised(name, week, categories)
                for name, categories in {**everywhere, f"Mix {shares}": mixed}.items()
            ),
        ]

    def assumptions(self, study: Study) -> list[str]:
        total = sum(self.mix.values())
        shares = [f"{100 * share / total:.0f}% {name}" for name, share in self.mix.items()]
        return [f"In the mix, the sites are {', '.join(shares)}. The Settings page defines the categories."]

    def _mixed(self, week: Week) -> dict[str, str]:
        sites = sorted({visit.location for visit in _visits(week)})
        random.Random(0).shuffle(sites)
        categories: dict[str, str] = {}
        share_so_far = 0.0
        for name, share in self.mix.items():
            share_so_far += share / sum(self.mix.values())
            categories |= dict.fromkeys(sites[len(categories) : round(share_so_far * len(sites))], name)
        return categories


class Slots(Answering):
    """At which sites do strict windows raise the score most? Each is made flexible in turn."""

    kind = "slots"
    title = "Strict slots"
    measures = ("cost", "trucks", "empty_km", "unserved")
    from_baseline = True

    count: int = Field(6, ge=1, le=200, description="How many of the sites with most strict stops to try.")
    sites: tuple[str, ...] = Field((), description="Or the ids of the sites to try.")

    def variants(self, week: Week, weeks: Sequence[Week]) -> list[Variant]:
        stops = strict_stops(weeks)
        if not stops:
            remedy = f"This study needs sites or requests of another category than {DEFAULT_CATEGORY}."
            raise InputError(Problem("No window is strict.", remedy))
        if unknown := [site for site in self.sites if site not in stops]:
            raise InputError(
                Problem("No strict stop is made here.", "Check the id.", value=s) for s in unknown
            )
        groups = {name: [site] for name, site in self._tried(weeks).items()} | {"All strict sites": [*stops]}
        return [
            AS_NOW,
            *(_recategorised(n, week, dict.fromkeys(ids, DEFAULT_CATEGORY)) for n, ids in groups.items()),
        ]

    def assumptions(self, study: Study) -> list[str]:
        return [f"Each variant makes the sites that it names flexible: category {DEFAULT_CATEGORY}."]

    def details(self, results: Results) -> list[Detail]:
        stops = strict_stops(results.study.weeks)
        by_name = {name: stops[site] for name, site in self._tried(results.study.weeks).items()}
        table = ranking_table(results, "cost", ["running_euros", "all_km", "trucks"])
        table = table[table["Variant"] != results.baseline].rename(columns={"Variant": "Made flexible"})
        table.insert(1, "Strict stops", [by_name.get(name, stops.total()) for name in table["Made flexible"]])
        note = (
            "The further the score falls, the more these windows weigh. Their own penalties are part of it."
        )
        return [Detail("What strict windows add to the score", table, note)]

    def findings(self, results: Results) -> list[str]:
        sites = [name for name in results.alternatives if name in self._tried(results.study.weeks)]
        if not sites:
            return []
        worst = min(sites, key=lambda name: results.effect(name, "cost").mean)
        score = results.effect(worst, "cost")
        if score.mean >= 0:
            return ["At none of the sites tried did flexible windows lower the score."]
        changes = [*leading_phrases(results, worst), change_phrase(results, "cost", score)]
        return [f"Of the sites tried, {worst} gains most from flexible windows: {', '.join(changes)}."]

    def _tried(self, weeks: Sequence[Week]) -> dict[str, str]:
        """The sites' ids, by the names of their variants."""
        stops = strict_stops(weeks)
        sites = self.sites or sorted(stops, key=lambda site: (-stops[site], site))[: self.count]
        labels = {id_: location.label for week in weeks for id_, location in week.locations.items()}
        return {site if labels[site] == site else f"{labels[site]} ({site})": site for site in sites}


def _visits(week: Week) -> list[Visit]:
    return [
        visit
        for request in week.requests.values()
        for visit in ([request.delivery] if request.staged_at else [request.pickup, request.delivery])
    ]


def strict_stops(weeks: Sequence[Week]) -> Counter[str]:
    return Counter(
        visit.location
        for week in weeks
        for visit in _visits(week)
        if week.settings.categories[week.category_name(visit)] != week.settings.categories[DEFAULT_CATEGORY]
    )


def _recategorised(name: str, week: Week, categories: Mapping[str, str]) -> Variant:
    """Every stop at these sites takes the site's new category, also where the request named its own."""

    def changed(visit: Visit) -> Visit:
        return replace(visit, category=categories.get(visit.location, visit.category))

    requests: dict[str, Request | None] = {
        request.id: replace(request, pickup=changed(request.pickup), delivery=changed(request.delivery))
        for request in week.requests.values()
        if {request.pickup.location, request.delivery.location} & categories.keys()
    }
    return Variant(name, requests=requests)
