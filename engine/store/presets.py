"""Named sets of settings: the built-in ones, and the planner's own."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import tomli_w

from engine.files.disk.backups import is_backup
from engine.files.disk.output import remove_output, write_output
from engine.files.week.settings_file import FORMAT, parse_toml
from engine.folders import home_folder
from engine.model import InputError, Problem, Settings
from engine.model.rule_sets import DISPATCH_WEIGHTS, PRACTICE
from engine.model.settings import MAX_WEIGHT, Weights
from engine.store.formats import check_format, clean_name, damaged, file_stem, read_all


@dataclass(frozen=True)
class Preset:
    """Apply it with `week.with_settings(preset.changes_for(week.settings))`."""

    name: str
    description: str
    changes: Mapping[str, Any]
    built_in: bool = False
    fixed: bool = False  # the same for every carrier

    def changes_for(self, settings: Settings, own: Weights | None = None) -> Mapping[str, Any]:
        """Where working time is kept, a built-in aim starts from the carrier's `own` weights.

        Without those, it starts from the weights of the rules of practice.
        """
        if not (self.built_in and self.changes.keys() == {"weights"} and settings.hours.working_time):
            return self.changes
        usual, practice = _weights(), _weights(**PRACTICE.changes["weights"])
        weights = own.model_dump() if own and not self.fixed else dict(practice)
        for name, aim in self.changes["weights"].items():
            if aim != usual[name]:  # it moves by the same factor from any start, and also from zero
                scaled = min(aim * weights[name] / practice[name], MAX_WEIGHT)
                weights[name] = max(scaled, aim) if aim > practice[name] else scaled
        return {"weights": weights}

    def matches(self, settings: Settings, own: Weights | None = None) -> bool:
        """Whether applying this preset would change nothing."""
        return settings.changed(self.changes_for(settings, own)) == settings


def _built_in(name: str, description: str, **changes: Mapping[str, Any]) -> Preset:
    return Preset(name, description, changes, built_in=True)


def _weights(**changes: float) -> dict[str, float]:
    """All weights, so that nothing lingers from the preset before."""
    return Weights(**changes).model_dump()


BUILT_IN = (
    _built_in("Standard", "Your carrier's own weights, or else few trucks first.", weights=_weights()),
    _built_in(
        "Serve everything",
        "Leave out only what no truck can do, whatever a charter would ask.",
        weights=_weights(unserved=50_000, charter=100),
    ),
    _built_in(
        "Published",
        "A request may go unserved for 500, and transfers take no time.",
        weights=_weights(unserved=500),
        handling={"transfer_minutes": 0},
    ),
    _built_in(
        "Fewest empty km",
        "Accept more trucks and some lateness to drive less without a load.",
        weights=_weights(empty_km=2, truck=250, carried_km=2),
    ),
    _built_in(
        "Fewest trucks",
        "Accept more empty km and lateness to keep trucks off the road.",
        weights=_weights(truck=5000, unserved=20_000, charter=4, carried_km=2),
    ),
    _built_in(
        "On time",
        "Accept more trucks and km to start inside the windows.",
        weights=_weights(windows=10, unserved=20_000),
    ),
    Preset(
        "Windows first",
        "A new carrier's weights: the trucks are there anyway, and an hour late weighs as much as one.",
        {"weights": _weights(**DISPATCH_WEIGHTS)},
        built_in=True,
        fixed=True,
    ),
    _built_in(
        "EU driving limits",
        "Plan breaks and keep to the daily and weekly driving limits. The weights stay as they are.",
        hours={"driving_limits": True},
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
        if self._path(name).is_file():
            return _read(self._path(name))
        presets = self.list()
        for preset in presets:
            if _key(preset.name) == _key(name):
                return preset
        remedy = f"Choose from: {', '.join(preset.name for preset in presets)}."
        raise InputError(Problem("There is no such preset.", remedy, value=name))

    def save(self, name: str, settings: Settings, description: str = "") -> Preset:
        """Keep all settings but the dates, rates and trailers owned, in place of any preset of that name."""
        name = clean_name(name)
        self._refuse_built_in(name, "Choose another name.")
        changes = settings.model_dump(exclude={"week": True, "rates": True, "handling": {"trailers"}})
        about = {"format": FORMAT, "name": name, "description": description}
        write_output(self._path(name), tomli_w.dumps({"about": about, **changes}).encode())
        return Preset(name, description, changes)

    def delete(self, name: str) -> None:
        self._refuse_built_in(name, "Only your own presets can be deleted.")
        remove_output(self._path(name))

    def _is_built_in(self, name: str) -> bool:
        """The planner may have used a name before a release did, and then keeps it."""
        return any(_key(preset.name) == _key(name) for preset in BUILT_IN) and not self._path(name).is_file()

    def _refuse_built_in(self, name: str, remedy: str) -> None:
        if self._is_built_in(name):
            raise InputError(Problem("This is the name of a built-in preset.", remedy, value=name))

    def _files(self) -> Iterator[Path]:
        return (path for path in self.folder.glob("*.toml") if not is_backup(path.name))

    def _path(self, name: str) -> Path:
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
