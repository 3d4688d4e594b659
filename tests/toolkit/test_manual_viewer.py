"""F1 opens the manual where it speaks of what has the focus."""

import re

from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtTest import QTest

from desktop.files.bundled import MANUAL
from desktop.toolkit.manual import CONTENTS, ManualViewer, anchor_of


def heading_shown(window):
    viewer = next(each for each in window.findChildren(ManualViewer) if each.isVisible())
    top = viewer.text.cursorForPosition(QPoint(30, 12)).block().text()
    viewer.close()
    return top


def test_f1_follows_the_focus(controller):
    c = controller
    c.menu("Help", "Manual")
    assert heading_shown(c.window) == "The screen"
    c.drag(("token", "half:ALD"), ("section",))
    c.menu("Help", "Manual")
    assert heading_shown(c.window) == "Wizards"


def test_f1_works_in_a_dialog_and_a_link_is_followed_only_within_the_manual(controller, qtbot):
    controller.menu("Record", "Add a note")
    dialog = controller.dialog
    dialog.activateWindow()
    qtbot.waitActive(dialog)
    controller.settle()
    QTest.keyClick(dialog, Qt.Key.Key_F1)
    viewer = dialog.findChild(ManualViewer)
    for link in ("glossary.md", "../README.md", "https://example.invalid/"):
        viewer.text.anchorClicked.emit(QUrl(link))
        assert viewer.text.toPlainText().startswith("Glossary")


def test_every_page_that_the_desk_or_the_manual_points_to_is_there():
    source = "".join(each.read_text("utf-8") for each in (MANUAL.parent / "desktop").rglob("*.py"))
    links = [*re.findall(r'manual_page = "(.*)"', source), *CONTENTS.values()]
    for page in MANUAL.glob("*.md"):
        found = re.findall(r"\]\(([^)]+)\)", page.read_text("utf-8"))
        links += [page.name + each if each.startswith("#") else each for each in found]
    for link in links:
        page, _, anchor = link.partition("#")
        assert (MANUAL / page).exists(), link
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", (MANUAL / page).read_text("utf-8"))
            assert anchor in map(anchor_of, headings), link
