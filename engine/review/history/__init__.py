"""From recorded stops to a plan."""
