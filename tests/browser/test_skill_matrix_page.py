"""Guards the skill matrix in a browser: importing asks about levels, and quick typing and pasting lose nothing."""

from playwright.sync_api import expect

PASTE = """(cell, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
}"""


def test_import_type_and_paste(user):
    user.open("people?line=p9")
    page = user.page
    page.get_by_label("Or paste it with its headings").fill("Name\t1\t2\t3\t4\nP\t4\t1\t1\t1\nQ\t3\t4\t4\t4")
    page.keyboard.press("Control+Enter")
    user.sees("Which levels mean")
    expect(page.get_by_role("button", name="Use this team")).to_be_disabled()
    user.click("4")
    user.sees("4 of 8 cells")
    user.click("Use this team")

    def cell(person, task):
        return page.get_by_label(f"{person}, task {task}", exact=True)

    expect(cell("Q", 1)).to_have_value("")
    cell("P", 2).click()
    page.keyboard.type("85 %\n2,5\nx\n")
    cell("P", 5).evaluate(PASTE, "x\t\n120 %\tx\n")
    stored = {("P", 2): "85%", ("P", 3): "2.5", ("P", 4): "✓", ("Q", 5): "", ("P", 6): "120%", ("Q", 6): "✓"}
    for place, text in reversed(stored.items()):
        expect(cell(*place)).to_have_value(text)
