"""Distances, place look-up and road services."""
