"""How a plan holds up when things take longer than planned."""

from engine.review.replay.outcome import Replay, StopRisk
from engine.review.replay.simulation import replay, replay_of

__all__ = ["Replay", "StopRisk", "replay", "replay_of"]
