"""A routine movement is a few open questions, and a tired person cannot drum through it."""

from datetime import timedelta

import pytest
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from desktop.desk.body import body_of
from desktop.desk.desk import Desk
from desktop.desk.form import Delivery
from desktop.desk.stationery import record_delivery
from desktop.workflows.consequence import is_plain_report, lets_a_train_move
from desktop.workflows.offers import checks_on, job_for, next_steps
from desktop.workflows.procedure import MOST_OPTIONS
from desktop.workflows.wizard.choices import CheckChoices
from tests.controller import LEFT, NO_MODIFIER
from tests.support import KEY_AT_DAR, ONE_WAY, TERRITORY, TWO_WAY, VALLEY, go, work
from tests.wandering import wanderings

SHUNTER_KNOWN = "withdraw item=staff by=Shunter phone=1; replace item=staff"
# The section, how it stands, where the train is, the plan if one is asked for, and the inputs.
ROUTINE = {
    "on the signal": ("ALD-BRK", "", "ALD", "", 5),
    "one-way ticket": ("ALD-BRK", ONE_WAY, "ALD", "", 7),
    "two-way ticket": ("ALD-BRK", TWO_WAY, "ALD", "following", 8),
    "pilot staff": ("ALD-BRK", TWO_WAY, "ALD", "opposing", 8),
    "APA": ("DAR-ELL", "fail-signal at=DAR", "DAR", "", 6),
    "Caution Authority": ("DAR-ELL", KEY_AT_DAR, "DAR", "following", 8),
    "Pilot Key": ("DAR-ELL", KEY_AT_DAR, "DAR", "opposing", 8),
    "ticket from the cabinet": ("STL-BFD", SHUNTER_KNOWN, "STL", "following", 9),
    "train staff from the cabinet": ("STL-BFD", SHUNTER_KNOWN, "STL", "opposing", 9),
    "paper ticket": ("ASH-CHM", "", "ASH", "following", 8),
    "ordinary train staff": ("ASH-CHM", "", "ASH", "opposing", 8),
}


def seated(seat, desk, script="", section="ALD-BRK"):
    if script:
        work(desk, script, section)
    c = seat(desk, section)
    c.window.activateWindow()
    c.wait_until(c.window.isActiveWindow)
    return c


def keys(c, *sequences):
    for each in sequences:
        QTest.keySequence(c.window.focusWidget(), each)
        c.settle()


def typed(c, text):
    for letter in text:
        QTest.keyClick(QApplication.activePopupWidget() or c.window.focusWidget(), letter)
        c.settle()


def columns_shown(c):
    trains = c.screen.trains
    return [each for each in range(trains.model().columnCount()) if not trains.isColumnHidden(each)]


def click_train(c, train):
    trains = c.screen.trains
    row = trains.visualRect(trains.model().index(trains.trains.index(train), columns_shown(c)[-1]))
    QTest.mouseClick(trains.viewport(), LEFT, pos=row.center())
    c.settle()


def listed_trains(c):
    model, columns = c.screen.trains.rows, columns_shown(c)
    rows = (model.shown(row).cells for row in range(len(model.rows)))
    return [tuple(cells[column] for column in columns) for cells in rows]


def true_answer(c, plan):
    """What a caller would say if all were well; or else the page's button."""
    wizard = c.screen.side.front
    asked = wizard.form.in_hand
    if asked is None:
        return wizard.confirm
    if isinstance(asked, CheckChoices):
        return next(asked.options[w] for w, reply in asked.replies.items() if not reply.means)
    carried = " ".join(token.item for token in c.current.tokens if token.train)
    return asked.options[plan if asked.ask.key == "next" else carried or "nothing"]


