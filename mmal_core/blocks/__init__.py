"""What the problems share: integer data, assignment rules, bounds, constraints and moves."""
