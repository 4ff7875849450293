"""Visitors of a shared server find their work again: in a second tab, in another browser, and from a large backup."""

import json

from dashboard.workspace.archive import export_workspace
from dashboard.workspace.document import Document
from dashboard.workspace.storage import LINE, Workspace
from mmal_core import read


def test_tabs_opened_together_share_a_workspace_that_a_code_opens_elsewhere(new_user, server):
    user, elsewhere = new_user(server), new_user(server)
    tabs = [user.page, user.context.new_page()]
    for tab in tabs:
        tab.evaluate("address => { setTimeout(() => location.assign(address)) }", f"{server.url}/line?line=p9")
    codes = []
    for user.page in tabs:
        user.page.bring_to_front()
        user.page.wait_for_url("**/line*")
        user.wait()
        user.page.get_by_text("Workspace", exact=True).click()
        user.wait()  # until the panel has unfolded
        user.click("Show recovery code")
        codes.append(user.page.get_by_test_id("stSidebar").locator("code").inner_text())
    assert codes[0] == codes[1]
    ours = [cookie for cookie in user.context.cookies() if cookie["name"].startswith("mmal")]
    assert [(cookie["name"], cookie["httpOnly"]) for cookie in ours] == [("mmal_workspace", True)]
    user.draw_arc("1", "9")
    elsewhere.open("line")
    elsewhere.page.get_by_text("Workspace", exact=True).click()
    elsewhere.page.get_by_label("Enter a recovery code").fill(codes[0].lower())
    elsewhere.click("Open its workspace")
    elsewhere.sees("The workspace is open")
    elsewhere.open("line")
    assert elsewhere.page.url == user.page.url and "line=p9" not in user.page.url


def test_a_backup_larger_than_any_line_file_is_restored(user, tmp_path):
    Document.of(read("p9")).save(workspace := Workspace(tmp_path, "key"))
    content = export_workspace(workspace)
    assert len(json.loads(content)["lines"]) == len(workspace.entries(LINE)) == 1
    (backup := tmp_path / "backup.json").write_bytes(content + b" " * 25 * 2**20)
    user.open("line")
    user.page.get_by_text("Workspace", exact=True).click()
    user.page.get_by_test_id("stSidebar").locator("input[type=file]").set_input_files(backup)
    user.sees("Added 1 line")
