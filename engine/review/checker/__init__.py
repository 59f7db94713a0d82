"""The rules, checked on a finished plan. It shares no code with the search."""
