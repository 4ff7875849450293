"""Guards that the rows which a result publishes are a valid plan with the figures that it states.

The lines have 10 to 40 tasks, restrictions, and arcs for single models. The scorers use the published rows alone.
"""

import math
from dataclasses import replace
from threading import Event, Timer

import pytest
from oracle.lines import middling_line
from oracle.scoring import judge

from mmal_core import Balance, Conveyor, Floating, Smoothing, TwoSided, Walking, check, solve
from mmal_core.settings import options_of

VARIANTS = [
    *(Balance(load=load, stations=stations) for load in ("average", "peak") for stations in (None, 5)),
    *(Floating(approach=approach) for approach in ("joint", "hierarchical")),
    *(
        Walking(stations=5, assignment=assignment, workers=workers)
        for assignment in ("fixed", "model")
        for workers in ("walking", "stationary")
    ),
    *(
        Conveyor(assignment=assignment, motion=motion, station_cost=30)
        for assignment in ("fixed", "model", "unit")
        for motion in ("continuous", "intermittent")
    ),
    *(TwoSided(stations=stations, station_length=length) for stations in (None, 3) for length in (None, 30)),
    Smoothing(stations=5, particles=30),
]
QUESTIONS = [
    replace(variant, method=method)
    for variant in VARIANTS
    for method in options_of(type(variant))["method"].choices
    if method != "balance-first" or variant.stations
]
USES_A_MODEL = ("mip", "scenarios", "fix-optimize", "fixed-plan")


@pytest.mark.parametrize("seed", range(len(QUESTIONS)), ids=lambda seed: f"{QUESTIONS[seed].problem}-{seed}")
def test_every_variant_and_method(seed):
    settings = QUESTIONS[seed]
    line = middling_line(seed, 10 + seed % 3 if settings.method in USES_A_MODEL else None)
    result = first_plans(line, replace(settings, iterations=2, seed=seed))
    judge(result)
    assert check(result) == []
    assert result.bound <= result.objective


def first_plans(line, settings):
    """The result after a few improvements, however long those take. A model might go on to a proof for long."""
    stop = Event()

    def stop_soon(result):
        if result.has_plan:
            Timer(0.3, stop.set).start()

    return solve(line, replace(settings, time_limit=120), on_update=stop_soon, stop=stop)


@pytest.mark.parametrize("seed", range(8))
def test_units_of_one_model_with_stations_of_their_own(seed):
    """At the shortest interval that a mean unit allows, only such plans keep up."""
    line = middling_line(4 * seed, 10 + 2 * seed)
    units = sum(model.demand for model in line.models)
    mean = sum(task.times.get(model.name, 0) * model.demand for task in line.tasks for model in line.models) / units
    line = replace(line, cycle_time=math.ceil(10.3 * mean / 6) / 10)
    judge(first_plans(line, Conveyor(assignment="unit", iterations=5)))
