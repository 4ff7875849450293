"""Runs solves: worker processes, deadlines, solvers and compiled kernels."""
