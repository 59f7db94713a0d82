"""Your carrier, as the Requests page and the import show it."""
