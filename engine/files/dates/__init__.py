"""Dates, times and windows, in every way that people and programs write them."""
