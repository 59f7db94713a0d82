"""Counts, times, places and money as a planner says them."""
