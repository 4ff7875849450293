"""The PHEV page names another worker only where one is needed."""

import pytest

from dashboard.problems.floating.sentences import next_worker


@pytest.mark.parametrize(
    ("workers", "words"),
    [
        ([5, 6, 6], "of 20%."),
        ([6.5, 5, 6], "of 30%."),
        ([5, 6.5, 6], "20% (not proved)"),
        ([5, 5], "up to a PHEV share of 20%"),
    ],
)
def test_the_next_step_passes_over_a_rise_that_does_not_last(workers, words):
    points = [
        {"x": 10 * place, "y": int(y), "status": "optimal" if y == int(y) else "feasible"}
        for place, y in enumerate(workers, 1)
    ]
    assert words in next_worker(points, 0, 5)
    assert next_worker(points, 0, 5, searching=True).startswith("Looking for")


def test_a_rise_that_is_passed_over_is_named_and_so_is_a_share_without_a_plan():
    points = [
        {"x": 10, "y": 6, "at_least": 5, "status": "feasible"},
        {"x": 20, "y": 5, "at_least": 5, "status": "optimal"},
        {"x": 30, "y": None, "at_least": None, "status": "infeasible"},
    ]
    sentence = next_worker(points, 0, 5)
    assert sentence.startswith("No plan exists at a PHEV share of 30%.") and "At 10% it is still open" in sentence


def test_a_bound_above_the_present_workers_proves_the_rise():
    points = [{"x": 10, "y": 7, "at_least": 6, "status": "feasible"}]
    assert next_worker(points, 0, 5) == "Another worker is needed at a PHEV share of 10%."
