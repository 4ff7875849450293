"""The demand and the take rates that a line implies. Where it has orders, they give both.

A solve whose mix or PHEV share is set asks about another day than that of the orders: it passes `mix_is_set`. The
line's stated figures then hold, and the orders only stand in where none is stated.
"""

from collections import Counter
from fractions import Fraction

from mmal_core.exact import exact
from mmal_core.line import Line
from mmal_core.parts import Task

TakeRates = dict[str, dict[str, Fraction]]


def demand_by_model(line: Line, *, mix_is_set: bool = False) -> dict[str, Fraction]:
    """The demand of every model, 0 included, in the line's order."""
    stated = {model.name: exact(model.demand) for model in line.models}
    if not line.orders or (mix_is_set and any(stated.values())):
        return stated
    ordered = Counter(order.model for order in line.orders)
    return {model: Fraction(ordered[model]) for model in stated}


def take_rates(line: Line, *, mix_is_set: bool = False) -> TakeRates:
    """By option and then by model, the share of that model's units that have the option.

    A model without orders keeps its stated rate.
    """
    units = Counter(order.model for order in line.orders)
    taken = Counter((option, order.model) for order in line.orders for option in order.options)
    rates: TakeRates = {}
    for option in line.options:
        stated_rate_holds = mix_is_set and bool(option.take_rate)
        rates[option.name] = {}
        for model in (each.name for each in line.models):
            if units[model] and not stated_rate_holds:
                rates[option.name][model] = Fraction(taken[option.name, model], units[model])
            else:
                rates[option.name][model] = exact(option.rate_for(model))
    return rates


def expected_times(task: Task, rates: TakeRates) -> dict[str, Fraction]:
    """The task's time × take rate, for each model on which that is above 0."""
    if not task.option:
        return {model: exact(time) for model, time in task.times.items()}
    rate = rates[task.option]
    return {model: exact(time) * rate[model] for model, time in task.times.items() if rate[model]}
