"""What the dashboard knows of floating PHEV workers."""
