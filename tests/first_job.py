"""Walks docs/first-job.md. Each thing that it has in bold is taken in turn, and found on screen."""

import re

from desktop.files.bundled import MANUAL
from desktop.views.picture.sections import status_of


class Guide:
    def __init__(self):
        steps = (MANUAL / "first-job.md").read_text("utf-8").partition("## 1.")[2]
        self.bold = re.findall(r"\*\*(.+?)\*\*", " ".join(steps.split()))

    def says(self, words):
        assert self.bold.pop(0) == words
        return words

    def menu(self, c, words):
        title, item = self.says(words).split(" > ")
        c.menu(title, item)


def walk(c):
    """It stops at each picture, and gives its name."""
    guide = Guide()
    says = guide.says
    assert c.screen.strip.badge.text() == says("PRACTICE")
    guide.menu(c, "File > Practise on the bundled territory")
    c.settle()
    assert c.screen.link.situation.view("ALD-BRK").signal_at("ALD") == says("AG 12")
    c.right_click("signal", "ALD", says("Signal AG 12 has failed"))

    assert says("What can be done next").upper() in c.screen.side.section.next_heading.text()
    c.choose(says("Introduce pilot staff working from Aldgrove"))
    says("wizard")
    assert "PAGE 1 OF 6" in c.wizard.outline.text()
    c.click(c.wizard.confirm)
    yield "first-wizard"
    c.hear(says("“Aldgrove AG 12”")).hear(says("Stop"))
    c.hear(says("“Barrack Creek BC 7”")).hear(says("Stop"))
    c.click(c.hear(says("Locked away, out of use")).wizard.confirm)
    for answer in ("Nothing", "Nobody", "Both are at Stop", "Each is working, or is guarded"):
        c.hear(says(answer))
    press(c, says("Issue Introduction 2"))
    assert c.wizard.form.fields["train"].ask.value == "4SA8"
    c.click(c.wizard.confirm)
    assert status_of(c.screen.link.situation.view("ALD-BRK")).text == says("ONE-WAY ALD")

    c.screen.open_train(says("4SA8"))
    press(c.hear(says("“Aldgrove AG 12”")), says("Issue Ticket 1 to 4SA8"))
    c.hear(says("4SA8, Aldgrove to Barrack Creek"))
    assert c.wizard.has_it.words.startswith(says("The driver says that they have it"))
    c.click(c.wizard.has_it)
    c.hear(says("4SA8"))
    yield "first-train"

    assert c.screen.link.situation.view("ALD-BRK").signal_at("BRK") == says("BC 7")
    barred = says("Not possible now > Authorise a train from Barrack Creek by ticket")
    assert "head-on" in c.right_click("signal", "BRK", barred.partition(" > ")[2]).toast

    c.screen.open_train(says("4SA8"))
    c.hear(says("4SA8, with its tail marker")).hear(says("Only its ticket"))
    assert says("That is very quick") in c.wizard.warning.text()
    press(c, says("Record the arrival of 4SA8"))
    assert c.screen.side.front.heading.text().startswith("Authorise 4SA8")
    c.close_wizard()

    c.select()
    for step in (
        "Signal AG 12 has been repaired",
        "End pilot staff working",
        "Return the half-staffs and test the signals",
    ):
        c.choose(says(step)).finish()
    assert says("Normal working; section clear.") in c.screen.side.section.about.text()
    assert c.screen.record.tabs.tabText(1) == says("Record")
    guide.menu(c, "Training > Exercises and instructor’s console")
    assert guide.bold == []


def press(c, words):
    assert c.wizard.confirm.words == words
    c.click(c.wizard.confirm)
