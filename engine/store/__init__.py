"""What the planner keeps between sessions: the carrier, runs, weeks and presets."""

from engine.store.carrier import CarrierStore
from engine.store.differences import SettingDifference, fingerprint, settings_differences
from engine.store.presets import Preset, PresetStore
from engine.store.runs import Run, RunInfo, RunStore, UnreadableRun
from engine.store.weeks import SavedWeek, WeekStore

__all__ = [
    "CarrierStore",
    "Preset",
    "PresetStore",
    "Run",
    "RunInfo",
    "RunStore",
    "SavedWeek",
    "SettingDifference",
    "UnreadableRun",
    "WeekStore",
    "fingerprint",
    "settings_differences",
]
