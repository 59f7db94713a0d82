"""Docks tie routes together, which the search otherwise avoids. So they are shared out after it."""
