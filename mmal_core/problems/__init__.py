"""One folder a problem, each with the same roles.

`settings` is what the user chooses, `case` the data in whole numbers with its diagnosis and bound, `evaluate`
judges and describes a plan, `search` and its `kernel` look for plans, `model` proves, and `methods` combines them.
"""