@pytest.mark.parametrize("by", ["mouse", "keyboard"])
@pytest.mark.parametrize("case", ROUTINE)
def test_inputs_from_a_standing_train_to_its_arrival(seat, record, clock, case, by):
    section, script, place, plan, expected = ROUTINE[case]
    desk = Desk.begin(record, VALLEY if section in VALLEY.sections else TERRITORY, clock)
    c = seated(seat, desk, f"{script}; train-at 4SA8 at={place}", section)
    keys(c, "F4") if by == "keyboard" else click_train(c, "4SA8")
    inputs = 1
    while desk.situation.entry.kind != "arrive" and inputs < 20:
        wizard, control = c.screen.side.front, true_answer(c, plan)
        assert all(
            check.text in wizard.form.before.text() + wizard.form.after.text()
            for check in wizard.form.checks
            if not check.question
        )
        clock.now += timedelta(minutes=10)  # Or the run would be queried as too quick.
        keys(c, control.key) if by == "keyboard" else c.click(control)
        inputs += 1
        if (issue := desk.situation.entry).kind == "authorise" and issue.forms:
            forms = [each.ref for each in body_of(issue).forms]
            record_delivery(desk.actor, issue, forms, Delivery.PRINTED, "the printer")  # F8.
            c.settle()
    assert inputs == expected <= 9
    assert "refused" not in [entry.kind for entry in desk.record.entries()]


def test_a_wrong_answer_is_a_catch_that_is_recorded_and_clears_nothing(seat, desk):
    c = seated(seat, desk, "fail-signal at=BRK").drag(("token", "half:BRK"), ("tray", "BRK"))
    c.hear("BC 7").hear("Proceed")
    assert "It could let a train in" in c.wizard.catch.text() and not c.wizard.notice.text()
    assert [each.answered for each in c.questions] == [True, False]
    [step] = body_of(desk.situation.entry).steps
    assert (desk.situation.entry.kind, step.confirmed, step.heard) == ("refused", False, "Proceed")
    c.hear("Stop")
    steps = body_of(desk.situation.entry).steps
    assert desk.situation.entry.kind == "withdraw"
    assert [(each.asked, each.heard) for each in steps] == [
        (False, ""),
        (False, ""),
        (True, "“Barrack Creek BC 7”"),
        (True, "Stop"),
    ]


def test_the_markings_could_be_the_other_half_or_the_next_section_s(seat, desk):
    c = seated(seat, desk).drag(("token", "half:BRK"), ("tray", "BRK"))
    assert "That is the Aldgrove half-staff" in c.hear("AG 12").wizard.catch.text()
    assert "belongs to Barrack Creek – Carrow" in c.hear("BRK 1").wizard.catch.text()
    assert desk.situation.view("ALD-BRK").half_in_lock("BRK")


def test_the_right_answer_can_be_in_any_place_and_none_is_preselected(seat, desk):
    c, places = seated(seat, desk, f"{ONE_WAY}; authorise A from=ALD with=ticket"), set()
    for _ in range(80):  # One place in five is missed once in ten million runs.
        c.screen.open_train("A")
        [question] = c.questions
        assert question.reply is None
        places.add(list(question.options).index("A, Aldgrove to Barrack Creek"))
        c.close_wizard()
    assert places == {0, 1, 2, 3, 4}


@pytest.mark.parametrize("section", ["ALD-BRK", "DAR-ELL", "STL-BFD"])
def test_every_authority_and_report_asks_something_with_one_right_answer(desk, section):
    seen = 0
    for situation in wanderings(desk.situation, section, walks=4):
        for offer in next_steps(situation, "Tester", section):
            job = job_for(situation, offer, rehearsal=True)
            for page in offer.procedure.remaining(job)[:1]:
                questions = [c.question for c in checks_on(job.section, page) if c.question]
                assert (
                    questions
                    or not (lets_a_train_move(page) or is_plain_report(page))
                    or any(ask.needed for ask in page.asks if ask.kind == "choice")
                ), page
                for question in questions:
                    words = [reply.words for reply in question.replies]
                    assert len(set(words)) == len(words) and 3 <= len(words) <= MOST_OPTIONS
                    assert sum(not reply.means for reply in question.replies) == 1
                seen += len(questions)
    assert seen > 100


