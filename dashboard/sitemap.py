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


FIRST_PAGE = "phev-workers"
PAGES = {
    "line": Page("Line", "What is being built? Models, tasks, their order and their equipment."),
    "phev-workers": Page(
        "PHEV workers", "How many workers does the line need as the share of plug-in hybrids grows?", "floating"
    ),
}


def page_file(path: str) -> Path:
    return HOME / "pages" / f"{path.replace('-', '_')}.py"


def page_of(problem: str) -> str:
    return next(path for path, page in PAGES.items() if page.problem == problem)
