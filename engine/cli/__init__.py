"""The bulkplan command. Each command imports what it needs when it runs, so that start-up stays quick."""

from engine.cli.app import main

__all__ = ["main"]
