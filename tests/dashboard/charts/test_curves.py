"""A line between two points claims no more than is known."""

from dashboard.charts.curves import curves
from dashboard.problems.balance.staircase import staircase
from mmal_core import Balance, Result, read

LINE = read("p9")


def drawn(*points):
    rows = [
        {"series": "A", "x": x, "y": y, "at_least": bound, "status": status}
        for x, (y, bound, status) in enumerate(points)
    ]
    return curves(rows, "Workers", "Share", "Workers", stepwise=True).datasets


def ranges(data):
    ends = data["ranges"]
    return [(left["x"], right["x"], left["at_least"], left["y"]) for left, right in zip(ends[::2], ends[1::2])]


def test_only_a_level_and_proved_stretch_is_solid():
    data = drawn((5, 5, "optimal"), (5, 5, "optimal"), (6, 6, "optimal"), (6, 4, "feasible"))
    assert [link["sure"] for link in data["links"]] == [True, False, False]
    assert ranges(data) == [(1, 2, 5, 6), (2, 3, 4, 6)]


def test_no_line_crosses_a_point_without_a_plan():
    data = drawn((5, 5, "optimal"), (None, None, "unknown"), (5, 5, "optimal"), (None, None, "infeasible"))
    assert data["links"] == [] and [row["x"] for row in data["none"]] == [3]


def stairs(**cycles):
    shortest = {
        int(name[1:]): Result(LINE, Balance(), "optimal" if found == bound else "feasible", found, bound)
        for name, (found, bound) in cycles.items()
    }
    return staircase(
        shortest, Result(LINE, Balance(), metrics={"cycle_time": 180, "stations": 15, "efficiency": 0.95}), "Stations"
    ).datasets


def test_a_count_that_is_not_solved_is_a_range():
    assert ranges(stairs(k14=(190, 190), k16=(168, 168))) == [(168, 190, 15, 16)]


def test_an_unproved_corner_is_a_range_and_the_rest_is_exact():
    data = stairs(k14=(190, 190), k15=(179, 177), k16=(168, 168))
    assert ranges(data) == [(177, 179, 15, 16)]
    assert [(link["x"], link["x2"], link["y"]) for link in data["links"] if link["sure"]] == [
        (168, 177, 16),
        (179, 190, 15),
    ]
