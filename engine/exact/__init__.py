"""What can be proven: the optimum of a small week, and a floor under the empty kilometres of any."""

from engine.exact.floor import empty_km_floor
from engine.exact.scope import exact_refusals
from engine.exact.solver import solve_exact

__all__ = ["empty_km_floor", "exact_refusals", "solve_exact"]
