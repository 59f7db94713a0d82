"""Planning the rest of a week again."""
