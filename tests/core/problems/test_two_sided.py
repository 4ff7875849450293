"""Guards the two-sided problem: its optima in both forms, and its diagnoses."""

from dataclasses import replace

import pytest
from oracle.lines import assert_best, random_line
from oracle.two_sided import Oracle

from mmal_core import InputError, Restriction, TwoSided, read, solve


@pytest.mark.parametrize("seed", range(21))
@pytest.mark.parametrize("stations", [2, None])
def test_against_brute_force(seed, stations):
    line = replace(random_line(seed, 5, 1 + seed % 3, most_demand=1 + seed % 2), cycle_time=3 if stations else 5)
    window = line.cycle_time + (0, 2, 1, -1)[seed % 4]
    oracle, settings = Oracle(line, window), TwoSided(stations=stations, station_length=window * 3, speed=3)
    if stations:
        best = min((cost for _, cost in oracle.outcomes(stations)), default=None)
    else:
        best = next((count for count in range(1, 6) if any(not over for over, _ in oracle.outcomes(count))), None)
    for method, solver in [("auto", "cpsat"), ("mip", "cpsat" if seed % 5 else "highs")]:
        result = solve(line, replace(settings, method=method, solver=solver))
        assert_best(result, best)
        if best is not None:
            oracle.check(result)
    for method in ["search", "balance-first"][: 2 if stations else 1] if best is not None else []:
        oracle.check(result := solve(line, replace(settings, method=method, iterations=5)))
        assert result.objective == pytest.approx(best) or method != "search"


def test_a_restriction_against_the_sides():
    line = replace(read("p9"), restrictions=[Restriction("together", ["1", "2"])])
    result = solve(line, TwoSided(stations=2))
    assert result.status == "infeasible"
    assert result.message.startswith("Task 1 is done on the left and task 2 on the right, but the restriction")


def test_more_stations_than_tasks():
    with pytest.raises(InputError, match="10 stations are more than the line's 9 tasks"):
        solve(read("p9"), TwoSided(stations=10))
