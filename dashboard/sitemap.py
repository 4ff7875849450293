"""The pages, and where their files are: in a checkout, or bundled into an installed package."""

from dataclasses import dataclass
from pathlib import Path

_PACKAGE = Path(__file__).parent
HOME = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent


@dataclass(frozen=True)
class Page:
    title: str
    question: str
    problem: str = ""


FIRST_PAGE = "balance"
PAGES = {
    "line": Page("Line", "What is being built? Models, tasks, their order and their equipment."),
    "balance": Page("Balance", "How few stations, or how short a cycle?", "balance"),
    "phev-workers": Page("PHEV workers", "How many workers as the share of plug-in hybrids grows?", "floating"),
    "task-assignment": Page(
        "Task assignment", "What do model-dependent assignment and walking workers save?", "walking"
    ),
    "conveyor": Page("Conveyor", "How long is the line, and is duplicating a task worth it?", "conveyor"),
    "two-sided": Page("Two-sided", "Who works left and right, and how much help do they need?", "two-sided"),
    "smoothing": Page("Smoothing", "How even can the load be, across stations, models and takts?", "smoothing"),
    "sweep": Page("Sweep", "Where does the answer change as one or two settings vary?"),
    "compare": Page("Compare", "Which saved scenario is better? Export the report."),
    "learn": Page("Learn", "Heuristics step by step, a lesson for each problem, and a glossary."),
}


def page_file(path: str) -> Path:
    return HOME / "pages" / f"{path.replace('-', '_')}.py"


def page_of(problem: str) -> str:
    return next(path for path, page in PAGES.items() if page.problem == problem)


def problem_title(problem: str) -> str:
    return next((page.title for page in PAGES.values() if page.problem == problem), problem)
