from random import Random

import pytest
from msgspec.structs import replace
from PySide6.QtCore import QByteArray, Qt, QTimeZone
from PySide6.QtWidgets import QApplication, QLineEdit

from desktop.railway.draft import NetworkDraft
from desktop.railway.network_file import load_network
from tests.support import PASSWORD, PRACTICE, TERRITORY, VALLEY, work


@pytest.fixture
def editor(controller):
    controller.menu("File", "Edit the railway")
    return controller.window.editor


def type_in_cell(controller, table, row, column, text):
    table.setCurrentCell(row, column)
    if table.state() != table.State.EditingState:
        table.editItem(table.item(row, column))
    controller.type([line for line in table.findChildren(QLineEdit) if line.isVisible()][-1], text)


def set_up(controller, name, book, miles=False):
    dialog = controller.dialog
    controller.type(dialog.name, name)
    controller.pick(dialog.rulebook, book)
    controller.pick(dialog.measure, miles)
    controller.click(dialog.go)


def drawn(editor):
    return [station.place.name for station in editor.diagram.scene.schematic.stations]


def test_the_diagram_follows_typing_and_a_problem_shows_beside_its_field(controller, editor):
    places = editor.pages[0].places
    type_in_cell(controller, places, 0, 1, "Ōtaki")
    assert drawn(editor)[0] == "Ōtaki"
    type_in_cell(controller, places, 2, 2, "far")
    assert places.item(2, 9).text() == "Distance: is not a distance, such as 4.627 or 2m 70ch"
    assert not editor.save()

    editor.binding.do(editor.draft.undo)
    assert (places.item(2, 2).text(), places.item(2, 9).text(), drawn(editor)[0]) == (
        "451",
        "",
        "Ōtaki",
    )
    editor.binding.do(editor.draft.undo)
    assert editor.draft.network == TERRITORY
    editor.binding.do(editor.draft.redo)
    assert drawn(editor)[0] == "Ōtaki"


def test_only_a_new_place_s_id_follows_its_name(controller, editor):
    places = editor.pages[0].places
    editor.binding.do(editor.draft.add_place, 0, 0)
    type_in_cell(controller, places, 0, 1, "Upper Aldgrove")
    type_in_cell(controller, places, 1, 1, "Barton")
    assert [places.item(row, 0).text() for row in range(3)] == ["ALD", "BAR", "BRK"]
    type_in_cell(controller, places, 1, 0, "BTN")
    type_in_cell(controller, places, 1, 1, "Newton")
    assert editor.draft.network.lines[0].section_ids[:2] == ["ALD-BTN", "BTN-BRK"]


def test_what_is_entered_fills_in_the_wizards_and_forms(controller, editor, tmp_path, monkeypatch):
    c = controller
    c.press(editor, "New railway")
    set_up(c, "Hill line", "half-staff")
    for row, cells in enumerate(
        (("TOP", "Top Town", "0", "Top signaller", "555 1"), ("LOW", "Low Town", "2m 70ch"))
    ):
        for column, text in zip((0, 1, 2, 4, 5), cells, strict=False):
            type_in_cell(c, editor.pages[0].places, row, column, text)
    editor.tabs.setCurrentIndex(1)
    c.type(editor.pages[1].ends[0].fields["signals", 0], "TT 9")
    c.type(editor.pages[1].ends[0].fields["markings", 0], "TOP No. 1")
    c.click(editor.pages[1].adders["level_crossings"])
    editor.tabs.setCurrentIndex(2)
    c.type(editor.pages[2].form.fields["operator",], "Hill Railway")
    monkeypatch.setattr(
        "desktop.window.editor.editor.file_to_save", lambda *_: str(tmp_path / "hill.toml")
    )
    c.press(editor, "Save")
    c.press(editor, "Practise on it")
    assert c.desk.situation.network == load_network(tmp_path / "hill.toml")

    c.section = "TOP-LOW"
    c.choose("Introduce pilot staff working from Top Town").record()
    assert c.wizard.form.fields["worker-phone:TOP"].entry.text() == "555 1"
    c.finish(reason="Test")
    c.choose("Authorise").record(train="A")
    for words in (
        "HILL RAILWAY",
        "Low Town (2m 70ch)",
        "TT 9 at Top Town",
        "TOP No. 1",
        "New crossing",
    ):
        assert words in c.paper


def test_pasted_rows_are_previewed_corrected_and_imported(controller, editor):
    c = controller
    QApplication.clipboard().setText("Halt\tHow far\nSouthall\t0\nBrentford\t2.70\n")
    c.press(editor, "Import a spreadsheet")
    dialog = c.dialog
    c.press(dialog, "Paste rows")
    assert "which column has the name" in dialog.notice.text() and not dialog.go.isEnabled()
    c.pick(dialog.columns["name"], "1")
    c.pick(dialog.columns["distance"], "2")
    assert "has no unit" in dialog.notice.text() and "--" not in dialog.notice.text()
    c.pick(dialog.unit, "miles-chains")
    assert "Brentford at 2m 70ch" in dialog.notice.text()
    c.click(dialog.go)
    assert drawn(editor) == ["Southall", "Brentford"]


def test_the_desk_s_network_is_changed_only_where_nothing_is_going_on(controller, editor):
    c = controller
    work(c.desk, "withdraw at=ALD")
    type_in_cell(c, editor.pages[0].places, 0, 1, "Newgrove")
    c.press(editor, "Change the desk")
    assert "Aldgrove – Barrack Creek would change" in editor.notice.text()
    work(c.desk, "replace at=ALD; test-signals at=ALD")
    c.press(editor, "Change the desk")
    assert c.screen.side.section.about.paragraphs[0].text == "Newgrove – Barrack Creek"


