"""What a railway checks on the ground, and what it sends when something goes wrong."""

from io import BytesIO
from zipfile import ZipFile

import msgspec
import pytest
from msgspec.structs import replace

from desktop.cli.main import main
from desktop.desk.revising import revise_network
from desktop.files.log_file import log_file
from desktop.railway.network_file import load_network, save_network
from desktop.shift.problem_report import problem_report
from desktop.views.reports.network_facts import changes, facts_of
from tests.controller import choose_file
from tests.support import PASSWORD, PRACTICE, SALTMARSH, TERRITORY, text_of


def test_the_sheet_has_what_the_file_says_and_what_the_desk_assumes(tmp_path):
    assert main(["network", "sheet", "territory", "-o", f"{tmp_path}/a.pdf"]) == 0
    text = text_of((tmp_path / "a.pdf").read_bytes())
    for said in ("Australia/Sydney", "412.3 km", "AG 12", "P420", "DAR 1", "Checked by"):
        assert said in text


def spoken_in(value):
    """Every piece of text in a network."""
    if isinstance(value, msgspec.Struct):
        fields = (f for f in value.__struct_fields__ if f not in ("rulebook", "locks"))
        return {text for name in fields for text in spoken_in(getattr(value, name))}
    if isinstance(value, tuple):
        return {text for each in value for text in spoken_in(each)}
    return {value} if isinstance(value, str) else set()


@pytest.mark.parametrize("network", [PRACTICE, SALTMARSH], ids=lambda each: each.name)
def test_no_word_of_a_network_is_left_off(network):
    printed = str(facts_of(network))
    assert [each for each in spoken_in(network) if each not in printed] == []


def test_a_revision_prints_what_changed(controller):
    line, *others = TERRITORY.lines
    moved = replace(line.places[-1], km=480.0)
    new = replace(TERRITORY, lines=(replace(line, places=(*line.places[:-1], moved)), *others))
    assert len(changes(TERRITORY, new)) == 1
    revise_network(controller.desk.actor, new)
    controller.wait_until(lambda: controller.screen.printing.preview)
    text = text_of(controller.screen.printing.preview.pdf)
    assert "Network changes" in text and "480 km" in text and "Aldgrove" not in text


def test_a_problem_report_has_no_password_and_no_record_unless_asked(live):
    log_file().write_text(
        "postgresql://desk:hun@ter2@db/x host=db password='hun ter2' ?password=hunter2&a=1"
    )
    alone = ZipFile(BytesIO(problem_report("It stuck.")))
    assert alone.namelist() == ["report.txt", "pilotstaff.log"]
    assert b"Pilotstaff 2" in alone.read("report.txt") and b"ter2" not in alone.read(
        "pilotstaff.log"
    )
    entries = ZipFile(BytesIO(problem_report("", live.record))).read("record.jsonl").decode()
    assert "Cory" in entries and PASSWORD not in entries and "argon2" not in entries


def test_a_problem_is_reported_from_the_help_menu(controller, tmp_path, monkeypatch):
    choose_file(monkeypatch, tmp_path / "p.zip")
    controller.menu("Help", "Report a problem")
    controller.press(controller.dialog, "Save")
    assert ZipFile(tmp_path / "p.zip").namelist() == ["report.txt"]


@pytest.mark.parametrize(
    "command", ["network sheet", "forms sheets --network", "forms blank --network"]
)
def test_a_sheet_never_replaces_its_own_network(tmp_path, command):
    save_network(TERRITORY, file := tmp_path / "own.toml")
    assert main([*command.split(), str(file), "-o", str(file)]) == 2
    assert load_network(file) == TERRITORY
