"""A line and its settings name each mistake in one sentence, and the mix is worked out exactly."""

import json
from fractions import Fraction

import pytest
from oracle.lines import simple_line

from mmal_core import Floating, InputError, Line, Model, Task, read, solve
from mmal_core.files.examples import example_files
from mmal_core.files.json_file import from_json, to_json
from mmal_core.files.tables import from_tables, to_tables
from mmal_core.mix import part_set, shares

GOOD = {"format": 1, "models": [{"name": "A"}], "tasks": [{"id": id, "times": {"A": 1}} for id in "123"]}


def arcs(*pairs):
    return {"precedence": [{"before": before, "after": after} for before, after in pairs]}


@pytest.mark.parametrize(
    ("change", "sentence"),
    [
        (arcs("12", "23", "31"), "The arcs form a loop: 1 → 2 → 3 → 1."),
        (arcs("11"), "The arcs form a loop: 1 → 1."),
        (arcs("19"), "The arc 1 → 9 names the unknown task 9."),
        ({"tasks": [{"id": "1", "times": {"A": -2}}]}, "The time of task 1 is -2, but cannot be negative."),
        ({"tasks": [{"id": "1", "times": {"B": 2}}]}, "Task 1 names the unknown model B."),
        ({"tasks": [{"id": "1"}]}, "Entry 1 of “tasks” has no “times”."),
        ({"tasks": GOOD["tasks"][:1] * 2}, "The task id 1 is used twice."),
        ({"models": [{"name": "A", "demand": 0}]}, "No model has any demand: give at least one a demand above 0."),
        ({"format": 3}, "The file has format 3, newer than this mmal reads (2): upgrade mmal."),
        ({"precedences": []}, "The line has the key “precedences”; did you mean “precedence”?"),
        ({"cycle_time": float("nan")}, "The cycle time must be a number, not “nan”."),
        (
            {"restrictions": [{"kind": "apart", "tasks": ["1"]}]},
            "A restriction of kind “apart” needs at least two tasks.",
        ),
    ],
)
def test_bad_input_gets_one_sentence(change, sentence):
    with pytest.raises(InputError) as error:
        from_json(json.dumps(GOOD | change))
    assert str(error.value) == sentence


def test_broken_json_names_the_place():
    with pytest.raises(InputError, match="broken at line 2, column 3"):
        from_json('{"format": 1,\n  oops}')


@pytest.mark.parametrize("name", example_files())
def test_examples_survive_json_and_the_editors_tables(name):
    line = read(name)
    assert from_json(to_json(line)) == line == from_tables(to_tables(line))


def mix_of(*demand):
    models = [Model(name, amount) for name, amount in zip("ABC", demand)]
    return shares(Line(models, [Task("1", {"A": 1})]))


def test_the_minimum_part_set():
    assert part_set(mix_of(200, 100, 0), None, sequenced=True) == ({"A": 2, "B": 1}, "")
    assert part_set(mix_of(13, 10, 7), None, sequenced=True) == ({"A": 13, "B": 10, "C": 7}, "")
    units, note = part_set(mix_of(487, 233, 91), 10, sequenced=True)
    assert units == {"A": 6, "B": 3, "C": 1} and "10 units" in note
    assert part_set(mix_of(487, 233, 91), None, sequenced=False) == ({"A": 487, "B": 233, "C": 91}, "")
    assert part_set(mix_of(1000, 1), None, sequenced=True)[0] == {"A": 19, "B": 1}


def test_the_phev_share_rescales_the_others_in_proportion():
    expected = {"F49": Fraction(7, 18), "F45": Fraction(14, 45), "F49 PHEV": Fraction(3, 10)}
    assert shares(read("bmw-p41"), phev_share=0.3) == expected
    with pytest.raises(InputError, match="marked as PHEV"):
        shares(read("conveyor-7"), phev_share=0.3)


def test_times_are_exact_decimals():
    assert solve(simple_line([0.1, 0.2]), Floating(cycle_time=0.3)).objective == 1


@pytest.mark.parametrize(
    ("values", "sentence"),
    [
        ({"cycle_time": 0}, "The cycle time must be above 0."),
        ({"phev_share": 30}, "The PHEV share must be between 0 and 1, not 30."),
        ({"mix": "A:1"}, "The mix must be names with numbers, as in “A=2,B=1”."),
        ({"mps_size": 501}, "The MPS size must be a whole number from 1 to 500, not 501."),
        ({"solver": "gurobi"}, "The solver must be one of cpsat, highs, cbc, not “gurobi”."),
    ],
)
def test_bad_settings(values, sentence):
    with pytest.raises(InputError) as error:
        Floating(**values)
    assert str(error.value) == sentence


def test_a_mix_may_have_spaces_and_commas_in_its_names():
    assert Floating(mix="F49 PHEV=1, big, red=2").mix == {"F49 PHEV": 1, "big, red": 2}
