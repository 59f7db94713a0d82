"""One working plan for a week under way, and the actions that each make its next version."""

from engine.planning.answers import Delay
from engine.planning.working.by_hand import (
    accept,
    adopt,
    advance_clock,
    charter,
    free,
    free_all,
    hand_out,
    lock,
    move,
    set_clock,
    take_out,
    tell,
    unlock,
    with_charters,
    with_sites,
)
from engine.planning.working.decisions import Decisions
from engine.planning.working.handing_out import StopToTell
from engine.planning.working.history import History, Outdated
from engine.planning.working.questions import alternatives, explain_unserved, offer, ways_to_keep
from engine.planning.working.searches import optimise, replan
from engine.planning.working.value import WorkingPlan

__all__ = [
    "Decisions",
    "Delay",
    "History",
    "Outdated",
    "StopToTell",
    "WorkingPlan",
    "accept",
    "adopt",
    "advance_clock",
    "alternatives",
    "charter",
    "explain_unserved",
    "free",
    "free_all",
    "hand_out",
    "lock",
    "move",
    "offer",
    "optimise",
    "replan",
    "set_clock",
    "take_out",
    "tell",
    "unlock",
    "ways_to_keep",
    "with_charters",
    "with_sites",
]
