"""The thesis's hybrid genetic algorithm (chapter 4): three phases, from a fixed to a per-unit assignment."""

import random
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from mmal_core.blocks.items import Items
from mmal_core.blocks.packing import Packing
from mmal_core.engine.run import Run
from mmal_core.precedence import flipped, neighbours
from mmal_core.problems.conveyor.case import Case
from mmal_core.problems.conveyor.evaluate import Plan, costs_of, overrun, work_of

POPULATION, PATIENCE = 100, 40  # a phase ends after that many generations without a gain
CROSSOVER, MUTATION = 0.3, 0.3  # the chance of each operator
_CLOSING = MUTATION / 10  # closing a station seldom leaves a valid plan
_PENALTY = 10  # times a cheap plan's cost, so that valid plans rank first
_FILLED = 0.7, 1  # how full a newcomer's stations get, so that their numbers differ
Genes = tuple[int, ...]


@dataclass(frozen=True)
class Chromosome:
    """The segments: the sequence, and for each row the jobs per open station and the order of the jobs."""

    units: Genes
    counts: tuple[Genes, ...]
    orders: tuple[Genes, ...]

    @property
    def stations(self) -> int:
        return len(self.counts[0])


def _with(rows: tuple[Genes, ...], row: int, genes: list[int] | Genes) -> tuple[Genes, ...]:
    return (*rows[:row], tuple(genes), *rows[row + 1 :])


