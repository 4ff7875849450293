"""A bound on the cost from the ends of the line, where the heaviest model cannot be the heaviest at every station."""

import math
from collections import Counter
from functools import partial

from mmal_core.blocks.ends import Ends, depths
from mmal_core.engine.formulation import Value, total
from mmal_core.engine.optimize import optimize
from mmal_core.engine.problem import Figures
from mmal_core.engine.run import Run
from mmal_core.problems.conveyor.case import Case


class _Excess(Ends):
    """Whatever the sequence, a stretch is as long as any model's work there. The objective, which is also the plan, is
    by how much the line must be longer than the heaviest model's work."""

    def __init__(self, case: Case, stations: int, depth: int) -> None:
        instance = case.instance
        super().__init__(instance, case.loads(case.items["fixed"]), case.capacity, stations, depth)
        work = instance.model_work
        heaviest = work.index(max(work))
        leads = [[times[model] - times[heaviest] for times in instance.times] for model in range(len(work))]
        self.leads = [[self.assignment.load(stretch, lead) for lead in leads] for stretch in self.stretches]
        excesses = [self.duration(f"excess_{stretch}", 0, max(work)) for stretch in self.stretches]
        for excess, by_model in zip(excesses, self.leads):
            for lead in by_model:
                self.add(lead <= excess)
        self.minimise(total(excesses))

    def plan(self, value: Value) -> int:
        return sum(max(map(value, by_model)) for by_model in self.leads)


def prove_by_ends(case: Case, run: Run) -> None:
    """For a continuous line with priced lengths. A plan has more stations than the fewest, or a duplicate, or else it
    is a fixed assignment that the relaxation bounds."""
    stations = case.least["fixed"]
    if not run.figures or not case.complete or stations > case.most:
        return
    copies = Counter(case.freest.task)
    duplicate = min((case.duplicate_prices[task] for task in copies if copies[task] > 1), default=math.inf)
    otherwise = min(case.least_score(stations + 1), case.least_score(case.least[case.freest.kind]) + duplicate)
    for depth in depths(stations):
        wanted = min(otherwise, run.score)
        if run.over or run.bound >= wanted:
            return
        step = run.part(evaluate=lambda excess: Figures(excess, {}), forward=lambda excess: None)
        step.offer(max(0, math.ceil((wanted - case.least_score(stations)) / case.length_price)))  # more is of no use
        optimize(step, partial(_Excess, case, stations, depth), num_workers=1)
        run.prove(min(otherwise, case.least_score(stations) + case.length_price * step.bound))
        if not step.bound:  # ends that lose nothing mostly have deeper ones that lose nothing either
            return
