"""Driver sheets: each truck's week on a page to print, in its driver's language."""
