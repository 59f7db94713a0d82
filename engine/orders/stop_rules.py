"""The rule that an import's `Defaults` hold, under the name that programs know."""

from engine.carrier.stop_rules import StopRule

__all__ = ["StopRule"]
