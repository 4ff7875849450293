"""Exercises for a class as a PDF: a page for each, and then a page with the worked solution of each."""

from dashboard.charts.diagram_picture import precedence_chart
from dashboard.charts.precedence import diagram_of
from dashboard.problems.balance.teaching.exercises import Exercise, exercise
from dashboard.report.blocks import Picture, Section, Table
from dashboard.report.pdf import to_pdf

MOST_EXERCISES = 100


def handout(first_seed: int, amount: int) -> bytes:
    exercises = [exercise(seed) for seed in range(first_seed, first_seed + amount)]
    return to_pdf("Exercises in line balancing", [*map(_sheet, exercises), *map(_solution, exercises)])


def _sheet(problem: Exercise) -> Section:
    tasks = [[task, time, ", ".join(problem.predecessors(task)) or "–"] for task, time in problem.times.items()]
    return Section(
        f"Exercise {problem.seed}",
        f"{problem.seed}",
        [
            f"A unit must leave the line every {problem.cycle} s.",
            Picture(precedence_chart(diagram_of(problem.line))),
            Table("Tasks", [["Task", "Time (s)", "Directly after"], *tasks]),
            "1. How many stations does the line need at least?",
            "2. Balance it by ranked positional weight; ties go to the longer task. How efficient is that plan?",
            "3. Find a plan with the fewest stations.",
            f"To try it on screen, open Learn, then Practice, and enter the number {problem.seed}.",
        ],
    )


def _solution(problem: Exercise) -> Section:
    steps = problem.steps()
    rows = [
        [
            step["station"],
            ", ".join(f"{ready['task']} ({ready['value']}){'' if ready['fits'] else ' ×'}" for ready in step["ready"]),
            step["choice"],
            step["time"],
            step["time_left"],
        ]
        for step in steps
    ]
    header = ["Station", "Ready tasks (weight; × does not fit)", "Choice", "Time (s)", "Left (s)"]
    used = steps[-1]["station"]
    return Section(
        f"Solution {problem.seed}",
        f"{problem.seed}",
        [
            f"1. {problem.why_optimal()}",
            "2. A task's positional weight is its time plus that of all tasks after it. Each step takes the heaviest "
            f"ready task that fits. That gives {used} stations, {_efficiency(problem, used)}.",
            Table("Ranked positional weight, step by step", [header, *rows]),
            f"3. {problem.answer_text()}. These {problem.fewest} stations are {_efficiency(problem, problem.fewest)}. "
            "Other plans with as many are just as good.",
        ],
    )


def _efficiency(problem: Exercise, stations: int) -> str:
    share = problem.work / (stations * problem.cycle)
    return f"{problem.work} ÷ ({stations} × {problem.cycle}) = {100 * share:.1f}% efficient"
