"""The README, the docs and the notebooks say what the product does."""

import json
import re
import shlex
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import mmal_core
from dashboard import notebook
from dashboard.cli import main
from mmal_core.files.examples import example_files
from mmal_core.files.importing.corrections import ROLES
from mmal_core.files.json_file import from_dict
from mmal_core.registry import PROBLEMS
from mmal_core.settings import options_of

ROOT = Path(__file__).parents[1]
DOCS = {
    path.relative_to(ROOT).as_posix(): path.read_text("utf-8") for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
}


def blocks(text, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.S | re.M)


@pytest.mark.parametrize("name", [name for name, text in sorted(DOCS.items()) if re.search("```(python|json)", text)])
def test_the_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for command in re.findall(r"^mmal (\w.*)", "".join(blocks(DOCS[name], "sh")), re.M):
        assert main(shlex.split(command)) == 0, command
    exec("".join(blocks(DOCS[name], "python")), {})
    for text in blocks(DOCS[name], "json"):
        assert from_dict(json.loads(text)).tasks


@pytest.mark.parametrize("name", sorted(DOCS))
def test_links_lead_somewhere(name):
    for path, _, anchor in (link.partition("#") for link in re.findall(r"\]\((?!http)(.*?)\)", DOCS[name])):
        target = (ROOT / name).parent / path if path else ROOT / name
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", own.lower()).replace(" ", "-") for own in headings]


def test_every_public_name_setting_and_example_is_documented():
    options = [pair for kind in PROBLEMS.values() for pair in options_of(kind).items()]
    words = {*mmal_core.__all__, *notebook.__all__, *ROLES, *example_files()}
    words |= {word for name, option in options for word in (name, *option.choices)}
    assert words - set(re.findall(r"`([\w-]+)[`(]", "".join(DOCS.values()))) == set()


@pytest.mark.parametrize("name", ["tour", "assignment"])
def test_the_notebooks_run_and_show_tables_and_charts(name, tmp_path):
    book = nbformat.read(ROOT / "notebooks" / f"{name}.ipynb", 4)
    NotebookClient(book, timeout=120, resources={"metadata": {"path": tmp_path}}).execute()
    shown = "".join(own.get("data", {}).get("text/html", "") for cell in book.cells for own in cell.get("outputs", []))
    assert all(part in shown for part in ("<table", "data:image/svg", "vega-lite"))
