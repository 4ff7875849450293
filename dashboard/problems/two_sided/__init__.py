"""What the dashboard knows of a two-sided line."""
