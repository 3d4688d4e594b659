"""A heritage railway's day, through the real window."""

from datetime import timedelta

import pytest
from msgspec.structs import replace

from desktop.desk.body import EntryKind, body_of
from desktop.desk.desk import Desk
from desktop.desk.other_entries import mark_the_day
from desktop.desk.revising import revise_network
from desktop.desk.snapshots import freeze, unpack
from desktop.desk.timetable_entries import adopt
from desktop.files.bundled import RESOURCES
from desktop.railway.draft import NetworkDraft
from desktop.railway.timetable.journeys import Routes
from desktop.railway.timetable.timetable_file import load_timetable
from desktop.rules.actions import TakeStock
from desktop.views.graph.making import train_graphs
from desktop.views.picture.marks import Rect
from desktop.views.reports.day_sheet import day_sheet
from desktop.views.reports.registers import place_register
from desktop.workflows.call import Call
from desktop.workflows.day.roll_call import RollCall
from desktop.workflows.next_step import next_step
from tests.support import MOOR, SALTMARSH, START, go, pages_of, work

GREEN, _ = load_timetable(RESOURCES / "networks" / "saltmarsh-timetable.toml", Routes(SALTMARSH))
STANDING = f"{go('1', 'HAR', 'staff')}; arrive 1; close-station at=KEL"
SECTIONS = list(SALTMARSH.sections)


@pytest.fixture
def moor(record, clock):
    return Desk.begin(record, MOOR, clock)


@pytest.fixture
def coast(record, clock):
    desk = Desk.begin(record, SALTMARSH, clock)
    work(desk, "train-at 3 at=QUA", "QUA-WIC")
    return desk


def open_train(c, train):
    c.screen.open_train(train)
    c.settle()
    return c


def test_a_station_is_closed_behind_a_train_and_opened_by_another(seat, moor, clock):
    work(moor, f"{go('1', 'HAR', 'staff')}; arrive 1", "HAR-KEL")
    c = seat(moor, "HAR-KEL").right_click("place", "KEL", "Close Kelby")
    c.hear("Only")
    assert not moor.situation.network.closed
    c.record()
    c.section = c.screen.selected
    assert c.section == "HAR-LIN" and "with Kelby closed" in c.screen.banner.lines[0].words.text()
    open_train(c, "1").record(to="LIN")
    assert c.wizard.form.script.text().startswith("Number 1, this is the Controller.")
    c.finish()
    work(moor, f"arrive 1; {go('2', 'LIN', 'staff', 'to=KEL')}; arrive 2", "HAR-LIN")
    c.settle()
    c.right_click("place", "KEL", "Open Kelby").finish()
    assert (c.screen.selected, moor.situation.network) == ("HAR-KEL", MOOR)

    (graph,) = train_graphs(moor, ["Moor line"], START, clock.now + timedelta(minutes=1))
    assert [(trip.label, trip.section) for trip in graph.trips] == [
        ("1", "HAR-KEL"),
        ("1", "HAR-LIN"),
        ("2", "HAR-LIN"),
    ]
    assert [band.label for band in graph.bands] == ["Kelby closed"]
    ways = [row[3].split(": ")[-1] for row in place_register(moor, "KEL").rows]
    assert ways == [
        "From Harwick",
        "station closed",
        "To Linton Moor",
        "From Linton Moor",
        "station opened",
    ]


def test_a_closed_station_outlasts_a_restart_and_is_replayed(moor):
    work(moor, f"add-restriction name=R km=1 speed=20 by=Ganger; {STANDING}", "HAR-KEL")
    situation = moor.situation
    assert Desk(moor.record).situation == situation
    assert unpack(freeze(situation)).thaw(MOOR, situation.entry) == situation
    assert list(moor.history.after_entry(situation.entry.number - 1).network.sections) == list(
        MOOR.sections
    )
    assert situation.notes("HAR-LIN").upkeep["restriction:R"].contact == "Ganger"


def test_a_closing_that_was_built_on_is_put_right_in_the_stock_wizard(seat, moor):
    work(moor, STANDING, "HAR-KEL")
    work(moor, "add-worksite name=W km=1 speed=9; annul what=close-station", "HAR-LIN")
    c = seat(moor, "HAR-LIN").choose("Take stock").fill(station="open")
    held = {"has:HAR@HAR-KEL": "nothing", "has:KEL@HAR-KEL": "staff=KEL"}
    held |= {"has:KEL@KEL-LIN": "staff=KEL", "has:LIN@KEL-LIN": "nothing"}
    c.fill(**held, train="at:KEL", more="no").record()
    assert "Kelby is open." in moor.situation.entry.text
    assert [len(moor.situation.state.section(each).worksites) for each in MOOR.sections] == [
        1,
        0,
        0,
    ]


