"""Guards the People page: typing in the matrix, what it says of absences and trainings, and its dead ends."""

from dataclasses import replace

import pytest
from oracle.lines import simple_line
from oracle.pages import answered, opened, stored
from oracle.results import awkward_team

from dashboard.problems.people import charts, sentences, skills
from dashboard.workspace.document import Document
from mmal_core import InputError, People, Worker, solve

TEAM = [Worker("P", cannot=["3"]), Worker("Q", cannot=["2", "3"]), Worker("R", 0.5)]
LINE = simple_line([4, 8, 2], [(1, 2), (2, 3)], workers=TEAM, time_unit="s", cycle_time=5)


def solved(absent="", **settings):
    team = [replace(worker, absent=worker.name == absent) for worker in TEAM]
    return solve(replace(LINE, workers=team), People(time_limit=120, **settings))


@pytest.mark.parametrize(
    ("typed", "shown"),
    [("x", "✓"), ("85 %", "85%"), ("1", "1 s"), ("4,5", "4.5 s"), ("0.5 min", "30 s"), ("", ""), ("0", "")],
)
def test_typing_changes_one_cell_and_what_is_shown_can_be_pasted_back(typed, shown):
    changed = skills.with_cell(LINE, TEAM[2], "2", typed)
    assert [text for text, _ in skills.cells_of(LINE, changed)] == ["50%", shown, "50%"]
    assert skills.with_cell(LINE, changed, "2", shown) == changed


@pytest.mark.parametrize("typed", ["soon", "-3", "x%"])
def test_a_cell_that_is_not_understood_is_named(typed):
    with pytest.raises(InputError, match="for R at task 2"):
        skills.with_cell(LINE, TEAM[2], "2", typed)


def test_what_each_absence_costs():
    now = solved()
    losses = {name: sentences.loss_of(now, solved(name)) for name in "PQR"}
    assert [loss.share for loss in losses.values()] == pytest.approx([1 - 8 / 20, 1 - 8 / 12, 1])
    assert sentences.about_absences(losses) == (
        "Without R there is no plan. Of the others, the absence of P costs most: 60% of the output."
    )
    assert sentences.sole_skills(LINE, now) == {"3": "R"}
    assert "needs 8 s for task 2" in sentences.beyond_reach(now)


def test_a_loss_that_is_not_proved_is_marked():
    losses = {"P": sentences.loss_of(solved(), replace(solved("P"), status="feasible"))}
    assert "about 60%" in sentences.about_absences(losses)
    assert "not proved" in charts.absences(losses, {"P": ""}).datasets["data"][0]["status"]


def test_advice_on_training():
    now, trained = solved("P"), solved("P", trainings=1)
    advice = sentences.about_training(now, trained, now)
    assert advice == "Train Q on task 2: the cycle falls to 12 s, for 66.7% more output."
    assert skills.trained(TEAM, trained.tables["trainings"])[1].cannot == ("3",)
    assert sentences.about_training(solved(), solved(trainings=1), solved()) == "No single training shortens the cycle."


def test_ticking_the_only_one_able_names_the_task_and_offers_training():
    app = opened("people", line=stored(Document.of(LINE)))
    assert "3 people reach" in app.subheader[0].value
    next(group for group in app.get("button_group") if group.label == "Absent today").set_value(["R"])
    for _ in range(600):
        if answered(app).error:
            break
    assert "Nobody present can do task 3; R could" in app.error[0].value
    assert any("One training" in text.value for text in app.markdown)


def test_a_line_without_a_team_can_start_one():
    app = opened("people", line="p9")
    next(button for button in app.button if button.label.startswith("Start with")).click()
    assert answered(app).session_state["visit"].document.line.workers[0] == Worker("Operator 1")


@pytest.mark.parametrize("view", ["by-person", "absences", "training", "skills", "diagram", "plan"])
def test_every_view_with_awkward_names(view):
    app = opened("people", line=stored(Document.of(awkward_team())), view=view)
    assert app.subheader and not app.error
