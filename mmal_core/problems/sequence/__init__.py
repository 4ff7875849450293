"""The order in which a day's units are launched."""
