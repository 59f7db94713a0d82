"""From a CSV file or a workbook to a table of text, and back."""
