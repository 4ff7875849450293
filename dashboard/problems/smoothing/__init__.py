"""What the dashboard knows of smoothing the load."""
