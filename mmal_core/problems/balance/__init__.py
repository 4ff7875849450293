"""Fewest operators, or shortest cycle: the classic problem, and what a plant adds to it."""
