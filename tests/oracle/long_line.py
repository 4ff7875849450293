"""A line of 140 named tasks and five models, and first plans for it that do not depend on the machine's speed."""

import random
import threading
from functools import cache

from mmal_core import Arc, Line, Model, Option, Task, solve

_DEEDS = "Fit", "Tighten", "Inspect and mark", "Connect", "Press in"
_THINGS = "oil pump", "high-voltage cable harness", "camshaft", "rear engine mount, left", "Wärmetauscher"


@cache
def long_line():
    rng = random.Random(140)
    names = "Crossover", "Van", "Truck S", "Truck with long bed", "Plug-in"
    tasks = [
        Task(
            str(number),
            {model: round(rng.uniform(0.8, 1.2) * time, 1) for model in rng.sample(names, rng.choice([1, 3, 5, 5]))},
            f"{rng.choice(_DEEDS)} {rng.choice(_THINGS)}",
            work_type=rng.choice(["value-adding", "value-adding", "necessary", "waste"]),
            option="Tow bar" if number % 20 == 0 else "",
        )
        for number in range(1, 141)
        for time in [rng.choice([4, 9, 15, 25, 40, 60])]
    ]
    arcs = [Arc(str(max(1, after - rng.randint(1, 12))), str(after)) for after in range(2, 141) for _ in range(2)]
    models = [Model(name, demand, name == "Plug-in") for name, demand in zip(names, (3, 2, 2, 2, 1))]
    plant = {"station_names": ["Lift", "Cylinder head and timing chain"], "options": [Option("Tow bar", 0.3)]}
    return Line(models, tasks, arcs, name="Long line", time_unit="s", cycle_time=180, **plant)


def first_plan(line, kind, **settings):
    stop = threading.Event()

    def on_update(result):
        if result.has_plan:
            stop.set()

    return solve(line, kind(time_limit=120, **settings), on_update=on_update, stop=stop)