def test_a_step_that_cannot_be_done_is_recorded_and_stops_the_page(seat, desk):
    c = seated(seat, desk, f"{ONE_WAY}; train-at A at=ALD").choose("Authorise a train")
    c.click(c.wizard.not_done)
    next(a for a in c.wizard.findChild(QMenu).actions() if "Introduction" in a.text()).trigger()
    c.settle()
    assert "shown the Introduction" in desk.situation.entry.text and not c.current.movements


def test_the_introduction_s_assurances_are_asked_one_by_one(seat, desk):
    c = seated(
        seat,
        desk,
        "fail-signal at=ALD; withdraw at=ALD; withdraw at=BRK; secure at=BRK;"
        "add-worksite name=W km=420 speed=20",
    )
    c.choose("Introduce pilot staff working from Aldgrove").record()
    assert len(c.questions) >= 4
    assert [any(o.isVisible() for o in each.options.values()) for each in c.questions][:4] == [
        True,
        False,
        False,
        False,
    ]


def test_no_key_that_types_answers_a_question_or_lands_in_an_optional_box(seat, desk):
    c = seated(seat, desk, f"{ONE_WAY}; train-at A at=ALD").choose("Authorise a train")
    entries, order = desk.record.newest(), c.wizard.page.action
    keys(c, "Return", "Space", "Return")
    alt_code = Qt.KeyboardModifier.AltModifier | Qt.KeyboardModifier.KeypadModifier
    QTest.keyClick(c.window.focusWidget(), Qt.Key.Key_1, alt_code)
    typed(c, "yy1n")
    assert (c.questions[0].reply, c.wizard.page.action, desk.record.newest()) == (
        None,
        order,
        entries,
    )
    assert c.screen.strip.finder.text() == "yy1n"


def test_the_key_that_records_other_pages_issues_no_authority(seat, desk):
    c = seated(seat, desk, "train-at A at=ALD").choose("Signal a train from Aldgrove").answer()
    keys(c, "Return", "Ctrl+Return")
    assert not c.current.movements and "Ctrl+I" in c.wizard.wanted.text()
    keys(c, "Ctrl+I")
    assert c.current.movements


def test_the_second_click_of_a_double_click_chooses_nothing(seat, desk):
    c = seated(seat, desk, "authorise A from=ALD with=signal")

    def second_click(widget):
        for kind in (QEvent.Type.MouseButtonDblClick, QEvent.Type.MouseButtonRelease):
            at = QPointF(widget.rect().center())
            QApplication.sendEvent(widget, QMouseEvent(kind, at, at, LEFT, LEFT, NO_MODIFIER))
        c.settle()

    second_click(c.screen.side.section.buttons[0])
    assert c.wizard is None
    second_click(c.choose("departure of A").questions[0].options["A"])
    assert not c.current.movements[0].departed


def test_what_is_still_to_answer_keeps_up_and_hides_no_warning(seat, desk):
    c = seated(seat, desk, f"{TWO_WAY}; train-at A at=ALD; train-at B at=ALD")
    c.choose("Authorise a train").fill(train="C").click(c.wizard.confirm)
    assert "following or opposing" in c.wizard.wanted.text()
    assert "What is in front of you" in c.hear("Following").wizard.wanted.text()
    assert c.answer().wizard.wanted.text() == ""
    assert "C is not on the board" in c.wizard.warning.text()


def test_an_answer_does_not_survive_a_change_of_train(seat, desk):
    c = seated(seat, desk, TWO_WAY).choose("Authorise a train").fill(train="A", next="following")
    assert c.answer().fill(train="B").questions[0].reply is None


def test_the_button_names_the_consequence_and_the_form_fills_in_beside_it(seat, desk):
    c = (
        seated(seat, desk, "fail-signal at=DAR", "DAR-ELL")
        .choose("Issue an APA")
        .fill(train="7K21")
    )
    assert c.wizard.confirm.words == "Issue APA 1 to 7K21"
    assert "NOT YET ISSUED" in c.wizard.paper.text() and "Train: 7K21" in c.wizard.paper.text()
    assert "Then: Read-back from 7K21  ·  Driver" in c.wizard.outline.text()
    c.record()
    assert "1  ·  issued" in c.wizard.paper.text() and c.screen.printing.preview is None
    c.finish().choose("has arrived").finish()
    work(desk, f"train-gone 7K21; {KEY_AT_DAR}", "DAR-ELL")
    c.menu("Section", "Separate the Pilot Key")
    assert c.wizard.confirm.words.endswith("this ends Pilot Key Working, and DAR 1 is still failed")


