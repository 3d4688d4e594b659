"""A rule book is its own folders and a line in each register, and nothing else knows of it."""

import ast
import re
from pathlib import Path

import pytest

import desktop
from desktop.desk.desk import Desk
from desktop.desk.situation import at_rest
from desktop.drills.drill_file import load_drill
from desktop.drills.player import DrillPlayer
from desktop.forms.handover import handover_pdf
from desktop.planning.books import TACTICS
from desktop.planning.day import whole_day
from desktop.planning.day_to_plan import DayToPlan
from desktop.planning.planner import make_plan
from desktop.planning.steps import steps_of
from desktop.railway.books import PROFILES
from desktop.railway.geometry.layout import lay_out
from desktop.railway.timetable.journeys import Routes
from desktop.railway.timetable.timetable import BookedTrain, Call
from desktop.record.errors import RecordError
from desktop.rules.books import BOOKS
from desktop.rules.catalogue import RULES, citation
from desktop.shift.handover import report_now
from desktop.views.picture.marks import Label
from desktop.views.picture.tips import describe
from desktop.views.picture.whole import figures
from desktop.workflows.books import BOOK_WIZARDS
from tests.books import toy_book
from tests.support import START, action, text_of

SOURCE = Path(desktop.__file__).parent
NETWORK = """
name = "Toytown"
timezone = "UTC"
[[line]]
name = "Tramway"
rulebook = " Baton "
places = [{ id = "QUA", name = "Quay", km = 0 }, { id = "HIL", name = "Hill", km = 3 }]
"""
DRILL = """
network = "toytown.toml"
section = "QUA-HIL"
steps = [
  { do = "train-at", train = "T1", at = "QUA" },
  { do = "authorise", train = "T1", from = "QUA", with = "staff", expect = "refused" },
  { do = "withdraw", item = "staff" },
  { do = "authorise", train = "T1", from = "QUA", with = "staff" },
  { do = "read-back", train = "T1" },
  { do = "depart", train = "T1" },
]
"""
OF_OTHER_BOOKS = re.compile(
    r"half|halves|pilot\b|train staff|cabinet|pass signal|shunter", re.IGNORECASE
)


def questions_about_a_book(source):
    """Where code imports one book, names one, or compares a book's name or words with anything."""
    marks = {*PROFILES, *(each.words.book for each in PROFILES.values())}
    for node in ast.walk(ast.parse(source)):
        match node:
            # A docstring may name a book, and a stored word may happen to be a book's name.
            case ast.Expr(ast.Constant()) | ast.Assign([ast.Name("PILOT_KEY")]):
                node.value.value, found = None, False
            case ast.ImportFrom(module, names):
                found = any(
                    re.search(r"\.books\.[a-z]", f"{module}.{n.name}")
                    and n.name not in ("wizards_of", "tactics_of")
                    for n in names
                )
            case ast.Constant(str(text)):
                found = text in marks - {"half-staff"} or text.startswith(
                    ("ANPR", "Rule 5003", "GW178")
                )
            case ast.Compare() | ast.If() | ast.IfExp():
                asked = ast.unparse(getattr(node, "test", node))
                found = re.search(r"rulebook (==|!=|is)|book\.name|words\.\w+($| and | or )", asked)
            case _:
                found = False
        if found:
            yield node.lineno


def test_nothing_outside_a_book_s_own_folders_asks_which_book_it_is():
    shared = [
        each for each in SOURCE.rglob("*.py") if "books" not in each.relative_to(SOURCE).parts
    ]
    assert len(shared) > 200
    assert [
        (each.name, line)
        for each in shared
        for line in questions_about_a_book(each.read_text("utf-8"))
    ] == []


@pytest.mark.parametrize(
    "source",
    [
        "from desktop.rules.books import pilot_key",
        "from desktop.rules.books.half_staff.pilot_staff import travelling_half",
        "keyed = line.rulebook == wanted",
        "names = ['pilot-key']",
        "step = clause.startswith('ANPR')",
        "ends = layout.ends if section.words.half else ()",
    ],
)
def test_such_a_question_would_be_found(source):
    assert list(questions_about_a_book(source))


