"""Lines to and from files."""