def test_an_arrival_leads_straight_to_the_next_section(seat, desk):
    c = seated(seat, desk, go("A", "ALD", "signal")).choose("A has arrived").record()
    onward = c.screen.side.front
    assert onward.heading.text() == "Authorise A from Barrack Creek to Carrow"
    c.answer().click(onward.confirm)
    assert (desk.situation.entry.section, c.screen.selected) == ("BRK-CAR", "BRK-CAR")


def test_a_train_that_could_go_either_way_is_easily_sent_the_other(seat, desk):
    c = seated(seat, desk, "train-at A at=BRK")
    click_train(c, "A")
    assert c.wizard.heading.text().endswith("to Carrow")
    c.click(c.wizard.other_ways.itemAt(0).widget())
    assert [each.heading.text() for each in c.screen.side.wizards] == [
        "Authorise A from Barrack Creek to Aldgrove"
    ]


def test_trains_are_listed_most_urgent_first_with_their_next_steps(seat, desk):
    work(desk, f"{go('RUN', 'DAR', 'signal')}; train-at WAIT at=ELL", "DAR-ELL")
    work(
        desk, f"withdraw item=staff; {go('BAD', 'STL', 'staff', 'phone=555')}; fail BAD", "STL-BFD"
    )
    c = seated(seat, desk, f"{ONE_WAY}; authorise OFF from=ALD with=ticket; train-at HELD at=ALD")
    rows = listed_trains(c)
    assert rows[:3] == [
        (
            "BAD",
            "FAILED in Southall – Brentford Goods",
            "Train staff",
            "6 min",
            "555",
            "Say where BAD stands",
        ),
        (
            "OFF",
            "At Aldgrove, for Barrack Creek",
            "Ticket 1",
            "1 min",
            "",
            "Have OFF read back",
        ),
        (
            "RUN",
            "Left Darrin, for Ellery",
            "Signal",
            "12 min",
            "",
            "Record when RUN has arrived at Ellery",
        ),
    ]
    assert [row[0] for row in rows[3:]] == ["WAIT", "HELD"]
    assert rows[4][5].startswith("Wait. The first block is not clear: OFF")


def test_typing_a_number_opens_its_call_beside_the_others(seat, desk):
    work(desk, go("3471", "DAR", "signal"), "DAR-ELL")
    c = seated(seat, desk, f"{ONE_WAY}; train-at 4SA8 at=ALD")
    typed(c, "4sa8")
    c.answer()
    typed(c, "3471")
    side = c.screen.side
    assert [side.tabText(n) for n in range(side.count())] == ["Section", "4SA8", "3471"]
    assert c.wizard.heading.text() == "Arrival of 3471 at Ellery"
    c.answer()
    typed(c, "4SA8")
    keys(c, "Ctrl+I")
    assert desk.situation.entry.text.startswith("4SA8 authorised")


def test_names_are_asked_once_and_can_be_added_to_a_moving_train(seat, desk):
    c = seated(
        seat,
        desk,
        f"withdraw at=ALD by=Worker phone=77; replace at=ALD; test-signals at=ALD;"
        f"{go('A', 'ALD', 'signal')}",
    )
    reported = desk.situation.ledger.reported["A"]
    desk.clock.now += timedelta(minutes=5)
    c.right_click("train", "A", "Name the driver").finish(driver="Lee", phone="555")
    assert listed_trains(c)[0][4] == "555" and desk.situation.ledger.reported["A"] == reported
    order = c.drag(("token", "half:ALD"), ("tray", "ALD")).wizard.page.action
    assert (order.by, order.phone) == ("Worker", "77")


