"""The ways to change a solution."""