def test_every_book_is_in_every_register():
    assert PROFILES.keys() == BOOKS.keys() == BOOK_WIZARDS.keys() == TACTICS.keys()
    assert all(each.rules.keys() <= RULES.keys() for each in PROFILES.values())


@pytest.fixture
def tramway(monkeypatch, tmp_path, record):
    """A desk on which a drill has put a tram into the toy book's section."""
    for register, entry in (
        (PROFILES, toy_book.PROFILE),
        (BOOKS, toy_book.BOOK),
        (BOOK_WIZARDS, toy_book.WIZARDS),
        (TACTICS, toy_book.TACTICS),
    ):
        monkeypatch.setitem(register, "baton", entry)
    (tmp_path / "toytown.toml").write_text(NETWORK)
    (tmp_path / "drill.toml").write_text(DRILL)
    player = DrillPlayer(load_drill(tmp_path / "drill.toml"), record)
    assert [each.surprise for each in player.play()] == [""] * 6
    return player.desk


def test_a_new_book_works_a_train_from_drill_to_diagram_to_handover(tramway, seat):
    c = seat(tramway, "QUA-HIL")
    c.put_on_board("T2", "HIL")
    refusal = c.refused_drag(("train", "T2"), ("section",))
    assert "T1 is in the section" in refusal
    c.drag(("train", "T1"), ("place", "HIL")).finish()
    c.drag(("token", "staff"), ("train", "T2")).record()
    said = c.wizard.page.say
    assert "Carry the baton." in said and "this is the Dispatcher" in said
    c.finish()

    situation, now = tramway.situation, tramway.clock()
    drawn = list(figures(situation, lay_out(situation.network), now))
    labels = [mark.text for each in drawn for mark in each.marks if isinstance(mark, Label)]
    tips = [describe(situation, spot.element, now) for each in drawn for spot in each.spots]
    assert {"Board", "T2", "TRAMWAY  ·  Toy Tramway Book"} <= set(labels)
    report = text_of(handover_pdf(report_now(tramway)))
    assert "The baton is with T2." in report
    entries = [entry.text for entry in tramway.record.entries()]
    everything = " ".join([refusal, said, report, *labels, *tips, *entries, *c.suggestions])
    assert OF_OTHER_BOOKS.findall(everything) == []


def test_a_new_book_is_planned(tramway):
    down, up = (Call("QUA", 600), Call("HIL", 610)), (Call("HIL", 620), Call("QUA", 630))
    situation = at_rest(tramway.situation.network)
    day = whole_day([BookedTrain("D", down), BookedTrain("U", up)], START.date(), situation.times)
    to_plan = DayToPlan(situation, day, Routes(situation.network))
    steps = [each.action for each in steps_of(to_plan, make_plan(to_plan, 0.1))]
    assert [each.do for each in steps[:2]] == ["withdraw", "authorise"]
    assert [each.train for each in steps if each.do == "arrive"] == ["D", "U"]


def test_the_planner_asks_a_book_s_profile_nothing():
    shared = (each for each in (SOURCE / "planning").rglob("*.py") if "books" not in each.parts)
    assert [each.name for each in shared if ".book." in each.read_text("utf-8")] == []


def test_a_new_book_is_cited_in_its_own_way(tramway):
    assert citation("G4", PROFILES["baton"]).endswith("(Toy Tramway Book, page 7)")
    assert (
        "no part of Toy Tramway Book"
        in tramway.actor.would_refuse(action("join at=QUA", "QUA-HIL")).message
    )


def test_a_desk_that_does_not_know_a_record_s_book_refuses_the_record(tramway, monkeypatch):
    monkeypatch.delitem(PROFILES, "baton")
    with pytest.raises(RecordError, match="version"):
        Desk(tramway.record)