class Phase:
    def __init__(self, case: Case, items: Items, rng: random.Random) -> None:
        self.case = case
        self.items = items
        self.rng = rng
        self.packing = Packing.of(items, case.loads(items), case.capacity)
        self.predecessors = neighbours(len(self.packing), flipped(self.packing.arcs))
        self.row_of = [items.row[group[0]] for group in items.groups]
        self.penalty = _PENALTY * (case.least_score(case.least[items.kind]) + sum(case.duplicate_prices) + 1)

    def encode(self, units: Genes, order: list[int], placed: list[int], stations: int) -> Chromosome:
        rows = [[job for job in order if self.row_of[job] == row] for row in range(len(self.items.rows))]
        counts = (tuple(sum(placed[job] == station for job in jobs) for station in range(stations)) for jobs in rows)
        return Chromosome(units, tuple(counts), tuple(tuple(sorted(jobs, key=placed.__getitem__)) for jobs in rows))

    def newcomer(self) -> Chromosome:
        """A random order, cut into stations as they fill up."""
        case = self.case
        table = self.packing.table
        order = self.packing.by_priority([self.rng.random() for _ in self.row_of])
        room = case.capacity * self.rng.uniform(*_FILLED)
        placed = [0] * len(self.packing)
        station = 0
        used = np.zeros_like(table[0])
        for job in order:
            full = used.any() and (used + table[job]).max() > room
            if full and station + 1 < case.most:
                station += 1
                used[:] = 0
            placed[job] = station
            used += table[job]
        units = tuple(self.rng.sample(range(case.instance.size), case.instance.size))
        return self.encode(units, order, placed, station + 1)

    def inherit(self, plan: Plan) -> Chromosome:
        stations = self.items.widened(self.case.items[plan.kind], plan.stations)
        placed = [stations[group[0]] for group in self.items.groups]
        return self.encode(tuple(plan.units), list(range(len(placed))), placed, max(placed) + 1)

    def decode(self, chromosome: Chromosome) -> Plan:
        placed = [0] * len(self.packing)
        for counts, order in zip(chromosome.counts, chromosome.orders):
            for job, station in zip(order, (station for station, size in enumerate(counts) for _ in range(size))):
                placed[job] = station
        return Plan(self.items.kind, self.packing.by_item(placed), list(chromosome.units))

    def fitness(self, chromosome: Chromosome) -> float:
        """Equation (4.11), with a large penalty where the LP has no solution or a restriction is broken."""
        plan = self.decode(chromosome)
        work = work_of(self.case, plan)
        faults = sum(overrun(self.case, station_work) for station_work in work) / self.case.capacity
        if self.items.rules:
            faults += sum(1 for _ in self.items.breaches(plan.stations))
        penalty = self.penalty * (1 + faults) if faults else 0
        return sum(costs_of(self.case, plan, work)[1:]) + penalty

    def cross(self, one: Chromosome, other: Chromosome) -> Chromosome:
        """The child of `one`, with whole segments from `other`: stations, sequence, an order, a model."""
        rng = self.rng
        row = rng.randrange(len(one.orders))
        if rng.random() < CROSSOVER:
            one = replace(one, counts=other.counts)
        if rng.random() < CROSSOVER:
            one = replace(one, units=other.units)
        if rng.random() < CROSSOVER:
            one = replace(one, orders=_with(one.orders, row, other.orders[row]))
        if self.items.kind == "unit" and one.stations == other.stations and rng.random() < CROSSOVER:
            model = rng.choice(self.items.rows)
            donors = [other if covered == model else one for covered in self.items.rows]
            counts, orders = zip(*((donor.counts[row], donor.orders[row]) for row, donor in enumerate(donors)))
            one = replace(one, counts=counts, orders=orders)
        return one

    def mutate(self, chromosome: Chromosome) -> Chromosome:
        for operator in (self._swap_units, self._swap_jobs, self._shift_count, self._close_station):
            if self.rng.random() < (_CLOSING if operator == self._close_station else MUTATION):
                chromosome = operator(chromosome, self.rng.randrange(len(chromosome.orders)))
        return chromosome

    def _swap_units(self, chromosome: Chromosome, row: int) -> Chromosome:
        units = list(chromosome.units)
        a = self.rng.randrange(len(units))
        b = self.rng.randrange(len(units))
        units[a], units[b] = units[b], units[a]
        return replace(chromosome, units=tuple(units))

    def _swap_jobs(self, chromosome: Chromosome, row: int) -> Chromosome:
        order = list(chromosome.orders[row])
        if not order:
            return chromosome
        place = {job: index for index, job in enumerate(order)}

        def span(job: int) -> range:
            first = max((place[before] + 1 for before in self.predecessors[job]), default=0)
            return range(first, min((place[after] for after in self.packing.successors[job]), default=len(order)))

        a = self.rng.randrange(len(order))
        if options := [b for b in span(order[a]) if b != a and a in span(order[b])]:
            b = self.rng.choice(options)
            order[a], order[b] = order[b], order[a]
        return replace(chromosome, orders=_with(chromosome.orders, row, order))

    def _shift_count(self, chromosome: Chromosome, row: int) -> Chromosome:
        counts = list(chromosome.counts[row])
        giver = self.rng.randrange(len(counts))
        taker = giver + self.rng.choice((-1, 1))
        if counts[giver] and 0 <= taker < len(counts):
            counts[giver] -= 1
            counts[taker] += 1
        return replace(chromosome, counts=_with(chromosome.counts, row, counts))

    def _close_station(self, chromosome: Chromosome, row: int) -> Chromosome:
        left = chromosome.stations - 1
        if not left:
            return chromosome
        shared = []
        for *kept, closed in chromosome.counts:  # the last station's count is dealt out evenly
            shared.append(tuple(size + (closed + index) // left for index, size in enumerate(kept)))
        return replace(chromosome, counts=tuple(shared))


def genetic(case: Case, run: Run) -> None:
    """Each phase has an equal share of the time left. A search that ends early starts again."""
    rng = random.Random(run.settings.seed)
    while not run.over:
        plans: list[Plan] = []
        for number, items in enumerate(case.items.values()):
            phase = Phase(case, items, rng)
            turn = run.part(1 / (len(case.items) - number))
            population = [phase.inherit(plan) for plan in plans if not turn.over]
            while len(population) < (2 if turn.over else POPULATION):
                population.append(phase.newcomer())
            plans = [phase.decode(chromosome) for chromosome in _evolve(phase, population, turn)]
        if run.settings.iterations:
            return


def _evolve(phase: Phase, population: list[Chromosome], run: Run) -> list[Chromosome]:
    rng = phase.rng
    stale = 0
    scored = sorted(((phase.fitness(member), member) for member in population), key=lambda pair: pair[0])
    run.offer(phase.decode(scored[0][1]))

    def tournament() -> Chromosome:
        return scored[min(rng.randrange(len(scored)), rng.randrange(len(scored)))][1]

    for generation in count():
        if run.over or stale >= PATIENCE or generation == run.settings.iterations:
            break
        children = (phase.mutate(phase.cross(tournament(), tournament())) for _ in range(POPULATION - 1) if run.left)
        best = scored[0]
        scored = sorted([best, *((phase.fitness(member), member) for member in children)], key=lambda pair: pair[0])
        stale = stale + 1 if scored[0] is best else 0
        if not stale:
            run.offer(phase.decode(scored[0][1]))
    return [member for _, member in scored]