def test_a_draft_keeps_details_with_their_places():
    draft = NetworkDraft(PRACTICE)
    assert draft.network.sections == PRACTICE.sections
    for typed in ("", "C", "CAR", "CARX"):
        draft.put(("line", 0, "places", 2, "id"), typed)
    draft.put(("line", 1, "places", 0, "name"), "Barrack Junction")
    draft.add_place(0, 0)
    draft.make_junction(3, 0, PRACTICE.lines[2].places[-1])
    sections = draft.network.sections
    assert draft.problems == []
    assert sections["CARX-DUN"].post_site("B465").signals_from == "CARX"
    assert (sections["ALD-NEW"].first.signal, sections["NEW-BRK"].second.signal) == (
        "AG 12",
        "BC 7",
    )
    assert [site.id for site in sections["NEW-BRK"].sites] == ["P429"]
    assert sections["NEW-BRK"].title == "New place – Barrack Junction"
    assert sections["GYP-NOR"].first.signal == "ME 2"
    draft.remove_place(0, 1)
    # A time by road belongs to a pair of ends, so it does not outlive a change to either.
    as_before = replace(PRACTICE.sections["ALD-BRK"].detail, road_minutes=0)
    assert draft.network.sections["ALD-BRK"].detail == as_before


def test_one_path_leads_from_nothing_to_a_live_desk(controller, monkeypatch):
    c = controller
    monkeypatch.setattr(QTimeZone, "systemTimeZoneId", lambda: QByteArray(b"Europe/London"))
    c.menu("File", "Set up my own railway")
    set_up(c, "Moor & Dale", "train-staff", miles=True)
    editor = c.window.editor
    page = editor.pages[0]
    for _ in range(2):
        c.press(page, "Add a place")
    for row, (name, distance) in enumerate(
        (("Ash", "0"), ("Beck", "1.20"), ("Cray", "3m 15ch"), ("Dale", "5"))
    ):
        type_in_cell(c, page.places, row, 1, name)
        type_in_cell(c, page.places, row, 2, distance)
    c.pick(page.places.cellWidget(1, 3), 0)
    c.pick(page.places.cellWidget(2, 3), 3)
    page.places.setCurrentCell(2, 1)
    c.press(page, "Start a branch here")
    type_in_cell(c, page.places, 1, 1, "Quarry")
    c.pick(page.side, "above")
    c.press(editor, "Go live on it")
    for field, text in (("name", "Sam"), ("password", PASSWORD), ("again", PASSWORD)):
        c.type(getattr(c.dialog, field), text)
    c.click(c.dialog.go)

    network = c.desk.situation.network
    assert c.window.windowTitle().startswith("LIVE: Moor & Dale") and not editor.isVisible()
    assert (network.timezone, list(network.sections)) == (
        "Europe/London",
        ["ASH-CRA", "CRA-DAL", "CRA-QUA"],
    )
    main, branch = network.lines
    assert [main.measure.distance(p.km) for p in main.places[1:3]] == ["1m 20ch", "3m 15ch"]
    assert (branch.rulebook, branch.miles, branch.side) == ("train-staff", True, "above")
    assert network.roads_at("CRA") == 3


def test_a_place_named_like_one_on_another_line_is_offered_as_the_junction(controller, editor):
    c = controller
    c.press(editor, "Add a line")
    type_in_cell(c, editor.pages[0].places, 0, 1, "carrow")
    assert "Carrow is on another line too, and the two are not connected" in editor.notice.text()
    c.click(editor.join)
    assert editor.draft.network.lines[-1].places[0].id == "CAR" and not editor.join.isVisible()


def test_how_a_line_is_drawn_is_kept_in_its_file(controller, editor, tmp_path):
    page = editor.pages[0]
    controller.pick(page.way_round, True)
    page.places.cellWidget(1, 6).click()
    controller.settle()
    editor.file = str(tmp_path / "drawn.toml")
    assert editor.save()
    line = load_network(tmp_path / "drawn.toml").lines[0]
    assert (line.flipped, line.breaks) == (True, ("BRK",))

    controller.menu("File", "New live record")
    assert controller.dialog.network.currentText() == "drawn.toml, as last saved"


def test_an_import_shows_what_it_left_out_and_halts_are_ticked(controller, editor):
    c = controller
    QApplication.clipboard().setText("Station\tkm\nAsh\t0\nBirch\t8\nCedar\t15\nTotal\t23\n")
    c.press(editor, "Import a spreadsheet")
    c.press(c.dialog, "Paste rows")
    assert c.dialog.preview.item(3, 0).text().startswith("Left out")
    c.dialog.preview.item(1, 0).setCheckState(Qt.CheckState.Checked)
    c.settle()
    c.click(c.dialog.go)
    assert list(editor.draft.network.sections) == ["ASH-CED"]


@pytest.mark.parametrize("seed", range(20))
def test_no_run_of_edits_parts_a_draft_s_sections_from_its_stations(seed):
    random, draft = Random(seed), NetworkDraft(VALLEY)
    for _ in range(40):
        line = random.randrange(len(draft.working.lines))
        index = random.randrange(len(draft.working.lines[line].places))
        edit, *more = random.choice(
            [
                (draft.add_place,),
                (draft.remove_place,),
                (draft.add_branch,),
                (draft.set_roads, random.choice([0, 0, 1, 3])),
                (
                    lambda *at: draft.put(
                        ("line", at[0], "places", at[1], "name"), f"P{random.random()}"
                    ),
                ),
            ]
        )
        edit(line, index, *more)
        for each in draft.working.lines:
            assert ["-".join(detail.ends) for detail in each.details] == each.section_ids
