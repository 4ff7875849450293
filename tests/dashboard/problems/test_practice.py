"""Guards the exercises: their answers are optimal, each mistake is explained, and the handout holds them all."""

import io

import pytest
from oracle.pages import opened
from pypdf import PdfReader

from dashboard.problems.balance.teaching.attempt import Attempt
from dashboard.problems.balance.teaching.exercises import exercise
from dashboard.problems.balance.teaching.handout import handout
from dashboard.problems.balance.teaching.heuristics import TEXTBOOK_LINE
from mmal_core import Balance, read, solve
from mmal_core.problems.balance.settings import TEXTBOOK


def test_on_the_textbook_line_the_rules_differ_from_each_other_and_from_the_optimum():
    line = read(TEXTBOOK_LINE)
    counts = {solve(line, Balance(method=rule)).objective for rule in TEXTBOOK if rule != "comsoal"}
    assert len(counts) > 1 and min(counts) > solve(line, Balance()).objective


@pytest.mark.parametrize("seed", range(1, 21))
def test_the_answer_is_a_valid_plan_with_the_fewest_stations(seed):
    problem = exercise(seed)
    judged = problem.judged(problem.answer)
    assert (judged.status, judged.objective) == ("feasible", solve(problem.line, Balance()).objective)
    assert problem == exercise.__wrapped__(seed) and problem.times != exercise(seed + 1).times


def follow(attempt, steps):
    for step in steps:
        if step["station"] > len(attempt.stations):
            attempt.next_station()
        attempt.place(step["choice"])


def test_each_kind_of_mistake_is_explained_and_changes_nothing():
    problem = exercise(1)
    attempt, steps = Attempt(problem), problem.steps()
    attempt.place("J")
    assert attempt.remark.startswith("Task J is not ready")
    attempt.next_station()
    assert "task A is ready and fits" in attempt.remark and attempt.stations == [[]]
    follow(attempt, [step for step in steps if step["station"] == 1])
    attempt.place(next(step["choice"] for step in steps if step["station"] == 2))
    assert f"station 1 has only {attempt.time_left} s left" in attempt.remark and attempt.mistakes == 3


@pytest.mark.parametrize("seed", range(1, 6))
def test_a_plan_with_a_station_too_many_is_told_where_it_lost_it(seed):
    attempt = Attempt(exercise(seed))
    follow(attempt, attempt.exercise.steps("largest-candidate"))
    assert attempt.finished and not attempt.mistakes
    assert "4 suffice" in attempt.verdict() and "By the end of station" in attempt.verdict()


def test_the_handout_has_a_page_for_each_exercise_and_for_each_solution():
    pages = [page.extract_text() for page in PdfReader(io.BytesIO(handout(7, 3))).pages]
    titles = [f"{kind} {seed}" for kind in ("Exercise", "Solution") for seed in (7, 8, 9)]
    assert len(pages) == 6 and all(title in page for title, page in zip(titles, pages))
    assert f"{exercise(8).work} s" in pages[4] and "positional weight" in pages[4]


def test_the_page_opens_on_the_textbook_line_and_an_exercise_can_be_finished():
    assert "the optimum has 5" in opened("learn", line="bmw-p41").subheader[0].value
    app = opened("learn", view="practice", exercise="3")
    for step in exercise(3).steps("largest-candidate"):
        if step["station"] > len(app.session_state["visit"].memory["attempt"].stations):
            next(button for button in app.button if button.label == "Next station").click().run()
        app.button(key=f"place_{step['choice']}").click().run()
    assert not app.exception and app.subheader[0].value == "You used 5 stations; 4 suffice."
