"""The Day page takes plans from other pages, changes the line on request, and says what its figures say."""

import pytest
from oracle.pages import answered, opened

from dashboard.problems.sequence.presenter import SEQUENCE, launch_list
from dashboard.problems.sequence.running import film
from dashboard.server import deployment
from dashboard.solving.clock import duration
from dashboard.workspace.storage import SCENARIO, Workspace
from mmal_core import Balance, Sequence, TwoSided, read, solve
from mmal_core.files.result_file import result_to_dict
from mmal_core.simulation import Conditions

CARS = read("cars-day")


def saved(name, result):
    return Workspace(deployment.data_dir(), deployment.PERSONAL).put(SCENARIO, name, result_to_dict(result))


@pytest.fixture(scope="module")
def day():
    return solve(CARS, Sequence(method="goal-chasing"))


def test_the_sentence_and_the_launch_list_give_the_results_figures(day):
    before = day.metrics["overload_before"]
    assert (
        f"{day.metrics['violations_before']} violations and {round(before / 60)} minutes in today's"
        in SEQUENCE.headline(day)
    )
    header, *rows = launch_list(day)
    assert sorted(row[header.index("Order")] for row in rows) == sorted(order.id for order in CARS.orders)
    assert sum(row[header.index("Help (s)")] for row in rows) == day.metrics["overload"]


@pytest.mark.parametrize(
    ("time", "text"), [(45, "45 seconds"), (150, "2.5 minutes"), (840, "14 minutes"), (72000, "20 hours")]
)
def test_a_duration_is_said_in_a_fitting_unit(time, text):
    assert duration(time, CARS) == text


@pytest.mark.parametrize("flow", ["paced", "unpaced"])
def test_in_the_running_line_each_operator_has_one_unit_at_a_time(day, flow):
    reel = film(day, Conditions(flow=flow, buffer=1))
    assert reel["models"][:20] == day.sequence[:20] and bool(reel["stops"]) == (flow == "paced")
    for station in reel["stations"]:
        assert all(gone <= begun + 0.002 for gone, begun in zip(station["gone"], station["begun"][1:]))


def test_a_suggested_rule_is_added_to_the_line():
    app = opened("day", line="cars-day", view="rules", method="batches")
    next(button for button in app.button if button.label == "Add").click()
    assert len(answered(app).session_state["visit"].document.line.spacing) == len(CARS.spacing) + 1


def test_uploaded_orders_are_shown_and_then_used():
    app = opened("day", line="cars-day", view="load-orders", method="batches")
    app.file_uploader[0].set_value(("orders.csv", b"Order,Model\n1,Van\n", "text/csv"))
    assert "row 2" in answered(app).error[0].value
    app.file_uploader[0].set_value(("orders.csv", b"Order,Model\n1,Estate\n2,Plug-in\n", "text/csv"))
    next(button for button in answered(app).button if button.label == "Use these 2 orders").click()
    assert [order.model for order in answered(app).session_state["visit"].document.line.orders] == ["Estate", "Plug-in"]


def test_saved_plans_run_on_the_day_page_and_side_by_side():
    entry = saved("Six", solve(CARS, Balance(stations=6, iterations=1)))
    saved("Sides", solve(read("p9"), TwoSided(iterations=1)))
    app = opened("day", line="cars-day", plan=entry.id, method="batches")
    assert any(caption.value.startswith("6 workers") for caption in app.caption)
    app = opened("compare", view="on-a-day")
    assert app.dataframe[0].value.iloc[-1].tolist()[:2] == ["Six", "6"]
    assert any("wait for each other" in caption.value for caption in app.caption)


def test_a_saved_day_opens_as_it_was_saved():
    plan = solve(CARS, Balance(stations=7, iterations=1))
    result = solve(CARS, Sequence(plan=plan, method="batches", window=1.3, frozen=4))
    saved("My day", result)
    app = opened("compare")
    next(button for button in app.button if button.label == "Open").click()
    assert answered(app).subheader[0].value.startswith(SEQUENCE.headline(result))


@pytest.mark.parametrize("page", ["balance", "conveyor"])
def test_a_plan_is_tried_on_a_day(page):
    app = opened(page, line="conveyor-7", **{"time-limit": "20"})
    next(button for button in app.button if button.label == "Try it on a day").click()
    assert answered(app).title[0].value == "Day" and not app.error
    assert next(menu for menu in app.selectbox if menu.label == "Plan").value == "tried"


def test_a_link_to_the_stress_test_still_shows_it():
    app = opened("balance", line="bmw-p41", view="stress-test", spread="20", **{"stress-seed": "3", "time-limit": "3"})
    assert any("most at risk" in text.value for text in app.markdown)
