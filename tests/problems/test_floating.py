import pytest
from oracle import floating
from oracle.lines import Facts, assert_best, random_line

from mmal_core import Arc, Floating, InputError, Line, Model, Task, read, solve

RUNS = [(seed, "auto", "cpsat") for seed in range(24)] + [(seed, "mip", "cpsat") for seed in range(12)]
RUNS += [(seed, method, solver) for solver in ("highs", "cbc") for seed in (1, 3, 4) for method in ("auto", "mip")]


@pytest.mark.parametrize(("seed", "method", "solver"), RUNS)
def test_both_approaches_match_brute_force(seed, method, solver):
    line = random_line(seed, 5, 2 + seed % 2)
    oracle = floating.Floating(Facts(line))
    counts = list(oracle.all_counts())
    joint = solve(line, Floating(method=method, solver=solver))
    stepwise = solve(line, Floating(method=method, solver=solver, approach="hierarchical"))
    assert_best(joint, min(counts)[0] if counts else None)
    if not counts:
        assert stepwise.status == "infeasible"
        return
    assert oracle.judge(joint)[1] == min(counts) == (joint.objective, joint.metrics["workplaces"])
    at, (workers, workplaces) = oracle.judge(stepwise)
    assert workplaces == min(count[1] for count in counts)
    assert_best(stepwise, min(oracle.count(at, sequence)[0] for sequence in oracle.facts.sequences()))
    assert workers == stepwise.objective


def test_the_papers_smallest_example():
    result = solve(read("p9"), Floating())
    kinds = [result.metrics[f"{kind}_workers"] for kind in ("normal", "jolly", "phev")]
    assert (result.status, kinds) == ("optimal", [3, 0, 1])
    assert {row["task"] for row in result.assignments if row["workplace"] == "PHEV"} == {"3", "8"}


@pytest.mark.parametrize("share", [0, 1])
def test_a_line_of_one_kind(share):
    result = solve(read("p9"), Floating(phev_share=share))
    assert result.status == "optimal"
    assert result.metrics["phev_workers" if share else "normal_workers"] == result.objective


def test_a_task_longer_than_the_cycle_is_named():
    result = solve(read("bmw-p41"), Floating(cycle_time=30))
    assert (result.status, result.message) == ("infeasible", "Task 8 takes 32.4 s; the cycle is 30 s.")


def test_opposed_arcs_are_refused_in_words():
    tasks = [Task(id, {"A": 1, "B": 1}) for id in "xy"]
    line = Line([Model("A"), Model("B")], tasks, [Arc("x", "y", ["A"]), Arc("y", "x", ["B"])])
    with pytest.raises(InputError, match=r"loop \(x → y → x\)"):
        solve(line, Floating(cycle_time=5))
