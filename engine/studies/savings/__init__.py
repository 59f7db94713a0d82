"""Where the saving comes from: five steps from history to our plan."""
