"""Guards against false proofs on times with many decimals, on each solver.

MMAL_TEST_LINES=1000 runs the comparison with brute force at the size that docs/benchmarks.md reports.
"""

import itertools
import os
import random
from dataclasses import replace
from pathlib import Path

import pytest
from oracle.lines import random_line, with_decimals
from oracle.scoring import judge, oracle_of

from mmal_core import Balance, Conveyor, Floating, TwoSided, Walking, read, solve
from mmal_core.engine.program import Program, Row, Variable
from mmal_core.engine.rounding import Narrowed
from mmal_core.settings import SOLVERS

FAULTS = Path(__file__).parent / "faults"
QUESTIONS = [
    Floating(),
    TwoSided(stations=2),
    Balance(),
    Conveyor(stations=3, station_cost=3),
    Walking(stations=2, worker_cost=5),
    Balance(stations=3, load="peak"),
    TwoSided(),
    Conveyor(stations=3, assignment="model", motion="intermittent", station_cost=3),
]


@pytest.mark.parametrize("solver", SOLVERS)
def test_five_workers_suffice(solver):
    result = solve(read(FAULTS / "long-decimals-floating.json"), Floating(cycle_time=72, method="mip", solver=solver))
    assert result.bound <= 5 <= result.objective
    judge(replace(result, line=replace(result.line, cycle_time=72)))


@pytest.mark.parametrize(
    ("name", "utility_work", "solver"),
    [("cbc", 0, "cbc"), ("cbc", 0, "cpsat"), ("highs", 1.44, "highs"), ("highs", 1.44, "cpsat")],
)
def test_two_sided_lines_that_were_misjudged(name, utility_work, solver):
    line = replace(read(FAULTS / f"long-decimals-{name}.json"), cycle_time=1)
    result = solve(line, TwoSided(stations=2, method="mip", solver=solver, time_limit=60))
    judge(result)
    assert result.metrics["utility_work"] == pytest.approx(utility_work, abs=0.005)


@pytest.mark.parametrize("seed", range(int(os.environ.get("MMAL_TEST_LINES", 16))))
def test_no_false_claim_against_brute_force(seed, record_property):
    settings = QUESTIONS[seed % len(QUESTIONS)]
    small = random_line(
        seed,
        6 if getattr(settings, "stations", None) else 5,
        1 + seed // 8 % 2 + (settings.problem == "floating"),
        equipment=1,
    )
    line = with_decimals(small, seed, places=(9, 9, 9, 7, 5)[seed % 5])
    best = oracle_of(settings).best(line, settings)
    for solver in SOLVERS:
        result = solve(line, replace(settings, method="mip", solver=solver, time_limit=60))
        record_property(solver, result.status)
        if best is None:
            assert not result.has_plan
            continue
        judge(result)
        slack = 1e-13 * float(best)
        assert result.bound <= best + slack and best - slack <= result.objective
        assert result.status == "feasible" or result.objective <= best + slack
        assert result.status == "optimal" or (solver != "cpsat" and "too many digits" in result.message)


def solutions(program):
    for values in itertools.product(*(range(variable.low, variable.high + 1) for variable in program.variables)):
        sums = (
            sum(factor * values[index] for index, factor in zip(row.variables, row.factors)) for row in program.rows
        )
        if all(
            {"<": total <= row.limit, ">": total >= row.limit, "=": total == row.limit}[row.sense]
            for total, row in zip(sums, program.rows)
        ):
            yield values


@pytest.mark.parametrize("seed", range(40))
def test_the_rounded_program_admits_every_solution_and_the_exact_one_no_other(seed):
    rng = random.Random(seed)
    variables = [Variable("a", 0, 1), Variable("b", 0, 2), Variable("t", rng.randint(0, 4), 23, is_duration=True)]
    factors = [rng.randint(-25, 25), rng.randint(-25, 25), rng.choice([-2, -1, 0, 1, 3])]
    row = Row(
        *zip(*((index, factor) for index, factor in enumerate(factors) if factor)), "<>="[seed % 3], rng.randint(-5, 30)
    )
    program = Program(variables, [row], {0: rng.randint(1, 40), 2: rng.randint(1, 3)}, offset=7)
    true = set(solutions(program))
    exact, rounded = (Narrowed(program, 6, exact=exact) for exact in (True, False))
    assert {tuple(exact.true_value(index, values) for index in range(3)) for values in solutions(exact.program)} == true
    admitted = set(solutions(rounded.program))
    for a, b, ticks in true:
        values = a, b, ticks // rounded.grain
        objective = sum(factor * values[index] for index, factor in rounded.program.objective.items())
        assert values in admitted
        assert rounded.true_bound(objective) <= program.objective[0] * a + program.objective[2] * ticks + 7
    assert rounded.program.largest_number() <= 6
