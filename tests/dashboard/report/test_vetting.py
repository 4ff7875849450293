"""A stored result that is wrong still opens, with a warning wherever it is shown and a way to solve it again."""

import json
from dataclasses import replace

import pytest
from oracle.pages import answered, opened
from streamlit.util import calc_hash

from dashboard.cli import main
from dashboard.report.files import report_files
from dashboard.report.vetting import vetted
from dashboard.server import deployment
from dashboard.wording import comparing
from dashboard.workspace.storage import SCENARIO, Workspace
from mmal_core import Balance, read, solve
from mmal_core.files.result_file import result_to_dict


@pytest.fixture(scope="module")
def true():
    return solve(read("p9"), Balance(cycle_time=5))


def crowded(result):
    rows = [row | {"station": 1} for row in result.assignments]
    return replace(result, tables=result.tables | {"assignments": rows})


def with_a_stranger(result):
    return replace(result, tables=result.tables | {"assignments": [{"task": "nobody", "station": 1}]})


def without_figures(result):
    return replace(result, objective=1, metrics={})


DAMAGE = [crowded, with_a_stranger, without_figures]


def click(app, label):
    next(button for button in app.button if button.label == label).click()
    return answered(app)


def test_a_true_result_is_left_alone(true):
    assert vetted(true) is true
    assert "Warning" not in report_files({"True": true}, ".html")[".html"].decode()


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_report_warns_and_claims_no_proof(true, damage, tmp_path, capsys):
    (tmp_path / "wrong.json").write_text(json.dumps(result_to_dict(damage(true))))
    main(["report", str(tmp_path / "wrong.json"), "--out", str(tmp_path / "report.html")])
    html = (tmp_path / "report.html").read_text("utf-8")
    assert "fails its check" in capsys.readouterr().err
    assert "fails its check" in html and "Proved optimal" not in html


def test_a_wrong_result_is_not_ranked(true):
    scenarios = {"True": true, "Too good": vetted(replace(true, objective=1, bound=1))}
    assert comparing.verdicts(scenarios) == ["“Too good” fails its check, so it is not ranked."]


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_wrong_scenario_opens_and_is_solved_again(true, damage):
    Workspace(deployment.data_dir(), deployment.PERSONAL).put(SCENARIO, "Old", result_to_dict(damage(true)))
    app = opened("compare")
    assert "fails its check" in app.warning[0].value
    assert click(app, "Open").title[0].value == "Balance"
    assert "fails its check" in app.warning[0].value
    assert not any("Proved optimal" in text.value for text in app.markdown)
    app._page_hash = calc_hash("balance")
    assert not click(app, "Solve it again").warning
    assert "% efficient." in app.subheader[0].value
