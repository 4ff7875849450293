"""The dashboard, its charts and the command line."""
