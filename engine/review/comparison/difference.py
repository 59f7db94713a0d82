"""How a figure differs between two plans, and a sentence or two about them all."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from engine.review.key_figures import Measure
from engine.words.counting import figure_in_words, listed
from engine.words.money import more_or_less

_IN_HEADLINE = (
    "unserved",
    "trucks",
    "empty_km",
    "late_hours",
    "early_hours",
    "transfers",
    "co2_kg",
    "violations",
)


@dataclass(frozen=True, slots=True)
class Difference:
    """One figure of both plans. `change` and `outcome` say how the second differs from the first."""

    measure: Measure
    first: float
    second: float

    @property
    def change(self) -> float:
        return self.second - self.first

    @property
    def outcome(self) -> Literal["better", "worse", "same", "neutral"]:
        """A change too small to show is none."""
        if format(abs(self.change), self.measure.spec) == format(0, self.measure.spec):
            return "same"
        if self.measure.better is None:
            return "neutral"
        return "better" if (self.change < 0) == (self.measure.better == "lower") else "worse"

    @property
    def texts(self) -> tuple[str, str, str, str]:
        """The label, both values and the change, ready to show."""
        spec = self.measure.spec
        change = "" if self.outcome == "same" else format(self.change, f"+{spec}").replace("%", " pt")
        return self.measure.label, format(self.first, spec), format(self.second, spec), change


def headline(differences: Iterable[Difference], names: tuple[str, str], estimated: bool) -> str:
    """The change in score with what brought it about, what went the other way, and the change in euros."""
    by_key = {difference.measure.key: difference for difference in differences}
    # A transfer is no fault, but a saving that is bought with more of them must say so.
    transfers = by_key["transfers"]
    by_key["transfers"] = replace(transfers, measure=transfers.measure._replace(better="lower"))
    gains, losses = (
        listed([_phrase(by_key[key]) for key in _IN_HEADLINE if by_key[key].outcome == outcome])
        for outcome in ("better", "worse")
    )
    cost, euros = by_key["cost"], by_key["euros"]
    visible = cost.first and abs(cost.change) / cost.first >= 0.0005
    amount = f"{abs(cost.change) / cost.first:.1%}" if visible else f"{abs(cost.change):,.0f}"
    relation = {
        "same": "the same score as",
        "better": f"a score {amount} lower than",
        "worse": f"a score {amount} higher than",
    }
    causes, turn, others = (
        (losses, "In its favour", gains) if cost.outcome == "worse" else (gains, "Against that", losses)
    )
    opening = f"{names[1][:1].upper()}{names[1][1:]} has {relation[cost.outcome]} {names[0]}"
    sentences = [
        f"{opening}, with {causes}." if causes else f"{opening}.",
        f"{turn}: {others}." if others else "",
        f"In money, it costs {more_or_less(euros.change, estimated)}." if euros.outcome != "same" else "",
    ]
    return " ".join(filter(None, sentences))


def _phrase(difference: Difference) -> str:
    amount, more = format(abs(difference.change), difference.measure.spec), difference.change > 0
    if difference.measure.key == "co2_kg":
        return f"{amount} kg {'more' if more else 'less'} CO2"
    return figure_in_words(difference.measure.key, amount, "more" if more else "fewer")
