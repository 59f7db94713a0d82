"""What a kind of study asks: its parameters, and the variants that follow from them."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import ClassVar

from engine.model import Week
from engine.model.settings import Section
from engine.studies.variant import Variant


class Definition(Section):
    """A subclass's fields are the study's parameters, and its docstring is the question that it answers."""

    kind: ClassVar[str]  # its name in commands and saved studies
    title: ClassVar[str]
    measures: ClassVar[tuple[str, ...]] = ("trucks", "empty_km", "late_hours", "unserved")
    from_baseline: ClassVar[bool] = False  # go on from the baseline's plan, which suits small changes
    compares_scores: ClassVar[bool] = True  # never when a variant changes weights or categories
    default_seeds: ClassVar[int] = 5

    @classmethod
    def question(cls) -> str:
        return " ".join((cls.__doc__ or "").split())

    @property
    def is_waterfall(self) -> bool:
        """Whether each variant is set against the one before it, and not against the baseline."""
        return False

    @property
    def takes_a_plan(self) -> bool:
        """Whether a given plan can stand in for the one that all variants go on from."""
        return False

    def prepared(self, week: Week) -> Week:
        """The week as all variants get it, and as it is saved."""
        return week

    @abstractmethod
    def variants(self, week: Week, weeks: Sequence[Week]) -> list[Variant]:
        """The alternatives for `week`, one of `weeks`, in the order shown. Exactly one is the baseline.

        Variants of different weeks belong together when they have the same name.
        """

    def own_rates(self) -> dict[str, float]:
        """Those that replace the week's."""
        return {}