def test_a_banker_is_on_the_list_the_ticket_and_the_arrival(seat, moor):
    work(moor, "train-at 1 at=HAR", "HAR-KEL")
    c = seat(moor, "HAR-KEL").right_click("train", "1", "gains an engine")
    c.record(joining="B7").finish(role="banker", holder="part")
    open_train(c, "1").finish(next="following")
    assert "1 runs with B7 as banker. The driver of B7 holds the token" in c.paper
    where, holds = c.screen.trains.rows.shown(0).cells[1:3]
    assert (where, holds) == (
        "Left Harwick, for Kelby, with B7 as banker",
        "Ticket 1 (driver of B7)",
    )
    open_train(c, "1").hear("but without B7")
    assert c.current.movements
    c.finish().right_click("train", "1", "sheds an engine").finish(part="B7")
    assert {each.id: each.parts for each in moor.situation.state.trains.values()} == {
        "1": (),
        "B7": (),
    }
    gained, _ = (row[3] for row in place_register(moor, "HAR").rows)
    _, shed = (row[3] for row in place_register(moor, "KEL").rows)
    assert "B7" in gained and "banker" in gained and "B7" in shed


def test_a_train_takes_four_inputs_a_section_at_most_and_then_its_next_number(seat, coast, clock):
    today = coast.situation.times.local(clock.now).date()
    adopt(
        coast.actor,
        replace(GREEN, trains=tuple(t.moved(690) for t in GREEN.trains[1:4:2]), closures=()),
        today,
        daily=False,
    )
    c = open_train(seat(coast, "QUA-WIC"), "3")
    inputs = 1
    for section in map(coast.situation.view, SECTIONS):
        colour = section.layout.detail.staff.colour
        assert "What does it say on it?" in c.screen.side.front.form.in_hand.question
        c.hear(f"3, with the staff: {colour}")
        clock.now += timedelta(minutes=10)
        c.hear("3, with its tail marker")
        c.wait_until(lambda: c.screen.link.adviser.plan)
        c.hear(f"The train staff: {colour}")
        inputs += 3
    assert coast.situation.state.trains["3"].at == "LIG" and inputs <= 4 * len(SECTIONS)
    c.click(c.screen.side.front.confirm)
    assert coast.situation.entry.text == "3 is now 4."


def test_a_report_that_the_rules_refuse_is_a_breach_and_an_alarm(seat, coast):
    c = open_train(seat(coast, "QUA-WIC"), "3").hear("with the staff: blue")
    assert "It should NOT have gone" in c.wizard.page.warning and not c.current.strays
    c.click(c.wizard.confirm)
    assert coast.situation.entry.kind == "breach"
    assert "IN DOUBT" in c.banner and [each.train for each in c.current.strays] == ["3"]


def test_a_gap_in_a_stationmaster_s_tickets_is_noticed(seat, coast, clock):
    work(coast, "report-departure 1 from=QUA with=ticket serial=41; arrive 1", "QUA-WIC")
    clock.now += timedelta(minutes=9)
    c = open_train(seat(coast, "QUA-WIC"), "3").fill(earlier="50")
    assert "Whistle at Ferry Road." in c.wizard.page.about
    c.hear("with another number").fill(serial="Smith")
    assert "“Smith” is not a number" in c.wizard.wanted.text()
    c.fill(serial="43")
    assert c.wizard.form.in_hand.question == "No. 42 has not been reported. Why?"
    c.fill(gap="unknown").click(c.wizard.confirm)
    entry = coast.situation.entry
    assert coast.situation.times.time(entry.happened_at) == "12:50"
    assert "In the ticket book at Quayside, no. 42 has not been reported." in c.banner
    assert [(form.on_paper, form.paper_number) for form in body_of(entry).forms] == [(True, "43")]
    assert c.screen.trains.rows.shown(0).cells[2] == "Ticket no. 43"
    work(coast, "arrive 3", "QUA-WIC")
    for found in (False, True):
        coast.actor.act(TakeStock({"staff": "QUA"}, tickets_found=found, section="QUA-WIC"))
        assert ("no. 42" in str(day_sheet(coast).parts)) != found
    assert day_sheet(coast).rows[0][4] == "41, (a gap before 43), 43"


