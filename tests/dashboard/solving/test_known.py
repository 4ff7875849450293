"""A page's results help each other, so that a freer variant never looks worse than a stricter one."""

from dataclasses import replace

from dashboard.solving import neighbours
from dashboard.solving.jobs import Job, settled
from dashboard.solving.known import Known
from mmal_core import Balance, Conveyor, Result, check, read, solve
from mmal_core.problems.balance.by_hand import assess


def best_of(*results):
    known = Known()
    jobs = [settled(Job("", result)) for result in results]
    for job in jobs:
        known.add(job)
    return [known.best(job) for job in jobs]


def one_task_a_station(line, settings):
    order = solve(line, settings).assignments
    return assess(line, settings, {row["task"]: station for station, row in enumerate(order, 1)})


def test_a_saving_is_never_an_accident_of_the_searches():
    line = read("conveyor-7")
    fixed, free = (solve(line, Conveyor(assignment=kind)) for kind in ("fixed", "model"))
    no_fixed, no_free = Result(line, fixed.settings), Result(line, free.settings)
    free_without_duplicates = best_of(fixed, no_free)[1]

    def costs(*results):
        best = best_of(*results)
        assert not any(map(check, best))
        return [result.objective for result in best]

    assert costs(fixed, free) == [1033.61, 856.22]
    assert costs(fixed, no_free) == [1033.61, 1033.61]
    assert costs(fixed, free_without_duplicates, free) == [1033.61, 856.22, 856.22]
    assert costs(no_fixed, free)[1] == 856.22 and (costs(no_fixed, free)[0] or 2000) >= 1033.61
    assert costs(no_fixed, free_without_duplicates) == [1033.61, 1033.61]


def test_a_run_sees_a_solve_as_it_stood_until_it_looks_again():
    line = read("p9")
    job = Job("", Result(line, Balance()))
    known = Known()
    known.add(job)
    job.result = solve(line, Balance())
    known.add(job)
    assert not known.best(job).has_plan
    known.refresh()
    assert known.best(job).status == "optimal"


def test_a_plan_by_hand_helps_too():
    line = read("p9")
    job = settled(Job("", Result(line, Balance())))
    known = Known()
    known.add(job)
    known.offer(one_task_a_station(line, Balance()))
    assert known.best(job).objective == 9


def test_a_sweep_is_pooled_along_its_settings_but_not_along_seeds():
    line = read("p9")
    good = solve(line, Balance(cycle_time=5))
    places = [{"seed": seed, "cycle_time": cycle} for seed in (0, 1) for cycle in (5, 6)]
    poor = [one_task_a_station(line, replace(good.settings, **place)) for place in places[1:]]
    objectives = [result.objective for result in neighbours.pool_neighbours([good, *poor], range(4), apart=["seed"])]
    assert objectives == [good.objective, good.objective, 9, 9] and good.objective < 9


def test_a_plan_travels_along_a_curve_in_few_steps(monkeypatch):
    line = read("p9")
    good = solve(line, Balance(cycle_time=5))
    poor = [one_task_a_station(line, Balance(cycle_time=5 + step / 100)) for step in range(1, 30)]
    pairs = []
    pooled = neighbours.pooled
    monkeypatch.setattr(neighbours, "pooled", lambda group: pairs.append(len(group)) or pooled(group))
    assert {result.objective for result in neighbours.pool_neighbours([good, *poor], [0])} == {good.objective}
    assert max(pairs) == 2 and len(pairs) < 4 * len(poor)
