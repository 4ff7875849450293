"""Each problem is whole in its own folder, and shared code knows none by name."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest
from oracle.results import awkward_result

import dashboard
from dashboard.registry import PRESENTERS
from dashboard.sitemap import page_file
from dashboard.workspace.document import examples
from mmal_core.registry import PROBLEMS
from mmal_core.settings import options_of

PACKAGE = Path(dashboard.__file__).parent
NAMES = {*PROBLEMS, *(kind.__name__ for kind in PROBLEMS.values())}
# This solves one fixed problem as a probe, so it may import its settings.
ONE_PROBLEM_ONLY = ["commands/doctor.py"]


def problems_named_in(source):
    """As text or as an imported class of settings. A key of a row, as in row["sequence"], does not count."""
    nodes = list(ast.walk(ast.parse(source)))
    keys = {id(node.slice) for node in nodes if isinstance(node, ast.Subscript)}
    texts = {node.value for node in nodes if isinstance(node, ast.Constant) and id(node) not in keys}
    imported = {node.name for node in nodes if isinstance(node, ast.alias) and node.name[0].isupper()}
    from_typing = {"Sequence"}
    return (texts & set(PROBLEMS)) | (imported & NAMES - from_typing)


def test_shared_code_names_no_problem():
    shared = [file for file in PACKAGE.rglob("*.py") if file.relative_to(PACKAGE).parts[0] != "problems"]
    named = {str(file): problems_named_in(file.read_text("utf-8")) for file in shared}
    for file in ONE_PROBLEM_ONLY:
        named[str(PACKAGE / file)] &= set(PROBLEMS)
    assert len(shared) > 20
    assert {file: names for file, names in named.items() if names} == {}


@pytest.mark.parametrize(
    "source", ['result.problem == "balance"', 'TITLES = {"two-sided": 1}', "from mmal_core import Walking"]
)
def test_a_named_problem_would_be_noticed(source):
    assert problems_named_in(source)


def test_both_lists_hold_the_same_problems():
    assert {name: presenter.settings for name, presenter in PRESENTERS.items()} == PROBLEMS


@pytest.mark.parametrize("problem", PRESENTERS)
def test_a_presenter_covers_its_problem(problem):
    presenter = PRESENTERS[problem]
    options = options_of(presenter.settings)
    assert page_file(presenter.page).is_file()
    assert set(awkward_result(problem).metrics) <= set(presenter.metrics)
    assert set(presenter.methods) == set(options["method"].choices) - {"auto", "mip"}
    assert set(presenter.not_swept) <= set(options)
    assert presenter.gallery().charts
    assert presenter.lesson().example in examples()


def test_the_wording_loads_no_heavy_library():
    script = (
        "import sys, dashboard.wording.comparing, dashboard.wording.break_points, dashboard.wording.glossary;"
        "print(*{'streamlit', 'altair', 'pandas'} & set(sys.modules))"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert loaded.stdout.split() == []