def test_the_alert_of_a_missing_ticket_leads_to_asking_for_it(seat, coast):
    tickets = "report-departure 1 from=QUA with=ticket serial=41; arrive 1"
    work(
        coast, f"{tickets}; report-departure 3 from=QUA with=ticket serial=43; arrive 3", "QUA-WIC"
    )
    c = seat(coast, "QUA-WIC")
    c.click(c.screen.banner.lines[0])
    assert (
        "no. 42 has not been reported. Where is it?"
        in c.wizard.form.fields["tickets:QUA-WIC"].ask.label
    )


def test_the_list_says_that_a_stationmaster_s_train_should_wait(seat, coast):
    work(coast, "report-departure 1 from=QUA with=ticket serial=41", "QUA-WIC")
    c = seat(coast, "QUA-WIC")
    assert c.screen.trains.rows.shown(1).cells[-1].startswith("Wait. ")
    assert open_train(c, "3").wizard.page.title == "3 has left Quayside for Wickfleet"


def test_a_day_that_is_opened_again_keeps_its_trains_and_says_so(coast, clock):
    mark_the_day(coast.actor, EntryKind.OPEN_DAY, "Opened.")
    work(coast, "report-departure 3 from=QUA with=staff; arrive 3", "QUA-WIC")
    mark_the_day(coast.actor, EntryKind.CLOSE_DAY, "Closed.")
    assert day_sheet(coast).rows[0][1] == "1"
    mark_the_day(coast.actor, EntryKind.OPEN_DAY, "Opened again.")
    assert day_sheet(coast).rows[0][1] == "1" and "and again" in day_sheet(coast).subject


def test_a_bound_staff_is_drawn_whole_under_the_closed_station_that_has_it(seat, coast):
    work(coast, "report-departure 3 from=QUA with=staff; arrive 3; close-station at=WIC", "QUA-WIC")
    scene = seat(coast, coast.situation.network.sections_at["WIC"][0].id).screen.diagram.scene
    station = next(each for each in scene.schematic.stations if each.place.id == "WIC")
    (cell, staff), *_ = (
        (cell, spot.rect)
        for cell in scene.cells_in(Rect(0, 0, 1e6, 1e6))
        for spot in scene.figure(cell).spots
        if spot.element.kind == "token"
    )
    assert staff.centre[0] == pytest.approx(station.x, abs=15)
    assert cell.bounds.left < staff.left and staff.right < cell.bounds.right


@pytest.mark.parametrize("heard", ["on a ticket", "Another train", "neither"])
def test_what_follows_from_a_stationmaster_s_answer_moves_none_of_the_answers(seat, coast, heard):
    c = open_train(seat(coast, "QUA-WIC"), "3")

    def places():
        options = c.wizard.form.fields["took"].options
        return {key: each.mapTo(c.window, each.pos()).y() for key, each in options.items()}

    before = places()
    c.hear(heard).settle()
    assert places() == before and c.wizard.form.fields["earlier"].isVisible()


def test_local_instructions_and_the_staff_s_looks_are_on_the_ticket(seat, coast):
    c = seat(coast, "QUA-WIC").choose("Authorise a train from Quayside")
    c.record(next="following")
    assert "Whistle at Ferry Road." in c.wizard.form.script.text()
    assert "Whistle at Ferry Road." in c.paper and "RED, ROUND" in c.paper


def answer(c, **answers):
    dialog = c.dialog
    for key, value in answers.items():
        box = dialog.boxes[key]
        c.pick(box.entry, value) if box.ask.kind == "choice" else c.type(box.line, value)
    c.click(dialog.go)


def staffs_at(**ends):
    """By each section's id, with `_` for its hyphen."""
    found = {section.replace("_", "-"): end for section, end in ends.items()}
    return {
        f"has:{end}@{section}": f"staff={end}" if end == at else "nothing"
        for section, at in found.items()
        for end in section.split("-")
    }


