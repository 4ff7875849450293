"""The problems once more, from their definitions and by brute force. Shares no code with the solvers."""
