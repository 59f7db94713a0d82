"""What can be proven: the optimum of a small week, and a floor under the empty kilometres of any."""

from engine.exact.floor import empty_km_floor

__all__ = ["empty_km_floor"]
