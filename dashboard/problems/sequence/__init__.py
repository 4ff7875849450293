"""The Day page: the launch order of a day, and the line running it."""
