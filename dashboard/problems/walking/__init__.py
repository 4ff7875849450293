"""What the dashboard knows of walking workers and task assignment."""
