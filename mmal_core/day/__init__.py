"""What sequencing and simulating share: the plan that a day runs on, its units, and their work at each station."""
