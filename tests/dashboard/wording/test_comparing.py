"""Scenarios are ranked only where their objectives measure the same thing."""

from oracle.results import awkward_result

from dashboard.wording import comparing
from dashboard.wording.settings import settings_text
from mmal_core import Balance, Walking, read, solve
from mmal_core.registry import PROBLEMS


def test_only_like_objectives_are_ranked():
    assert comparing.verdicts({problem: awkward_result(problem) for problem in PROBLEMS}) == [
        "Objectives of different problems measure different things, so they are not ranked."
    ]
    pair = {name: solve(read("p16"), Balance(cycle_time=cycle)) for name, cycle in (("Fast", 5), ("Slow", 12))}
    assert "lowest in “Slow”" in comparing.verdicts(pair)[0]
    assert comparing.differing_settings(pair)[1:] == [["Cycle time", "5", "12"]]
    assert all(fast != slow for _, fast, slow in comparing.moved_tasks(pair))


def test_a_setting_is_listed_with_its_unit_and_only_for_the_methods_that_read_it():
    listed = settings_text(Walking(phev_share=0.25, time_limit=3))
    assert (listed["PHEV share"], listed["Time limit"]) == ("25%", "3 s")
    assert "Rule" not in listed and "Rule" in settings_text(Walking(method="fix-optimize"))
