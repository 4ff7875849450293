"""The classic problem: fewest stations, or shortest cycle."""
