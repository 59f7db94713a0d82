"""The search: from a Week to a checked Plan."""

from engine.search.solve import compile_kernels, solve

__all__ = ["compile_kernels", "solve"]
