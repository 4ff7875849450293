"""What the dashboard knows of balancing a line."""
