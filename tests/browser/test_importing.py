"""A file is corrected on its grid, the corrections are remembered, and a newer file updates the line."""

HEADER = "Line 3,,,\nTask,Name,Manual time (s),Machine time (s)\n"
FIRST = HEADER + "1,Load part,12,40\n2,Turn shaft,8,55\n3,Gauge shaft,21,5\n4,Trial run,90,90\n"
NEWER = "Revised,,,\n" + HEADER + "1,Load part,14,40\n2,Turn shaft,8,55\n5,Deburr shaft,9,0\n"


def choose(user, file, content):
    file.write_text(content)
    user.page.get_by_test_id("stMain").locator("input[type=file]").set_input_files(file)


def cell(user, row, column):
    return user.page.locator(f"td[data-row='{row}'][data-column='{column}']")


def test_answer_select_and_update(user, tmp_path):
    user.open("line")
    user.click("Open a file")
    choose(user, tmp_path / "cell.csv", FIRST)
    user.sees("could each hold the task times")
    user.click("Only D (Machine time (s)) is the time")
    user.sees("4 tasks, 1 model, 0 arcs; total time 190 s")
    user.page.get_by_label("Role of column C").select_option("time")
    user.sees("2 models")
    user.page.get_by_label("Role of column D").select_option("ignore")
    user.sees("total time 131 s")
    user.wait()  # a grid that is drawn anew forgets the first corner
    cell(user, 1, 0).click()
    cell(user, 4, 3).click(modifiers=["Shift"])
    user.sees("3 tasks, 1 model, 0 arcs; total time 41 s")
    user.click("Use this line")
    user.draw_arc("1", "2")
    user.sees("1 arc")

    user.click("Update from file")
    choose(user, tmp_path / "cell-b.csv", NEWER)
    user.sees("Your corrections for this layout were applied")
    user.sees("1 changed, 1 added and 1 removed")
    user.click("Update the line")
    line = user.line()
    assert [(task["id"], *task["times"].values()) for task in line["tasks"]] == [("1", 14), ("2", 8), ("5", 9)]
    assert line["precedence"] == [{"before": "1", "after": "2"}]
