"""What the planner keeps between sessions: runs, weeks and presets."""

from engine.store.differences import SettingDifference, fingerprint, settings_differences
from engine.store.presets import Preset, PresetStore
from engine.store.runs import Run, RunInfo, RunStore, UnreadableRun
from engine.store.weeks import SavedWeek, WeekStore

__all__ = [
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
