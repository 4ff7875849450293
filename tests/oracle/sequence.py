"""A day's figures straight from their definitions, the best order by trying all, and small random days."""

import random
from fractions import Fraction
from itertools import permutations

from mmal_core import Line, Model, Option, Order, Spacing, Task


def _exact(number):
    return Fraction(str(number))


def random_day(seed, orders=6, rules=2, stations=3, decimals=0):
    """A line with today's stations, and with a cycle time that heavy units overrun."""
    rng = random.Random(seed)
    models, options = ["A", "B", "C"], ["Roof", "Hitch"]
    tasks = [
        Task(
            f"{station}{option}",
            {model: round(rng.uniform(*((2, 6) if option else (4, 12))), decimals) for model in models},
            station=station,
            option=option,
        )
        for station in range(1, stations + 1)
        for option in ("", rng.choice(options))
    ]
    units = [
        Order(f"o{number}", rng.choice(models), [option for option in options if rng.random() < 0.45])
        for number in range(orders)
    ]
    spacing = [
        Spacing(name, at_most := rng.randint(1, 2), at_most + rng.randint(1, 3), rng.choice([1, 1, 2.5]))
        for name in rng.sample([*options, "A"], rules)
    ]
    return Line(
        [Model(name) for name in models],
        tasks,
        cycle_time=10,
        options=[Option(name) for name in options],
        orders=units,
        spacing=spacing,
    )


def work_of(line, unit, station):
    tasks = [task for task in line.tasks if task.station == station and task.option in ("", *unit.options)]
    return sum(_exact(task.times.get(unit.model, 0)) for task in tasks)


def figures(line, units, window=1.2, operators=None):
    """The violations and the overload, on today's stations."""
    violations = 0
    for rule in line.spacing:
        for first in range(len(units) - rule.within + 1):
            marked = sum(rule.of in (unit.model, *unit.options) for unit in units[first : first + rule.within])
            violations += _exact(rule.weight) * max(0, marked - rule.at_most)
    overload = 0
    cycle = _exact(line.cycle_time)
    for station in {task.station for task in line.tasks}:
        crew = operators[station - 1] if operators else 1
        for operator in range(crew):
            start = 0
            for unit in units[operator::crew]:
                work = work_of(line, unit, station)
                helped = max(0, start + work - (crew - 1 + _exact(window)) * cycle)
                start = max(0, start + work - helped - crew * cycle)
                overload += helped
    return float(violations), float(overload)


def best(line, frozen=0, **more):
    alike = [Order("any", unit.model, unit.options) for unit in line.orders]
    return min(figures(line, [*alike[:frozen], *rest], **more) for rest in set(permutations(alike[frozen:])))


def judge(result, **more):
    """The figures of the published rows, which must be the line's orders."""
    units = [Order(row["id"], row["model"], row["options"]) for row in result.tables["orders"]]
    assert len(units) == len(result.line.orders) and set(units) == set(result.line.orders)
    assert result.sequence == [unit.model for unit in units]
    return figures(result.line, units, result.settings.window, **more)


def parallel_plan(line, operators):
    rows = [{"task": task.id, "station": task.station} for task in line.tasks]
    return {"assignments": rows, "stations": [{"operators": crew} for crew in operators]}
