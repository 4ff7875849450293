"""A recovery code opens a workspace in another browser, and nobody's work is lost or shown to others on the way."""

import pytest

from dashboard.workspace.recovery import issue_code, redeem_code
from dashboard.workspace.storage import LINE, Workspace
from mmal_core import InputError


@pytest.fixture
def browser(tmp_path):
    def with_lines(key, *names):
        workspace = Workspace(tmp_path, key)
        for name in names:
            workspace.put(LINE, name, {})
        return workspace

    return with_lines


def names(workspace):
    return [entry.name for entry in workspace.entries(LINE)]


def test_both_browsers_then_share_one_workspace_with_the_work_of_both(browser):
    home, lab = browser("home", "Doors"), browser("lab", "Doors", "Seats")
    other_tab, seats = browser("lab"), lab.entries(LINE)[1]
    assert "has been added" in redeem_code(lab, issue_code(home, "home"))
    assert names(home) == names(lab) == ["Doors", "Doors (2)", "Seats"]
    assert other_tab.update(LINE, seats, "Seats", {"edited": True})
    assert home.load(LINE, seats.id)[1] == {"edited": True}
    assert names(browser("stranger")) == []


def test_a_code_is_read_as_people_write_it_down_and_is_not_stored(browser):
    home = browser("home", "Doors")
    code = issue_code(home, "home")
    assert code == issue_code(home, "home") and len(code) == 24
    redeem_code(browser("lab"), f" {code.lower().replace('-', ' ').replace('0', 'o').replace('1', 'l')} ")
    assert names(browser("lab")) == ["Doors"]
    assert code.replace("-", "").encode() not in home.file.read_bytes()


def test_two_people_at_one_computer_keep_their_work_apart(browser):
    first, second, lab = browser("first", "Doors"), browser("second", "Seats"), browser("lab", "Cabs")
    codes = [issue_code(lab, "lab"), issue_code(first, "first"), issue_code(second, "second")]
    for code, expected in zip([*codes[1:], codes[0]], ["Doors", "Seats", "Cabs"]):
        assert "still there" in redeem_code(lab, code)
        assert names(lab) == [expected]
    assert (names(first), names(second)) == (["Doors"], ["Seats"])


@pytest.mark.parametrize(("typed", "cause"), [("", "has 0"), ("ABCD-EFGH", "has 8"), ("ABCD" * 5, "No workspace")])
def test_a_wrong_code_changes_nothing(browser, typed, cause):
    lab = browser("lab", "Seats")
    with pytest.raises(InputError, match=cause):
        redeem_code(lab, typed)
    assert names(lab) == ["Seats"]