def test_unfinished_work_is_suggested_before_any_train(seat, desk):
    script = f"{KEY_AT_DAR}; separate at=DAR; replace at=DAR; train-at A at=DAR"
    c = seated(seat, desk, f"{script}; test-signals at=DAR", "DAR-ELL")
    assert c.suggestions[0] == "Put the keys back and test the signals"
    c = seated(seat, desk, "withdraw at=FEN; replace at=FEN; train-at B at=ELL", "ELL-FEN")
    assert "test the signals" in c.suggestions[0].lower()


def test_a_half_dropped_on_the_other_is_refused_for_the_real_reason(seat, desk):
    c = seated(seat, desk, f"{ONE_WAY}; authorise A from=ALD with=ticket")
    refusal = c.refused_drag(("token", "half:ALD"), ("token", "half:BRK"))
    assert "A has not yet left on Ticket 1" in refusal


def test_a_driver_s_name_is_typed_straight_in(seat, desk):
    c = seated(seat, desk, go("A", "ALD", "signal")).right_click("train", "A", "Name the driver")
    typed(c, "Lee")
    assert c.wizard.page.action.driver == "Lee"


def test_the_wrong_train_having_entered_can_be_recorded_from_the_catch(seat, desk):
    c = seated(seat, desk, "train-at B at=ALD; authorise A from=ALD with=signal")
    click_train(c, "A")
    c.click(c.questions[0].options["B"])
    c.click(c.wizard.instead)
    assert [each.train for each in c.current.strays] == ["B"]


def test_a_catch_goes_when_its_question_does(seat, desk):
    c = seated(seat, desk, f"{SHUNTER_KNOWN}; train-at A at=STL", "STL-BFD")
    c.choose("Authorise").fill(train="A", next="following")
    c.click(next(o for w, o in c.questions[0].options.items() if c.questions[0].replies[w].means))
    assert c.wizard.catch.text()
    assert not c.fill(next="opposing").wizard.catch.text()


def test_an_answer_key_struck_twice_answers_once(seat, desk):
    c = seated(seat, desk, "fail-signal at=BRK").drag(("token", "half:BRK"), ("tray", "BRK"))
    QApplication.setDoubleClickInterval(60_000)
    first = c.questions[0]
    right = next(o for words, o in first.options.items() if not first.replies[words].means)
    keys(c, right.key, right.key)
    assert [each.reply is not None for each in c.questions] == [True, False]


def test_going_back_to_a_call_leaves_no_answer_under_the_space_bar(seat, desk):
    c = seated(seat, desk, "authorise A from=ALD with=signal")
    c.screen.open_train("A")
    call, entries = c.wizard, desk.record.newest()
    c.screen.side.setCurrentIndex(0)
    c.screen.side.setCurrentWidget(call)
    keys(c, "Space", "Return")
    assert desk.record.newest() == entries and not any(each.reply for each in c.questions)


def test_a_double_click_opens_a_train_and_one_key_turns_it_back(seat, desk):
    c = seated(seat, desk, "train-at A at=ELL", "DAR-ELL")
    QTest.mouseDClick(c.screen.diagram, LEFT, pos=c.point("train", "A"))
    c.settle()
    first = c.wizard.call.offer.section
    keys(c, "Alt+W")
    assert {first, c.wizard.call.offer.section} == {"DAR-ELL", "ELL-FEN"}
    assert c.screen.trains.chosen.train == "A"


def test_a_catch_is_recorded_with_what_was_heard(seat, desk):
    c = seated(seat, desk, "authorise A from=ALD with=signal")
    c.screen.open_train("A")
    c.hear("None yet")
    assert "Heard: “None yet”" in desk.situation.entry.text


def test_a_driver_s_phone_is_not_given_as_the_signaller_s(desk):
    work(desk, "authorise A from=ALD with=signal by=Signaller phone=0491")
    assert "Signaller (0491)" not in desk.situation.entry.text
    assert desk.situation.state.trains["A"].phone == "0491"


def test_escape_closes_the_call_in_front(seat, desk):
    c = seated(seat, desk, "train-at 4SA8 at=ALD")
    typed(c, "4sa8")
    assert c.wizard
    keys(c, "Esc")
    assert c.screen.side.wizards == []
