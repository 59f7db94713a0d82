"""Changing a plan one request at a time."""
