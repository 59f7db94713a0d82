"""What lasts from week to week: depots, trucks, known sites and rules for stops."""
