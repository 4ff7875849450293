"""The pages, and where their files are: in a checkout, or bundled into an installed package."""

from dataclasses import dataclass
from pathlib import Path

from dashboard.presenter import EXPLORE
from dashboard.registry import PRESENTERS

_PACKAGE = Path(__file__).parent
HOME = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent


@dataclass(frozen=True)
class Page:
    title: str
    question: str
    problem: str = ""
    section: str = ""  # its menu in the navigation


_PROBLEM_PAGES = {
    presenter.page: Page(presenter.title, presenter.question, problem, presenter.section)
    for problem, presenter in PRESENTERS.items()
}
FIRST_PAGE = "overview"
PAGES = {
    "overview": Page("Overview", "How many workers does this line need, under each way of running it?"),
    "line": Page("Line", "What is being built? Models, tasks, their order and their equipment."),
    **_PROBLEM_PAGES,
    "sweep": Page("Sweep", "Where does the answer change as one or two settings vary?", section=EXPLORE),
    "compare": Page("Compare", "Which saved scenario is better? Export the report.", section=EXPLORE),
    "learn": Page("Learn", "Heuristics step by step, a lesson for each problem, and a glossary.", section=EXPLORE),
}


def sections() -> dict[str, list[str]]:
    """The pages' addresses by menu. Those under "" stand at the top by themselves."""
    paths: dict[str, list[str]] = {}
    for path, page in PAGES.items():
        paths.setdefault(page.section, []).append(path)
    return paths


def page_file(path: str) -> Path:
    return HOME / "pages" / f"{path.replace('-', '_')}.py"


def page_of(problem: str) -> str:
    return PRESENTERS[problem].page
