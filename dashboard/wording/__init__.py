"""Results in words: the same on a page, in a report and on the command line. Quick to import."""
