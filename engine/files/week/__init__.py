"""The tables and settings of a week, and its plans."""
