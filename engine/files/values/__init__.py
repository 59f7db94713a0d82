"""From a table's columns of text to ids, choices and numbers."""
