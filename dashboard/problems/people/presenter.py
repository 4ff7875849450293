"""The words, figures and defaults of placing people."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any

from dashboard.presenter import CYCLE_TIME, SHIFT, Metric, Presenter
from dashboard.problems.people.sentences import against_takt, task_title
from mmal_core import Line, People, Result
from mmal_core.exact import count, listing

_METRICS = {
    "stations": Metric("People present"),
    "cycle_time": CYCLE_TIME,
    "efficiency": Metric("Time at work", "share"),
    "idle_time": Metric("Idle time", "time"),
    "bottleneck": Metric("Bottleneck", "station"),
    "tasks_moved": Metric("Tasks moved"),
    "trainings": Metric("Trainings"),
}
_GLOSSARY = {
    "Skill matrix": "A table of who can do which task, and how fast.",
    "Time at work": "The share of the cycle that people spend on their tasks, each at their own pace.",
    "Training": "One person learns one task that they cannot do yet, and then does it at their usual pace.",
}
_MOST_NAMED = 3  # absentees in the headline


class PeoplePresenter(Presenter):
    settings = People
    page = "people"
    title = "People"
    question = "Who works where, and what does an absence cost?"
    section = SHIFT
    example = "sewing"
    metrics = _METRICS
    glossary = _GLOSSARY
    not_swept = ("cycle_time",)
    main_figures = ("stations", "cycle_time", "efficiency", "bottleneck")

    def headline(self, result: Result) -> str:
        absent = [worker.name for worker in result.line.workers if worker.absent]
        present = int(result.metrics["stations"])
        team = "1 person reaches" if present == 1 else f"{present} people reach"
        sentence = f"{team} a cycle of {self.figure(result, 'cycle_time')}{against_takt(result)}"
        if trainings := result.metrics.get("trainings"):
            sentence += f", after {count(trainings, 'training')}"
        if not absent:
            return f"{sentence}."
        if len(absent) > _MOST_NAMED:
            return f"With {len(absent)} absent, {sentence}."
        return f"Without {listing(absent)}, {sentence}."

    def objective(self, settings: People) -> Metric:
        return CYCLE_TIME

    def sweep_values(self, line: Line) -> dict[str, str]:
        return {"trainings": "0,1,2"}

    def counted(self, varied: Collection[str]) -> tuple[str, str] | None:
        return None

    def staffing(self, result: Result, station: int) -> list[str]:
        row = result.tables["stations"][station - 1]
        sentences = [f"{row['worker']} works here, for {CYCLE_TIME.text(row['load'], result.line)} on a mean unit."]
        to_learn = [each["task"] for each in result.tables.get("trainings", []) if each["worker"] == row["worker"]]
        if to_learn:
            sentences.append(f"To be trained first: {listing(task_title(result.line, task) for task in to_learn)}.")
        return sentences

    def listing(self, result: Result) -> list[list[Any]]:
        to_learn = {row["task"] for row in result.tables.get("trainings", [])}
        tasks: dict[int, dict[str, str]] = defaultdict(dict)
        for row in result.assignments:
            tasks[row["station"]][row["task"]] = f"{row['task']} (to learn)" if row["task"] in to_learn else row["task"]
        rows = [
            [
                row["station"],
                row["worker"],
                CYCLE_TIME.text(row["load"], result.line),
                ", ".join(tasks[number].values()),
            ]
            for number, row in enumerate(result.tables["stations"], 1)
        ]
        return [["Station", "Person", "Load", "Tasks"], *rows]

    def opening_view(self, settings: People) -> str | None:
        return "training" if settings.trainings else None


PEOPLE = PeoplePresenter()
