"""A visitor's saved work: the store, the line being edited, and the export."""