def test_the_day_is_opened_worked_and_closed_with_a_sheet_to_sign(seat, coast, clock):
    today = coast.situation.times.local(clock.now).date()
    green = str(adopt(coast.actor, GREEN, today - timedelta(days=1), daily=False).number)
    work(coast, "fail-crossing name='Ferry Road'", "QUA-WIC")
    c = seat(coast, "QUA-WIC")
    c.menu("Shift", "Open the day")
    answer(c, timetable=green)
    assert "Is Wickfleet open or closed?" in c.dialog.notice.text()
    answer(c, **{"station:WIC": "closed", "station:SAM": "open", "station:DYK": "open"})
    ends = {"QUA_SAM": "QUA", "SAM_OYS": "OYS", "OYS_DYK": "OYS", "DYK_LIG": "DYK"}
    answer(c, **staffs_at(**ends), **{"trains:QUA": "1, le2"})
    answer(c, **{"train:3": "gone"})
    read = c.dialog.said.text()
    assert "Wickfleet is closed." in read and "Ferry Road" in read
    assert "Samphire – Oyster Lane: The train staff is held at Oyster Lane. It is needed" in read
    answer(c, told="yes")
    state = coast.situation.state
    assert (set(state.trains), state.network.closed) == ({"1", "LE2"}, {"WIC"})
    assert coast.situation.entry.text.startswith("Day opened on the Coast line. Timetable: Green")

    work(coast, "report-departure 1 from=QUA with=ticket serial=7 warned=true; arrive 1", "QUA-SAM")
    work(coast, "report-departure LE2 from=QUA with=staff warned=true", "QUA-SAM")
    c.menu("Shift", "Close the day")
    answer(c, timetable=str(coast.situation.ledger.kept_timetables[GREEN.name]))
    answer(c, **staffs_at(**ends | {"QUA_SAM": ""}), **{"trains:SAM": "1"})
    answer(c, **{"train:LE2": "in:QUA-SAM", "where:staff@QUA-SAM": "train:LE2"})
    answer(c, told="yes")
    c.wait_until(lambda: c.screen.printing.preview)
    (sheet,) = pages_of(c.screen.printing.preview.pdf)
    assert "Quayside – Samphire 2 1 1 7 The train staff is with LE2." in sheet
    assert "LE2, Quayside to Samphire on the train staff: departed." in sheet
    assert "At the wrong end for Green timetable" in sheet and "Controller: Practice" in sheet


def test_a_register_keeps_its_history_when_its_station_becomes_a_halt(moor):
    work(moor, f"{go('1', 'HAR', 'ticket')}; arrive 1; train-gone 1", "HAR-KEL")
    draft = NetworkDraft(MOOR)
    draft.set_roads(0, 1, 0)
    revise_network(moor.actor, draft.network)
    assert [row[0] for place in ("HAR", "KEL") for row in place_register(moor, place).rows] == [
        "1",
        "1",
    ]


def test_the_day_sheet_accounts_for_a_spoiled_ticket_and_one_used_in_breach(record, clock):
    desk = Desk.begin(record, SALTMARSH, clock)
    on_a_ticket = "report-departure {} from=QUA with=ticket serial={}"
    for script in (
        f"{on_a_ticket.format(1, 101)}; arrive 1",
        f"{on_a_ticket.format(3, 103)} gap=spoiled",
        f"{on_a_ticket.format(5, 104)} really=true",
    ):
        outcome = work(desk, script, "QUA-WIC")
    assert "no. 104" in outcome.entry.text
    row = day_sheet(desk).rows[0]
    assert row[1:5] == ("3", "0", "3", "101, (spoiled before 103), 103, 104 (a breach)")


def test_a_second_engine_that_is_named_at_the_roll_call_is_not_made_a_train(coast):
    work(coast, "train-at B7 at=QUA; couple B7 to=3", "QUA-WIC")
    lines = [each.name for each in SALTMARSH.lines]
    beside = RollCall(coast.situation, lines, SALTMARSH, {"trains:QUA": "3, b7"})
    assert beside.stocktakings()[0].standing == {"3": "QUA"}
    apart = RollCall(coast.situation, lines, SALTMARSH, {"trains:QUA": "3", "trains:WIC": "b7"})
    assert "B7 as part of 3" in apart.clashes[0]


def test_a_call_that_only_guessed_the_way_gives_way_to_the_one_that_is_asked_for(coast):
    work(coast, "report-departure 3 from=QUA with=staff; arrive 3", "QUA-WIC")
    onward = next_step(coast.situation, "3")
    guess, chosen = (
        Call(coast.situation, onward, lambda: coast.actor, idle=i) for i in (True, False)
    )
    assert guess.gives_way_to(onward.others[0]) and not guess.gives_way_to(onward)
    assert not chosen.gives_way_to(onward.others[0])
