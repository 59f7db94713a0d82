"""The cheapest plan within limits, by runs of the search under prices that follow those limits."""
