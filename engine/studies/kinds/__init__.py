"""The kinds of study, in the order in which they are offered."""

from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from engine.model import InputError, Problem
from engine.model.refusals import setting_problem
from engine.studies.definition import Definition
from engine.studies.kinds.customers import Customers, LateRequests
from engine.studies.kinds.depots import Depots
from engine.studies.kinds.fleet import FleetSize
from engine.studies.kinds.outsourcing import Outsourcing
from engine.studies.kinds.review import Review
from engine.studies.kinds.sweeps import EmptyKmWeight, Sweep, TruckWeight
from engine.studies.kinds.tender import Tender
from engine.studies.kinds.trade_offs import TradeOffs
from engine.studies.kinds.transfers import Transfers
from engine.studies.kinds.tuning import ConstructionTuning, SearchTuning
from engine.studies.kinds.windows import Categories, Slots

_DEFINITIONS: tuple[type[Definition], ...] = (
    Transfers,
    FleetSize,
    Depots,
    Tender,
    Customers,
    Outsourcing,
    Slots,
    Categories,
    LateRequests,
    TradeOffs,
    EmptyKmWeight,
    TruckWeight,
    Sweep,
    Review,
    ConstructionTuning,
    SearchTuning,
)
KINDS = {definition.kind: definition for definition in _DEFINITIONS}


def define(kind: str, parameters: Mapping[str, Any] | None = None, source: str = "") -> Definition:
    """A study's definition from its kind and parameters. `source` names their file in errors."""
    if kind not in KINDS:
        remedy = f"Choose from {', '.join(KINDS)}."
        raise InputError(Problem("There is no such kind of study.", remedy, source, value=kind))
    try:
        return KINDS[kind].model_validate(parameters or {})
    except ValidationError as error:
        # pydantic also calls a list too short when its items were refused.
        details = [each for each in error.errors() if each["type"] != "too_short" or not each["input"]]
        raise InputError(dict.fromkeys(setting_problem(detail, source) for detail in details)) from None
