"""A week's records as tables that the planner edits, and the edits as a week again."""
