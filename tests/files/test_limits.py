"""Input that is vast in one way or another either works, or is refused in plain words."""

import pytest
from openpyxl import Workbook
from openpyxl.styles import Font

from desktop.files.reading import BadInput, read_toml
from desktop.files.writing import legal_name
from desktop.railway.geometry.layout import lay_out
from desktop.railway.importing import table
from desktop.railway.importing.columns import Choices
from desktop.railway.importing.importer import import_network
from desktop.railway.importing.table import parse_table, read_table
from desktop.railway.line import Line, Place
from desktop.railway.network import Network

ACCENTS = "a" + "\u0301\u0316" * 16


@pytest.fixture
def workbook():
    made = Workbook()
    for row in (("Station", "km"), ("Alpha", 0), ("Beta", 5)):
        made.active.append(row)
    return made


def names_in(workbook, folder):
    workbook.save(folder / "line.xlsx")
    return [row.cell(0) for row in read_table(folder / "line.xlsx").rows]


@pytest.mark.parametrize("part", ["a.", '"a\\"b" . ', "'a b'."])
def test_a_key_of_endless_parts_is_refused_with_its_line(tmp_path, part):
    (path := tmp_path / "a.toml").write_text(f"name = 1\n{part * 30_000}a = 1")
    with pytest.raises(BadInput, match="line 2: has a key with more than the limit of 50"):
        read_toml(path)


def test_a_heap_of_accents_is_refused_in_a_file_and_in_a_cell(tmp_path, workbook):
    (path := tmp_path / "a.toml").write_text(f'\nname = "{ACCENTS}"', "utf-8")
    with pytest.raises(BadInput, match="line 2: has a letter with more than the limit of 30"):
        read_toml(path)
    workbook.active.append((ACCENTS, 9))
    with pytest.raises(BadInput, match="row 4: has a letter"):
        names_in(workbook, tmp_path)


def test_long_names_in_other_scripts_are_not_taken_for_accents(tmp_path):
    name = "छत्रपतिशिवाजीमहाराजटर्मिनस" * 4
    (path := tmp_path / "a.toml").write_text(f'name = "{name}"', "utf-8")
    assert read_toml(path) == {"name": name}


def test_very_many_lines_of_one_row_are_refused_by_their_number():
    text = "Line,Station,km\n" + "".join(f"L{n},Place {n},{n}\n" for n in range(5001))
    with pytest.raises(BadInput, match="more than the limit of 5,000 sections"):
        import_network(parse_table(text, "a.csv"), Choices(), "half-staff", "UTC")


def test_a_workbook_s_last_row_may_be_formatted_and_empty(tmp_path, workbook):
    workbook.active.cell(1_048_576, 1).font = Font(bold=True)
    assert names_in(workbook, tmp_path) == ["Station", "Alpha", "Beta"]


def test_only_the_sheet_that_is_read_must_keep_to_the_limit(tmp_path, workbook, monkeypatch):
    monkeypatch.setattr(table, "MOST_ROWS", 1500)
    log = workbook.create_sheet("Log", 0)
    for number in range(1501):
        log.append((number, "Checked"))
    assert names_in(workbook, tmp_path) == ["Station", "Alpha", "Beta"]
    with pytest.raises(BadInput, match="more than the limit of 1,500 rows"):
        read_table(tmp_path / "line.xlsx", sheet="Log")


def test_every_branch_of_a_vast_junction_is_laid_out():
    hub = Place("HUB", "Hub", 0)
    lines = (Line(f"L{n}", "half-staff", (hub, Place(f"P{n}", "End", 5))) for n in range(1000))
    schematic = lay_out(Network("Star", "UTC", tuple(lines)))
    assert len({(span.left, span.y) for span in schematic.spans.values()}) == 1000


def test_a_time_zone_may_be_in_lower_case():
    assert Network("A", "europe/isle_of_man", ()).timezone == "Europe/Isle_of_Man"


@pytest.mark.parametrize(
    ("name", "legal"),
    [('A/B: "C"?.pdf', "A-B- -C-.pdf"), ("Con.toml", "_Con.toml"), ("Ltd. ", "Ltd")],
)
def test_a_file_s_name_is_legal_on_windows(name, legal):
    assert legal_name(name) == legal
