"""Weeks, settings and plans: frozen values without I/O."""

from engine.model.errors import InputError, Problem
from engine.model.options import SearchOptions
from engine.model.plan import IDLE_KINDS, Activity, ActivityKind, Plan
from engine.model.records import ANYWHERE, Ban, Location, RecordedStop, Request, Truck, Visit
from engine.model.result import OperatorStats, Progress, Result
from engine.model.roads import RoadTable
from engine.model.settings import Category, Settings
from engine.model.verdict import CostParts, Verdict, Violation
from engine.model.week import Week

__all__ = [
    "ANYWHERE",
    "IDLE_KINDS",
    "Activity",
    "ActivityKind",
    "Ban",
    "Category",
    "CostParts",
    "InputError",
    "Location",
    "OperatorStats",
    "Plan",
    "Problem",
    "Progress",
    "RecordedStop",
    "Request",
    "Result",
    "RoadTable",
    "SearchOptions",
    "Settings",
    "Truck",
    "Verdict",
    "Violation",
    "Visit",
    "Week",
]
