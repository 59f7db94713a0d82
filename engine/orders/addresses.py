"""The address by which an import's `places` are keyed, under the name that programs know."""

from engine.sites.addresses import Address

__all__ = ["Address"]
