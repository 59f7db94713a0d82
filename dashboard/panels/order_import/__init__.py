"""The steps of importing an export."""
