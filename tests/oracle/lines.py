"""Lines to test on, and the facts of a line that every oracle needs."""

import itertools
import random
from dataclasses import replace
from fractions import Fraction
from math import gcd

import networkx as nx

from mmal_core import Arc, Equipment, Line, Model, Restriction, Task


def simple_line(times, arcs=(), **more):
    """One model, with tasks numbered from 1."""
    tasks = [Task(str(number), {"A": time}) for number, time in enumerate(times, 1)]
    return Line([Model("A")], tasks, [Arc(str(a), str(b)) for a, b in arcs], **more)


def random_line(seed, tasks=5, models=2, restricted=None, equipment=0, loops=False, most_demand=2):
    rng = random.Random(seed)
    names, ids = "ABC"[:models], [f"t{number}" for number in range(tasks)]
    times = [{name: rng.choice([1, 1.5, 2, 3, 4, 5]) for name in names if rng.random() < 0.7} for _ in ids]
    times = [own or {names[-1]: rng.randint(1, 4)} for own in times]
    arcs = []
    for a, b in itertools.combinations(ids, 2):
        if rng.random() < 0.3:
            arcs.append(Arc(a, b, [rng.choice(names)] if loops or rng.random() < 0.25 else []))
            if loops and arcs[-1].models == ("B",):
                arcs[-1] = Arc(b, a, ["B"])
    rules = []
    for _ in range(rng.randint(1, 2) if (seed % 3 == 0 if restricted is None else restricted) else 0):
        kind = rng.choice(["together", "apart", "stations"])
        placed = kind == "stations"
        rules.append(Restriction(kind, rng.sample(ids, 2 - placed), rng.sample([1, 2, 3], rng.randint(1, 2) * placed)))
    tools = [
        Equipment(f"tool {n}", rng.sample(ids, rng.randint(1, tasks)), [rng.randint(1, 9) for _ in range(2)])
        for n in range(equipment)
    ]
    made = [
        Task(id, own, side=rng.choice(["left", "right", "either"]), duplication_cost=rng.randint(0, 4))
        for id, own in zip(ids, times)
    ]
    rng.shuffle(made)
    kinds = [Model(name, rng.randint(1, most_demand), models > 1 and name == names[-1]) for name in names]
    return Line(kinds, made, arcs, tools, rules, cycle_time=rng.choice([5, 6, 7.5]))


