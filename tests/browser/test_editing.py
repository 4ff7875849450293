"""No edit is lost, and users' text stays text."""

from oracle.lines import AWKWARD, awkward_line
from playwright.sync_api import expect

from benchmarks.driver import serving
from mmal_core import write


def times(line, model="A"):
    return [task["times"].get(model) for task in line["tasks"]]


def test_quick_edits_a_mistake_and_a_page_switch(user):
    user.open("line?line=p9")
    before = times(user.line())
    user.select_cell(0, 2)
    for text in ("1.25", "2,5", "soon", "0.75"):
        user.type_cell(text)
    user.sees("Tasks, row 3, column “Time A”")
    user.go_to("Balance")
    user.sees("The line is unfinished")
    user.go_to("Line")
    user.select_cell(2, 2)
    user.type_cell("3")
    user.wait()
    assert times(user.line()) == [1.25, 2.5, 3, 0.75, *before[4:]]
    user.click("Undo")
    user.sees("soon")


def test_pasting_into_a_blank_line(user):
    user.open("line")
    user.click("New")
    user.page.evaluate(r"navigator.clipboard.writeText('a\tFit\t3\nb\tBolt\t4,5\nc\tTest\t2')")
    user.select_cell(0, 0)
    user.wait()
    user.page.keyboard.press("Control+V")
    user.sees("3 tasks, 1 model")
    assert times(user.line()) == [3, 4.5, 2]


def test_a_station_limit_is_out_of_sight_until_added(user):
    user.open("line?line=p9")
    expect(user.page.get_by_role("tab", name="Station limits")).to_have_count(0)
    user.click("More")
    user.click("Station limits")
    user.select_cell(0, 0)
    user.page.locator("textarea.gdg-input").fill("Strain\t25")
    user.page.keyboard.press("Enter")
    user.wait()
    user.click("Tasks")
    user.select_cell(0, 4)
    user.type_cell("4")
    user.wait()
    line = user.line()
    assert line["format"] == 2 and line["station_limits"] == [{"name": "Strain", "limit": 25}]
    assert line["tasks"][0]["uses"] == {"Strain": 4}


def test_a_loop_is_refused_and_shown(user):
    user.open("line?line=p9")
    arcs = user.line()["precedence"]
    user.draw_arc(arcs[0]["after"], arcs[0]["before"])
    user.sees("it would close the loop")
    assert user.line()["precedence"] == arcs


def test_correcting_a_column_in_the_preview(user):
    user.open("line")
    user.click("Open a file")
    user.page.get_by_role("textbox").fill("Task\tVan\tBus\tAfter\n1\t5\t6\t\n2\t7\t4\t1")
    user.page.keyboard.press("Control+Enter")
    user.sees("2 tasks, 2 models, 1 arc")
    user.page.get_by_label("Role of column C").select_option("deviation")
    user.sees("2 tasks, 1 model, 1 arc; total time 12")


def test_names_stay_text(user, tmp_path):
    write(awkward_line(), tmp_path / "awkward.json")
    user.open("line")
    user.upload(tmp_path / "awkward.json")
    user.click("Use this line")
    user.page.mouse.move(*user.place_of(AWKWARD[0]))
    expect(user.page.locator(".tip")).to_contain_text(AWKWARD[0])
    user.go_to("Smoothing")
    for name in ("=1+1", "**x**", "a.b[0]"):
        expect(user.page.get_by_test_id("stVegaLiteChart").first).to_contain_text(name)
    user.click("Plan")
    expect(user.page.get_by_text("Sequence:").locator("..")).to_contain_text("**x**")
    user.open("balance?view=by-hand")
    user.sees(AWKWARD[-1])
    assert user.page.evaluate("window.ran") is None


def test_visitors_do_not_share_and_two_tabs_do_not_overwrite(new_user, server):
    owner, other = new_user(server), new_user(server)
    owner.open("line?line=p9")
    owner.draw_arc("1", "9")
    link, first_tab = owner.page.url.removeprefix(f"{server.url}/"), owner.page
    assert all(cookie["value"] not in link for cookie in owner.context.cookies())
    other.open(link)
    other.sees("not in your workspace")
    owner.page = owner.context.new_page()
    owner.open(link)
    owner.draw_arc("2", "9")
    owner.page = first_tab
    first_tab.bring_to_front()
    owner.draw_arc("3", "8")
    owner.sees("Both versions are kept")


def test_work_survives_a_killed_server(new_user, tmp_path):
    with serving(tmp_path) as server:
        user = new_user(server)
        user.open("line?line=p9")
        user.draw_arc("1", "9")
        line = user.line()
        user.go_to("Balance")
        user.save_scenario("Kept")
        user.page.close()
    with serving(tmp_path) as server:
        user = new_user(server)
        user.open("line")
        assert user.line() == line and {"before": "1", "after": "9"} in line["precedence"]
        user.go_to("Compare")
        expect(user.page.get_by_role("textbox", name="Name")).to_have_value("Kept")
        user.page.close()
