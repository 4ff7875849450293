"""Fewest operators or shortest cycle where the classic solver does not reach: zones, station limits, parallel work."""

import math
from collections.abc import Sequence
from functools import partial

from mmal_core.blocks.zones import FREE
from mmal_core.engine.run import Run
from mmal_core.problems.balance.beam import TASTES, Beam, Outcome, Taste
from mmal_core.problems.balance.bounds import least_operators
from mmal_core.problems.balance.case import Case
from mmal_core.problems.balance.filling import Filler, bisect_cycle

_GROWTH = 3  # of the width: all earlier passes together then cost half as much as the next
_RULE_TRIES = 5  # cycles tried with the priority rule: it only has to give the beams a start
_CYCLES_A_PASS = 12  # tried by bisection, before the beam grows wider
_FIRST_EFFORT, _EFFORT_GROWTH = 300, 8
_DOUBLING_WEIGHTS = (0.1, 0.02, 0.004)  # operators that it is worth to spare one task a further operator


def first_plan(case: Case, run: Run) -> None:
    fill = partial(Filler(case).fill, priority=case.packing.positional_weights)
    if case.stations:
        bisect_cycle(case, run, fill, _RULE_TRIES)
        if least_operators(case, case.longest_cycle) > case.stations:
            run.prove(math.inf)
    else:
        run.offer(fill(case.cycle))
        run.prove(least_operators(case, case.cycle))


def beams_for(case: Case, only: Sequence[int] = ()) -> list[Beam]:
    """From both ends, unless stations count from the front, or the line is a U and has both ends in one."""
    directions = [False] if case.numbered or case.u_shaped else [False, True]
    return [Beam(case, backward, only) for backward in directions]


def _target(case: Case, run: Run) -> int:
    return case.stations or int(min(run.score - 1, case.most_operators))


def _heed(case: Case, run: Run, outcome: Outcome, cycle: int, target: int) -> None:
    for plan in outcome.plans:
        run.offer(plan)
    if not outcome.complete or outcome.plans or not case.searches_prove:
        return
    if case.stations:
        run.prove(case.cycle_from(cycle + 1) if cycle < case.longest_cycle else math.inf)
    else:
        run.prove(target + 1 if target < case.most_operators else math.inf)


def widen(case: Case, run: Run, beams: Sequence[Beam], first: int, last: float) -> None:
    """Passes of ever wider beams. From width to width the tastes take turns."""
    step = first
    while not run.over and step < last:
        for turn, beam in enumerate(beams):
            width = min(round(_GROWTH ** (step / len(TASTES))), beam.widest(_target(case, run)))
            _improve(case, run, beam, width, TASTES[(step + turn) % len(TASTES)])
        step += 1


def _improve(case: Case, run: Run, beam: Beam, width: int, taste: Taste) -> None:
    def gains(cycle: int) -> bool:
        best = run.score
        target = _target(case, run)
        _heed(case, run, beam.search(run, cycle, target, width, taste), cycle, target)
        return run.score < best

    if not case.stations:
        while not run.over and gains(case.cycle):
            pass
        return
    if run.over or not gains(int(min(run.score - 1, case.longest_cycle))):
        return
    low = int(run.bound)
    for _ in range(_CYCLES_A_PASS):
        high = int(run.score) - 1
        if run.over or low > high:
            return
        cycle = (low + high) // 2
        if not gains(cycle):
            low = int(max(cycle + 1, run.bound))


def exhaust(case: Case, run: Run, beams: Sequence[Beam], rounds: float = math.inf) -> None:
    """Raise the bound by trying everything, with more effort after each round that fails, until memory forbids."""
    effort = _FIRST_EFFORT
    while case.searches_prove and not run.over and rounds > 0:
        most = beams[0].widest(_target(case, run))
        if not any(_settles(case, run, beam, min(effort, most)) for beam in beams):
            if effort >= most:
                return
            effort *= _EFFORT_GROWTH
            rounds -= 1


def _settles(case: Case, run: Run, beam: Beam, effort: int) -> bool:
    """Whether the bound rose or the plan improved. The question nearest the bound is the easiest."""
    bound = run.bound
    score = run.score
    if bound >= score:
        return False
    if not case.stations:
        questions = [(case.cycle, int(bound) if run.figures else case.most_operators)]
    elif run.figures:
        cycles = dict.fromkeys([int(score) - 1, (int(bound) + int(score) - 1) // 2])
        questions = [(cycle, case.stations) for cycle in cycles]
    else:
        questions = [(case.longest_cycle, case.stations)]
    for cycle, target in questions:
        _heed(case, run, beam.exhaust(run, cycle, target, effort), cycle, target)
        if run.over:
            break
    return run.bound > bound or run.score < score


def bound_by_zoned_jobs(case: Case, run: Run) -> None:
    """Without the jobs that fit anywhere there is far less to try, and the waste that the zones force remains."""
    zoned = [job for job, zone in enumerate(case.zones_of(case.packing)) if zone != FREE]
    if case.stations or not case.searches_prove or not run.figures or len(zoned) in (0, len(case.packing)):
        return
    beams = beams_for(case, zoned)
    effort = _FIRST_EFFORT
    while not run.over and effort <= beams[0].widest(int(run.score)):
        target = int(run.bound)
        for beam in beams:
            outcome = beam.exhaust(run, case.cycle, target, effort)
            if outcome.plans:
                return
            if outcome.complete:
                run.prove(target + 1)
                break
        else:
            effort *= _EFFORT_GROWTH


def fewer_doubled(case: Case, run: Run, score: int, widths: Sequence[int]) -> None:
    """As good a plan with fewer tasks at parallel stations. Annealing cannot split a station; a new pass can."""
    beams = beams_for(case)
    cycle = score if case.stations else case.cycle
    for width in widths:
        for weight in _DOUBLING_WEIGHTS:
            for beam in beams:
                taste = TASTES[0]._replace(doubling_weight=weight)
                for plan in beam.search(run, cycle, case.stations or score, width, taste).plans:
                    run.offer(plan)
