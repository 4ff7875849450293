"""The classic problem, solved exactly. The other problems take starts and bounds from it."""
