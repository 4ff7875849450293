"""Who works where, and what an absence costs."""
