"""A plant's keys check themselves, name the row and cause of a mistake, and imply the right demand and times."""

import json
from dataclasses import replace
from fractions import Fraction

import pytest
from oracle.plant import plant_line

from mmal_core import InputError, Model
from mmal_core.demand import demand_by_model, expected_times, take_rates
from mmal_core.files.json_file import from_json, to_dict
from mmal_core.plant import Option, StationLimit


def task(**keys):
    return {"tasks": [*to_dict(plant_line())["tasks"], {"id": "4", "times": {"A": 1}, **keys}]}


ORDER = {"id": "7", "model": "A"}
RULE = {"of": "A", "at_most": 1, "within": 3}
OPTIONS = [{"name": "Sunroof"}, {"name": "Tow bar"}]


@pytest.mark.parametrize(
    ("change", "sentence"),
    [
        ({"orders": [ORDER, ORDER]}, "Entry 2 of “orders”: The order id 7 is used twice."),
        ({"orders": [ORDER | {"model": "C"}]}, "Entry 1 of “orders”: Order 7 names the unknown model C."),
        ({"orders": [ORDER | {"options": ["Bell"]}]}, "Entry 1 of “orders”: Order 7 names the unknown option Bell."),
        ({"orders": [ORDER | {"options": "Sunroof"}]}, "The options of order 7 must be a list."),
        ({"orders": [{"id": "7"}]}, "Entry 1 of “orders” has no “model”."),
        ({"order": []}, "The line has the key “order”; did you mean “orders”?"),
        ({"workers": 12}, "“workers” must be a list."),
        (task(option="Bell"), "Task 4 names the unknown option Bell."),
        (task(work_type="fun"), "The type of work of task 4 is “fun”; use value-adding, necessary or waste."),
        (task(uses={"Strain": -1}), "The Strain of task 4 is -1, but cannot be negative."),
        (task(uses=4), 'What task 4 uses must be given by name, as in {"Strain": 4}.'),
        (task(zones="top"), "Entry 4 of “tasks” has the key “zones”; did you mean “zone”?"),
        ({"station_names": "Lift"}, "The station names must be a list."),
        ({"station_limits": [{"name": "Strain", "limit": []}]}, "The limit on Strain is missing."),
        ({"station_limits": [{"name": "S", "limit": 1}] * 2}, "The station limit name S is used twice."),
        ({"options": [{"name": "Bell", "take_rate": 30}]}, "must be between 0 and 1 (0.3 is 30%), not 30."),
        ({"options": [*OPTIONS, {"name": "Bell", "take_rate": {"C": 1}}]}, "of Bell names the unknown model C."),
        ({"spacing": [RULE | {"of": "Bell"}]}, "names Bell, which is neither an option nor a model."),
        ({"options": [*OPTIONS, {"name": "B"}]}, "names B, which is both an option and a model: rename one."),
        ({"spacing": [RULE | {"within": 0}]}, "for A must be a whole number from 1 to 20,000, not 0."),
        ({"workers": [{"name": "W", "efficiency": 0}]}, "The efficiency of W must be above 0."),
        ({"workers": [{"name": "W", "times": {"9": 1}}]}, "Entry 1 of “workers”: Worker W names the unknown task 9."),
        ({"workers": [{"name": "W", "cannot": ["9"]}]}, "Worker W names the unknown task 9."),
        ({"workers": [{"name": "W", "efficiency": {"9": 1}}]}, "Worker W names the unknown task 9."),
        ({"workers": [{"name": "W", "absent": "maybe"}]}, "“absent” of W must be true or false."),
    ],
)
def test_a_mistake_gets_one_sentence(change, sentence):
    with pytest.raises(InputError) as error:
        from_json(json.dumps(to_dict(plant_line()) | change))
    assert len(error.value.faults) == 1 and str(error.value).endswith(sentence)


def test_the_last_limit_repeats():
    assert [StationLimit("Strain", [25, 30]).at(station) for station in (1, 2, 9)] == [25, 30, 30]
    assert StationLimit("Strain", 7).at(4) == 7


def test_a_workers_own_time_goes_before_the_efficiency():
    line = plant_line()
    first, second = line.workers
    assert [first.time_for(task, "A") for task in line.tasks] == [41, Fraction(200, 9), Fraction(50, 3)]
    assert [second.time_for(task, "A") for task in line.tasks] == [25, 20, 30]
    assert second.time_for(line.tasks[2], "B") == 0


def test_orders_give_the_demand_and_the_take_rates():
    line = plant_line()
    half = Fraction(1, 2)
    assert demand_by_model(line) == {"A": 2, "B": 1}
    assert take_rates(line) == {"Sunroof": {"A": half, "B": 1}, "Tow bar": {"A": half, "B": 0}}
    assert [expected_times(task, take_rates(line)) for task in line.tasks[:2]] == [
        {"A": 30, "B": 32},
        {"A": 10, "B": 20},
    ]


def test_without_orders_or_with_a_set_mix_the_stated_figures_hold():
    line = plant_line()
    tenth = Fraction(1, 10)
    stated = {"Sunroof": {"A": 3 * tenth, "B": 1}, "Tow bar": {"A": tenth, "B": tenth}}
    assert take_rates(replace(line, orders=())) == take_rates(line, mix_is_set=True) == stated
    assert demand_by_model(replace(line, orders=())) == demand_by_model(line, mix_is_set=True) == {"A": 3, "B": 1}


def test_orders_stand_in_for_figures_that_are_not_stated():
    unstated = {"models": [Model("A", 0), Model("B", 0)], "options": [Option("Sunroof"), Option("Tow bar")]}
    line = replace(plant_line(), **unstated)
    assert demand_by_model(line, mix_is_set=True) == {"A": 2, "B": 1}
    assert take_rates(line, mix_is_set=True) == take_rates(plant_line())
