"""Balancing on the Learn page: the heuristics step by step, and exercises."""
