"""The queue of solves, and what pages ask of it."""
