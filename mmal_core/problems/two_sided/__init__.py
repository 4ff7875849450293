"""Utility work and idle time on a two-sided line: Azmi, Zainuddin and Ahmad (2017)."""
