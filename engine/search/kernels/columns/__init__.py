"""The inner loops of column generation."""
