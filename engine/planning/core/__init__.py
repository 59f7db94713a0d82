"""What has begun, and the part of a week that is still open."""
