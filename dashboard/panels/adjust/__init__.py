"""Parts of the Adjust page."""
