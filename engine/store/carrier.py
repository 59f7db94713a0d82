"""The planner's carrier, kept once for every import."""

import zipfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from pydantic import TypeAdapter

from engine.carrier.carrier import Carrier
from engine.carrier.stop_rules import StopRule
from engine.files.disk.locking import locked
from engine.folders import home_folder
from engine.model import InputError, Week
from engine.model.settings import Weights
from engine.store.archive import open_archive, write_archive
from engine.store.stored_week import read_stored_week, week_members

_RULES = TypeAdapter(tuple[StopRule, ...])
_PLATES = TypeAdapter(dict[str, str])


class CarrierStore:
    def __init__(self, folder: str | Path | None = None) -> None:
        self.path = (Path(folder) if folder else home_folder()) / "carrier.zip"

    def open(self) -> Carrier | None:
        """None until one is set up."""
        if not self.path.exists():
            return None
        try:
            with open_archive(self.path, "carrier") as (about, archive):
                fleet = read_stored_week(zipfile.Path(archive), "fleet")
                rules = _RULES.validate_python(about["rules"])
                plates = _PLATES.validate_python(about.get("plates", {}))
                return Carrier(replace(fleet, name="", notices=()), rules, plates)
        except InputError as error:
            raise InputError(replace(each, file=str(self.path)) for each in error.problems) from None

    def weights_for(self, week: Week) -> Weights | None:
        """The carrier's own, if this is one of its weeks."""
        carrier = None if week.synthetic else self.open()
        return carrier.fleet.settings.weights if carrier and carrier.plans(week) else None

    def change(self, edit: Callable[[Carrier], Carrier]) -> Carrier:
        """Apply `edit` to the carrier as it is now, or to a new one. Other tabs and processes wait."""
        with locked(self.path.parent):
            carrier = edit(self.open() or Carrier())
            carrier.validate()
            about = {"rules": _RULES.dump_python(carrier.rules, mode="json"), "plates": dict(carrier.plates)}
            write_archive(self.path, about, week_members(carrier.fleet, "fleet"))
            return carrier

    def delete(self) -> None:
        self.path.unlink(missing_ok=True)
