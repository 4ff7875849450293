"""Even load across stations, models and takts: Zhang et al. (2019)."""