def middling_line(seed, tasks=None):
    """10 to 40 tasks, with arcs for single models, sides, equipment, and restrictions that some plan keeps."""
    rng = random.Random(seed)
    ids = [f"t{number}" for number in range(tasks or rng.randint(10, 40))]
    made = [
        Task(
            id,
            {name: rng.randint(10, 90) / 10 for name in "ABP" if rng.random() < 0.75} or {"P": 3},
            side=rng.choice(["left", "right", "either", "either"]) if number > 4 else "either",
            duplication_cost=rng.randint(0, 3),
        )
        for number, id in enumerate(ids)
    ]
    arcs = [
        Arc(before, after, [rng.choice("ABP")] if rng.random() < 0.3 else [])
        for place, after in enumerate(ids)
        for before in ids[max(0, place - 5) : place]
        if rng.random() < 0.3
    ]
    rules = [
        Restriction("together", ids[2:4]),
        Restriction("apart", [ids[4], ids[-1]]),
        Restriction("stations", [ids[0]], [1, 2]),
    ]
    tools = [Equipment(f"tool {n}", rng.sample(ids, len(ids) // 2), [rng.randint(20, 90), 50]) for n in range(3)]
    models = [Model("A", 2), Model("B", rng.randint(1, 2), max_in_line=2), Model("P", 1, phev=True)]
    rng.shuffle(made)
    return Line(models, made, arcs, tools, rules if seed % 4 else [], cycle_time=rng.choice([20, 22.5, 25]))


def with_decimals(line, seed, places=9):
    """Times as a spreadsheet's formulas give them, in minutes, seconds or hundredths. Some sum to the cycle, or a tick
    beyond it."""
    rng = random.Random(seed)
    unit = rng.choice([0.2, 1, 12, 60])
    cycle = round(line.cycle_time * unit * rng.choice([1, rng.uniform(0.95, 1.05)]), places)

    def time(usual):
        if rng.random() < 0.25:
            return round(cycle / rng.choice([2, 3, 3]) + rng.choice([0, 0, 1]) * 10**-places, places)
        return round(usual * unit * rng.uniform(0.85, 1), places)

    tasks = [replace(task, times={model: time(usual) for model, usual in task.times.items()}) for task in line.tasks]
    return replace(line, tasks=tasks, cycle_time=cycle)


class Facts:
    def __init__(self, line):
        self.line, self.ids = line, [task.id for task in line.tasks]
        divisor = gcd(*(model.demand for model in line.models))
        self.units = {model.name: model.demand // divisor for model in line.models}
        self.size, self.cycle = sum(self.units.values()), Fraction(str(line.cycle_time or 0))
        self.time = {(t.id, m): Fraction(str(t.times.get(m, 0))) for t in line.tasks for m in self.units}
        self.needs = {m: [id for id in self.ids if self.time[id, m]] for m in self.units}
        self.before = {}
        for m in self.units:
            graph = nx.DiGraph([(a.before, a.after) for a in line.precedence if not a.models or m in a.models])
            self.before[m] = {pair for pair in nx.transitive_closure(graph).edges if set(pair) <= set(self.needs[m])}
        self.all_before = set().union(*self.before.values())

    def mean(self, id):
        return sum(self.time[id, m] * units for m, units in self.units.items()) / self.size

    def load(self, at, model, station):
        return sum(self.time[id, model] for id in self.needs[model] if at[id] == station)

    def allows(self, at, model):
        """Whether one unit of the model may be built with its tasks at these stations."""
        for rule in self.line.restrictions:
            own = [at[id] for id in rule.tasks if id in self.needs[model]]
            kept = {"together": len(set(own)) <= 1, "apart": len(set(own)) == len(own)}
            if not kept.get(rule.kind, set(own) <= set(rule.stations)):
                return False
        return all(at[a] <= at[b] for a, b in self.before[model])

    def assignments(self, stations, model=None):
        ids = self.needs[model] if model else self.ids
        for chosen in itertools.product(range(1, stations + 1), repeat=len(ids)):
            at = dict(zip(ids, chosen))
            if all(self.allows(at, m) for m in ([model] if model else self.units)):
                yield at

    def sequences(self):
        return set(itertools.permutations([m for m, units in self.units.items() for _ in range(units)]))

    def orders(self, ids):
        for order in itertools.permutations(ids):
            if not any((b, a) in self.all_before for a, b in itertools.combinations(order, 2)):
                yield order

    def read(self, result, model, unit=None):
        """A result's stations for one unit, checked, and in working order."""
        rows = [r for r in result.assignments if r.get("model", model) == model and r.get("unit", unit) == unit]
        order = [row["task"] for row in rows if row["task"] in self.needs[model]]
        at = {row["task"]: row["station"] for row in rows}
        assert sorted(order) == sorted(self.needs[model])
        assert self.allows(at, model)
        assert all(order.index(a) < order.index(b) for a, b in self.before[model])
        assert not result.sequence or tuple(result.sequence) in self.sequences()
        return at

    def read_fixed(self, result):
        at = {}
        for model in self.units:
            for id, station in self.read(result, model).items():
                assert at.setdefault(id, station) == station
        return at


def assert_best(result, best):
    """`best` is None if there is no plan."""
    if best is None:
        assert result.status == "infeasible" and result.message
    else:
        assert result.status == "optimal", result.message
        assert abs(result.objective - best) < 1e-6 and abs(result.bound - best) < 1e-6


AWKWARD = ["<script>window.ran=1</script>", "=1+1", "**x**", "a.b[0]", "装配 Сборка", "$a$ :red[b] #c"]


def awkward_line():
    """Names that markup, spreadsheets and chart libraries would take for syntax."""
    models = [Model(name, number + 1, phev=number == 2) for number, name in enumerate(AWKWARD[:4])]
    tasks = [
        Task(id, {model.name: 2 + (3 * n + m * m) % 5 for m, model in enumerate(models)}, AWKWARD[n - 1])
        for n, id in enumerate(AWKWARD)
    ]
    arcs = [Arc(AWKWARD[0], after) for after in AWKWARD[1:4]]
    return Line(models, tasks, arcs, [Equipment("=1+1", AWKWARD[:2], [5])], name=AWKWARD[0], cycle_time=10)
