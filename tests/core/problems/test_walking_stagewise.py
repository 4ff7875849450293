"""Guards the beam and the relaxation of task assignment: bounds stay under the optimum, and plans keep the rules."""

import itertools
import math
import random
import time
from dataclasses import replace
from fractions import Fraction
from functools import partial

import pytest
from oracle.lines import middling_line, random_line, simple_line
from oracle.walking import Oracle

from mmal_core import Equipment, Walking, solve
from mmal_core.engine.run import Run
from mmal_core.errors import Impossible
from mmal_core.problems.walking import beam, beam_kernel, reach_kernel
from mmal_core.problems.walking.case import Case
from mmal_core.problems.walking.evaluate import evaluate
from mmal_core.problems.walking.reach import explore, least_cost
from mmal_core.problems.walking.staffing import least_crew_sum, staffings
from mmal_core.problems.walking.stagewise import Passes, Stagewise


@pytest.fixture(scope="module", autouse=True)
def compiled():
    for kernel in (beam_kernel.extend, reach_kernel.extend, reach_kernel.sift):
        kernel.compile()


def varied_case(seed):
    """Speed-ups, limits in the line, restrictions, loops and prices by station, in all combinations."""
    rng = random.Random(seed)
    line = random_line(seed, rng.choice([4, 5]), 2, equipment=rng.randrange(4), loops=rng.random() < 0.2)
    limits = rng.choice([(None, None), (1, 2), (None, 1), (2, 2)])
    models = [replace(model, max_in_line=most) for model, most in zip(line.models, limits)]
    speedups = rng.choice([[], [], [1, 1.6, 2.1], [1, 2.5, 2.6]])
    line = replace(line, models=models, cycle_time=rng.choice([2, 3, 4]), speedups=speedups)
    if rng.random() < 0.2:
        line = replace(line, tasks=[replace(line.tasks[0], speedups=[1, 1.5, 1.7]), *line.tasks[1:]])
    return line, Walking(
        stations=rng.choice([2, 3]),
        worker_cost=rng.choice([0, 2, 5, 20]),
        assignment=rng.choice(["fixed", "model"]),
        workers=rng.choice(["walking", "walking", "stationary"]),
    )


def run_of(case):
    return Run(partial(evaluate, case), case.settings, time.time() + 600)


def bound_of(case, width=1000):
    courses = Stagewise(case).courses
    models = range(len(case.limits))
    return least_cost(case, [{m: explore(course, m, run_of(case), width) for m in models} for course in courses])


def beam_plan(case, width):
    run = run_of(case)
    stagewise = Stagewise(case)
    stagewise.bound(run_of(case))
    passes = Passes(stagewise, 0)
    for staffing, side in itertools.product(passes.staffings[:8], (0, 1)):
        passes.beams[side].guide(stagewise.reaches[1 - side])
        passes.beams[side].search(run, staffing, width, passes.rng, None)
    return run


def test_no_bound_passes_the_optimum_and_most_meet_it():
    solved = met = met_by_beam = 0
    for seed in range(80):
        line, settings = varied_case(seed)
        best = Oracle(line, settings).best()
        if best is None:
            continue
        case = Case(line, settings)
        bound = bound_of(case)
        assert case.bound <= bound_of(case, width=2) <= bound <= best, seed
        found = beam_plan(case, 10).score
        assert found >= best, seed
        solved += 1
        met += bound == best
        met_by_beam += found == best
    assert solved > 45
    assert met > solved / 2
    assert met_by_beam > 0.8 * solved


def test_a_bound_under_a_ceiling_never_passes_the_optimum():
    """States that cannot beat the best plan are dropped, which must not lose the better plans."""
    for seed in range(4):
        line = middling_line(seed, tasks=10)
        settings = Walking(stations=3, cycle_time=10, assignment="model" if seed % 2 else "fixed", worker_cost=60)
        best = solve(line, replace(settings, method="mip", time_limit=120))
        assert best.status == "optimal"
        case = Case(line, settings)
        run = beam_plan(case, 1)
        proved = []
        run.prove = proved.append
        Stagewise(case).bound(run)
        assert run.score < math.inf
        assert max(proved) <= best.objective <= run.score


def test_a_tool_at_both_ends_of_a_chain_is_bought_twice():
    line = simple_line([5, 5, 5], [(1, 2), (2, 3)], cycle_time=5)
    line = replace(line, equipment=[Equipment("press", ["1", "3"], [70])])
    case = Case(line, Walking(stations=3, worker_cost=100))
    assert (case.bound, bound_of(case)) == (370, 440)


def test_of_many_kinds_of_equipment_the_rest_count_as_free():
    tools = [Equipment(f"tool {number}", [str(number)], [number]) for number in range(1, 10)]
    line = replace(simple_line([1] * 9, cycle_time=9), equipment=tools)
    assert bound_of(Case(line, Walking(stations=1, worker_cost=0))) == sum(range(4, 10))


@pytest.mark.parametrize("seed", range(8))
def test_the_beam_builds_only_valid_plans(seed, monkeypatch):
    line = middling_line(seed)
    zones = itertools.cycle(["top", "", "", "", "", "", "floor", "", "", ""] if seed % 2 else [""])
    line = replace(line, tasks=[replace(task, zone=zone) for task, zone in zip(line.tasks, zones)])
    built = []
    equipped = beam.equipped
    monkeypatch.setattr(beam, "equipped", lambda *plan: built.append(equipped(*plan)) or built[-1])
    for assignment in ("fixed", "model"):
        try:
            beam_plan(Case(line, Walking(stations=6, assignment=assignment)), 20)
        except Impossible:
            continue
    assert built
    assert None not in built


@pytest.mark.parametrize("speeds", [(1, 2, 3), (1, 1.6, 2.1), (1, 1.2, 3), (1, 2.5, 2.4)])
def test_the_least_sum_of_crews_is_a_bound(speeds):
    speeds = {size: Fraction(str(speed)) for size, speed in enumerate(speeds, 1)}
    for tenths in range(1, int(40 * max(speeds.values())) + 1):
        cycles = Fraction(tenths, 10)
        lines = itertools.combinations_with_replacement(speeds, 4)
        least = min(sum(crews) for crews in lines if sum(speeds[crew] for crew in crews) >= cycles)
        assert least - 1 <= least_crew_sum(cycles, 4, speeds) <= least


def test_a_rare_heavy_model_costs_whole_extra_workers():
    """The mean over the rotations of a picture gives 9 here."""
    assert staffings([8, 10], [4, 2], 4)[0].workers == 10
