"""Reading within limits, and writing without losing what was there."""
