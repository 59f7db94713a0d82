"""One setting at several values."""

from collections.abc import Sequence
from datetime import time
from typing import Any, ClassVar

from pydantic import Field

from engine.files.week.settings_file import load_toml
from engine.files.week.typed import read_typed, typed_text
from engine.model import InputError, Problem, Week
from engine.model.schema import Column
from engine.model.settings import flattened
from engine.studies.answering import Answering
from engine.studies.definition import Definition
from engine.studies.study import Study
from engine.studies.variant import AS_NOW, Variant

Value = bool | int | float | str
TIMES_OF_DAY = ("hours.night_from", "hours.night_until")
_SEARCH = "search."
_STUDY_OWN = ("search.seed", "search.threads")


class Sweep(Definition):
    """What happens when one setting takes other values?"""

    kind = "sweep"
    title = "Any setting"

    setting: str = Field(description="Such as travel.speed_kmh, or search.tuning.temperature.")
    values: tuple[Value, ...] = Field(min_length=1, description="The values to try.")
    label: str = Field("", description="What to call the setting in the results.")

    def variants(self, week: Week, weeks: Sequence[Week]) -> list[Variant]:
        if self.setting in _STUDY_OWN:
            message = "Every variant of a study has the same seeds and threads."
            raise InputError(Problem(message, "Sweep another setting.", value=self.setting))
        values = [self._read(value) for value in self.values]
        return _swept(self.setting, values, weeks, f"{self.label or self.setting}: ")

    def _read(self, value: Value) -> Value:
        """A time of day or a duration is read as in the setting's own field: 6:00, 2h or 1:30."""
        label = self.label or self.setting
        if self.setting in TIMES_OF_DAY:
            column = Column("value", "time of day", label, required=True)
            return typed_text(column, read_typed(column, str(value)))
        if isinstance(value, str) and self.setting.endswith(("hours", "minutes")):
            column = Column(
                "value", "hours" if self.setting.endswith("hours") else "minutes", label, required=True
            )
            amount: float = read_typed(column, value)
            return amount
        return value


class _WeightSweep(Answering):
    weight: ClassVar[str]
    values: tuple[float, ...]  # by default, those that the thesis tries

    def variants(self, week: Week, weeks: Sequence[Week]) -> list[Variant]:
        return _swept(f"weights.{self.weight}", self.values, weeks, "Weight ")

    def assumptions(self, study: Study) -> list[str]:
        if not study.weeks[0].settings.weights.euros:
            return []
        return ["The plans aim at euros, so a weight is what you would pay on top of the real cost."]


class EmptyKmWeight(_WeightSweep):
    """How far do empty km fall when they weigh more, and at what cost in trucks and lateness?"""

    kind = "empty-km-weight"
    title = "Empty-km weight"
    weight = "empty_km"
    measures = ("empty_km", "trucks", "late_hours")

    values: tuple[float, ...] = Field(
        (0.01, 0.1, 0.25, 0.4, 0.65, 0.8), min_length=1, description="The weights to try."
    )


class TruckWeight(_WeightSweep):
    """How many trucks are saved when each weighs more, and at what cost in km and lateness?"""

    kind = "truck-weight"
    title = "Truck weight"
    weight = "truck"

    values: tuple[float, ...] = Field(
        (100, 750, 1250, 1750, 2400), min_length=1, description="The weights to try."
    )


def nested(setting: str, value: object) -> dict[str, Any]:
    head, _, rest = setting.partition(".")
    return {head: nested(rest, value) if rest else value}


def parsed(text: str) -> Any:
    """What `text` means in TOML, such as 0.5 or true. Anything else is the text itself."""
    try:
        value = load_toml(f"value = {text}")["value"]
    except ValueError:
        return text
    return text if isinstance(value, time) else value


def _swept(setting: str, values: Sequence[Value], weeks: Sequence[Week], prefix: str) -> list[Variant]:
    """The weeks' own value is the baseline, and takes its place in the row if they all share it."""
    if setting.startswith(_SEARCH):
        option = setting.removeprefix(_SEARCH)
        return [AS_NOW, *(Variant(prefix + _text(value), search=nested(option, value)) for value in values)]
    variants = {value: Variant(prefix + _text(value), settings=nested(setting, value)) for value in values}
    own, *others = {flattened(week.settings.model_dump()).get(setting) for week in weeks}
    if others or not isinstance(own, Value):
        return [AS_NOW, *variants.values()]
    variants[own] = Variant(f"{prefix}{_text(own)} (now)", baseline=True)
    return [variants[value] for value in sorted(variants, key=lambda value: (isinstance(value, str), value))]


def _text(value: Value) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    return value.replace("_", " ") if isinstance(value, str) else f"{value:,.10g}"
