"""What the dashboard knows of a conveyor line."""
