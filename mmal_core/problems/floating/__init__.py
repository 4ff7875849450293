"""PHEV workers: Yin, Luo and Hohenstein (2021)."""
