"""From routes to the rows of a plan."""
