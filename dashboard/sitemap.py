"""The pages, and where their files are: in a checkout, or bundled into an installed package."""

from dataclasses import dataclass
from pathlib import Path

from dashboard.registry import PRESENTERS

_PACKAGE = Path(__file__).parent
HOME = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent


@dataclass(frozen=True)
class Page:
    title: str
    question: str
    problem: str = ""


_PROBLEM_PAGES = {
    presenter.page: Page(presenter.title, presenter.question, problem) for problem, presenter in PRESENTERS.items()
}
FIRST_PAGE = next(iter(_PROBLEM_PAGES))
PAGES = {
    "line": Page("Line", "What is being built? Models, tasks, their order and their equipment."),
    **_PROBLEM_PAGES,
    "sweep": Page("Sweep", "Where does the answer change as one or two settings vary?"),
    "compare": Page("Compare", "Which saved scenario is better? Export the report."),
    "learn": Page("Learn", "Heuristics step by step, a lesson for each problem, and a glossary."),
}


def page_file(path: str) -> Path:
    return HOME / "pages" / f"{path.replace('-', '_')}.py"


def page_of(problem: str) -> str:
    return PRESENTERS[problem].page
