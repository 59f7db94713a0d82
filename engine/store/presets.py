"""Named sets of settings: the built-in ones, and the planner's own."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import tomli_w

from engine.files.disk.backups import is_backup
from engine.files.disk.output import remove_output, write_output
from engine.files.week.settings_file import FORMAT, parse_toml
from engine.folders import home_folder
from engine.model import InputError, Problem, Settings
from engine.model.aims import AIMS, LOWEST_COST, PUBLISHED_WEIGHTS, Aim
from engine.model.rule_sets import PRACTICE
from engine.model.settings import MAX_WEIGHT, Weights
from engine.store.formats import check_format, clean_name, damaged, file_stem, read_all

_STANDARD = "Standard"


@dataclass(frozen=True)
class Preset:
    """Apply it with `week.with_settings(preset.changes_for(week.settings))`."""

    name: str
    description: str
    changes: Mapping[str, Any]
    built_in: bool = False
    fixed: bool = False  # the same for every carrier
    follows_practice: bool = False
    in_euros: Weights | None = None

    def changes_for(self, settings: Settings, own: Weights | None = None) -> Mapping[str, Any]:
        """A built-in aim reads as euros on a week that aims at them, and is a score on any other.

        Where working time is kept, a score starts from the carrier's `own` weights, or else from those of
        the rules of practice.
        """
        if self.name == _STANDARD and self.built_in and own and (own.euros or settings.weights.euros):
            return {"weights": own.model_dump()}
        if self.in_euros and settings.weights.euros:
            return {"weights": self.in_euros.model_dump()}
        if not (self.follows_practice and settings.hours.working_time):
            return self.changes
        usual, practice = _weights(), _weights(**PRACTICE.changes["weights"])
        weights = own.model_dump() if own and not own.euros and not self.fixed else dict(practice)
        for name, aim in self.changes["weights"].items():
            if aim != usual[name]:  # it moves by the same factor from any start, and also from zero
                scaled = min(aim * weights[name] / practice[name], MAX_WEIGHT)
                weights[name] = max(scaled, aim) if aim > practice[name] else scaled
        return {"weights": weights}

    def matches(self, settings: Settings, own: Weights | None = None) -> bool:
        """Whether applying this preset would change nothing."""
        return settings.changed(self.changes_for(settings, own)) == settings


def _weights(**changes: float) -> dict[str, float]:
    """All weights, so that nothing lingers from the preset before."""
    return Weights(**changes).model_dump()


def _fixed(aim: Aim) -> Preset:
    return Preset(aim.name, aim.description, {"weights": aim.weights.model_dump()}, built_in=True)


def _twofold(aim: Aim, **score: float) -> Preset:
    """With the weights that its name stands for on a week that does not aim at euros."""
    return replace(
        _fixed(aim), changes={"weights": _weights(**score)}, follows_practice=True, in_euros=aim.weights
    )


_AIMS = {aim.name: aim for aim in AIMS}
BUILT_IN = (
    _fixed(LOWEST_COST),
    _twofold(_AIMS["Fewest empty km"], empty_km=2, truck=250, carried_km=2),
    _twofold(_AIMS["Fewest trucks"], truck=5000, unserved=20_000, charter=4, carried_km=2),
    _twofold(_AIMS["On time"], windows=10, unserved=20_000),
    _fixed(PUBLISHED_WEIGHTS),
    _twofold(Aim(_STANDARD, "Your carrier's own weights, or else the usual ones.", LOWEST_COST.weights)),
    _twofold(
        Aim(
            "Serve everything",
            "Leave out only what no truck can do, whatever a charter would ask.",
            LOWEST_COST.weights.changed({"charter": 30}),
        ),
        unserved=50_000,
        charter=100,
    ),
    Preset(
        "Published",
        "A request may go unserved for 500, and transfers take no time.",
        {"weights": _weights(unserved=500), "handling": {"transfer_minutes": 0}},
        built_in=True,
    ),
    Preset(
        "Windows first",
        "A score in which an hour late weighs as much as a truck.",
        {"weights": _weights(windows=25, truck=250, unserved=50_000)},
        built_in=True,
        fixed=True,
        follows_practice=True,
    ),
    Preset(
        "EU driving limits",
        "Plan breaks and keep to the daily and weekly driving limits. The weights stay as they are.",
        {"hours": {"driving_limits": True}},
        built_in=True,
    ),
)


class PresetStore:
    """Each of the planner's presets is a settings file, which `--settings` takes too."""

    def __init__(self, folder: str | Path | None = None) -> None:
        self.folder = Path(folder) if folder else home_folder() / "presets"

    def list(self) -> list[Preset]:
        """The built-in presets, and then the planner's readable ones by name."""
        own, _ = read_all(self._files(), _read)
        built_in = [preset for preset in BUILT_IN if self._is_built_in(preset.name)]
        return [*built_in, *sorted(own, key=lambda preset: preset.name.casefold())]

    def unreadable(self) -> dict[Path, str]:
        return read_all(self._files(), _read)[1]

    def open(self, name: str) -> Preset:
        """Case, spaces and hyphens do not matter: `on-time` finds "On time"."""
        if self.path_of(name).is_file():
            return _read(self.path_of(name))
        presets = self.list()
        for preset in presets:
            if _key(preset.name) == _key(name):
                return preset
        remedy = f"Choose from: {', '.join(preset.name for preset in presets)}."
        raise InputError(Problem("There is no such preset.", remedy, value=name))

    def own_name(self, name: str) -> str | None:
        """Of the planner's readable preset that a save under `name` would replace."""
        presets, _ = read_all([self.path_of(name)], _read)
        return presets[0].name if presets else None

    def save(self, name: str, settings: Settings, description: str = "") -> Preset:
        """Keep all settings but the dates, rates and trailers owned, in place of any preset of that name."""
        name = clean_name(name)
        self._refuse_built_in(name, "Choose another name.")
        changes = settings.model_dump(
            exclude_none=True,
            exclude={"week": True, "rates": True, "handling": {"trailers", "strict_percent"}},
        )
        about = {"format": FORMAT, "name": name, "description": description}
        write_output(self.path_of(name), tomli_w.dumps({"about": about, **changes}).encode())
        return Preset(name, description, changes)

    def delete(self, name: str) -> None:
        self._refuse_built_in(name, "Only your own presets can be deleted.")
        remove_output(self.path_of(name))

    def _is_built_in(self, name: str) -> bool:
        """The planner may have used a name before a release did, and then keeps it."""
        return (
            any(_key(preset.name) == _key(name) for preset in BUILT_IN) and not self.path_of(name).is_file()
        )

    def _refuse_built_in(self, name: str, remedy: str) -> None:
        if self._is_built_in(name):
            raise InputError(Problem("This is the name of a built-in preset.", remedy, value=name))

    def _files(self) -> Iterator[Path]:
        return (path for path in self.folder.glob("*.toml") if not is_backup(path.name))

    def path_of(self, name: str) -> Path:
        return self.folder / f"{file_stem(_key(name))}.toml"


def _key(name: str) -> str:
    return re.sub(r"[\s_-]+", " ", name).strip().casefold()


def _read(path: Path) -> Preset:
    try:
        changes = parse_toml(path.name, path.read_bytes())
        about = dict(changes.pop("about", {}))
        check_format(about.get("format"), "preset")
        Settings().changed(changes, path.name)
        return Preset(str(about["name"]), str(about.get("description", "")), changes)
    except (OSError, ValueError, TypeError, KeyError) as error:
        raise damaged("preset", error) from None
