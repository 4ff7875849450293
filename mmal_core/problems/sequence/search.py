"""Drives the kernel towards one aim at a time: violations, overload, or a level mix."""

from functools import partial

import numpy as np

from mmal_core.blocks.annealing import in_slices, rounds
from mmal_core.blocks.moves import make_rng
from mmal_core.engine.kernels import ints, zeros
from mmal_core.engine.run import Run
from mmal_core.problems.sequence import kernel
from mmal_core.problems.sequence.case import Case
from mmal_core.problems.sequence.evaluate import Launch
from mmal_core.problems.sequence.kernel import LEVEL, OVERLOAD, VIOLATIONS

# How often each move is drawn: swap, near swap, block swap, insertion, reflection, shuffle.
MENUS = {VIOLATIONS: (4, 1, 1, 3, 22, 1), OVERLOAD: (6, 3, 6, 11, 4, 2), LEVEL: (0, 12, 0, 10, 8, 2)}
REACH = {VIOLATIONS: 400, OVERLOAD: 100, LEVEL: 12}
HOT, COLD = 0.12, 0.008  # as shares of the usual difference between two units' work at a station
_LEVEL_HOT, _LEVEL_COLD = 0.3, 0.01  # in squared units
_FIRST_STEPS = 40  # for each unit
_GROWTH = 5  # few rounds: a long cooling beats several short ones
_LEVEL_ROUNDS = 3


class Walker:
    """The kernel's arrays for one launch order."""

    def __init__(self, case: Case, aim: int, order: list[int], rng: np.ndarray) -> None:
        self.case = case
        launch = Launch(case, order)
        # The rules that are hardest to keep come first, since they turn most moves down.
        rules = sorted(
            case.breakable, key=lambda rule: -rule.units * rule.spacing.within / (rule.spacing.at_most or 0.5)
        )
        self.rules = kernel.Rules(
            np.reshape([rule.marks for rule in rules], (len(rules), len(case.kinds))).T.astype(np.int8, order="C"),
            ints([rule.spacing.at_most for rule in rules]),
            ints([rule.spacing.within for rule in rules]),
            ints([rule.weight for rule in rules]),
            max((rule.spacing.within for rule in rules), default=1),
        )
        operators = case.operators[case.tight]
        self.stations = kernel.Stations(
            ints(case.work[:, case.tight]), operators, operators * case.cycle, case.windows[case.tight]
        )
        so_far = zeros(case.size + 1 if aim == LEVEL else 1, len(case.counts))
        if aim == LEVEL:
            so_far[1:] = np.cumsum(case.model_of[launch.kinds, None] == np.arange(len(case.counts)), axis=0)
        self.mix = kernel.Mix(case.model_of, ints(case.counts), so_far, zeros(len(case.counts)))
        self.order = kernel.Order(
            launch.kinds,
            self._broken(launch),
            ints(launch.starts[:, case.tight]),
            zeros(case.size),
            zeros(case.size),
            ints([launch.violations, launch.overload]),
            np.array([launch.unevenness * case.size**2]),
            ints([case.frozen]),
            rng,
        )
        self.move = kernel.Move(*(zeros(kernel.MOST_PIECES) for _ in kernel.Move._fields))

    def _broken(self, launch: Launch) -> np.ndarray:
        """A run that starts at `t` spans the gaps from `t + 1` to `t + within - 1`."""
        changes = zeros(self.case.size + 1)
        breakable = {id(rule) for rule in self.case.breakable}
        for rule, excess in zip(self.case.rules, launch.excess):
            if id(rule) in breakable:
                changes[1 : len(excess) + 1] += rule.weight * excess
                changes[rule.spacing.within :] -= rule.weight * excess
        return np.cumsum(changes)

    def advance(self, round: kernel.Round, first: int, last: int) -> bool:
        return kernel.walk(self.rules, self.stations, self.mix, self.order, self.move, round, first, last)

    def rank(self, aim: int) -> tuple:
        return (*self.order.cost.tolist(), self.order.level[0])[: aim + 1]


def round_of(case: Case, aim: int, steps: int) -> kernel.Round:
    if aim == LEVEL:
        hot, cold = _LEVEL_HOT * case.size, _LEVEL_COLD * case.size
    else:
        spreads = case.work[case.kind_of][:, case.tight].std(axis=0)
        usual = max(float(spreads.mean()), 1.0) if len(spreads) else 1.0
        hot, cold = HOT * usual, COLD * usual
    target = case.least_violations if aim == VIOLATIONS else case.least_overload
    menu = np.repeat(np.arange(len(MENUS[aim]), dtype=np.int64), MENUS[aim])
    return kernel.Round(aim, target, case.frozen, REACH[aim], menu, steps, hot, cold)


def search(case: Case, aim: int, run: Run, stream: int = 0) -> None:
    """Each round starts from the run's best order, but for violations, where a walk never loses anything."""
    rng = make_rng(2 * run.settings.seed + stream)
    walker = None
    for number, steps in enumerate(rounds(run, _FIRST_STEPS * case.size, _GROWTH), 1):
        if walker is None or aim != VIOLATIONS:
            walker = Walker(case, aim, run.plan, rng)
        best = [walker.rank(aim)]

        def harvest(walker: Walker = walker, best: list[tuple] = best) -> None:
            if walker.rank(aim) < best[0]:
                best[0] = walker.rank(aim)
                run.offer(case.launch_order(walker.order.kinds))

        reached = in_slices(run, steps, partial(walker.advance, round_of(case, aim, steps)), harvest)
        if reached or (aim == LEVEL and number == _LEVEL_ROUNDS):
            return
