"""From addresses and towns to locations."""
