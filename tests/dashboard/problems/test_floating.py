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
