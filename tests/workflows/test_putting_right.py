"""At the screen, putting a slip right is as easy as the slip was."""

from datetime import timedelta

import pytest
from PySide6.QtWidgets import QMenu

from desktop.desk.desk import Desk
from desktop.rules.paper.boxes import Box
from desktop.views.train_list import Attention
from tests.support import ONE_WAY, TWO_WAY, VALLEY, go, work

POST = f"{TWO_WAY}; establish-post at=P420 by=Hal"
IN_ITS_LOCK = {"has:ALD": "half:ALD=lock", "has:BRK": "half:BRK=lock"}


def pick_from_menu(c, words):
    menu = [each for each in c.screen.findChildren(QMenu) if each.isVisible()][-1]
    c.trigger(menu, words)
    menu.close()
    return c


def stock(c, **answers):
    """Stock is asked for by itself once a section is in doubt."""
    assert c.screen.side.front.heading.text().startswith("Take stock")
    c.screen.side.take_up(c.screen.side.front)
    for key, value in answers.items():
        c.fill(**{key: value})
    for ask in c.wizard.page.asks:
        if ask.key.startswith("more") and not ask.answered:
            c.fill(**{ask.key: "no"})
    return c


def test_the_last_entry_is_taken_back_once_the_driver_has_been_asked(seat, desk):
    work(desk, f"{TWO_WAY}; {go('A', 'ALD', 'staff')}; arrive A")
    c = seat(desk)
    c.click(c.screen.record.put_right)
    pick_from_menu(c, "This did not happen")
    afterwards = c.wizard.afterwards.text()
    assert "A, Aldgrove to Barrack Creek on the pilot staff: departed" in afterwards
    assert "The pilot staff is with A, not held at Barrack Creek" in afterwards
    assert "the entry stands" in c.hear("Just as the entry says").wizard.catch.text()
    assert c.current.clear
    c.record()
    assert c.screen.link.situation.view("ALD-BRK").carried_by("A") == ("staff",)
    rows = c.screen.record.entries.rows
    assert [rows.shown(n).cells[3][:14] for n in range(3) if rows.shown(n).struck] == [
        "DID NOT HAPPEN"
    ]


def test_a_slip_that_has_been_built_on_says_so_and_leads_to_taking_stock(seat, desk):
    work(desk, f"{go('A', 'ALD', 'signal')}; arrive A; {go('B', 'BRK', 'signal')}")
    c = seat(desk).right_click("train", "A", "This did not happen")
    assert "IN DOUBT" in c.wizard.afterwards.text()
    assert "Alpha may be in it. Be ready to STOP" in c.record().screen.side.front.page.say
    assert {each.need for each in c.screen.trains.rows.rows} == {Attention.IN_TROUBLE}
    c.hear("may not be clear")
    stock(c.record(), **IN_ITS_LOCK, **{"train:A": "inside", "train:B": "inside"})
    assert "A and B are AT RISK" in c.wizard.afterwards.text()
    c.record()
    assert [c.wizard.heading.text(), c.current.doubts] == ["Warn B", ()]


def test_a_time_and_a_number_are_corrected_from_the_record(seat, desk):
    work(desk, "authorise 4SA9 from=ALD with=signal")
    desk.clock.now += timedelta(minutes=10)
    work(desk, "depart 4SA9")
    c = seat(desk)
    for choice, answers in (("another time", {"time": "2345"}), ("number", {"to": "4sa8"})):
        c.screen.record.show_entry(3)
        c.press(c.screen.record, "Correct")
        pick_from_menu(c, choice).record(**answers)
    situation = desk.situation
    assert situation.times.time(situation.ledger.reported["4SA8"]) == "23:45"
    assert list(situation.state.trains) == ["4SA8"]


def test_an_authority_given_in_error_is_cancelled(seat, desk):
    work(desk, "authorise A from=ALD with=signal")
    c = seat(desk)
    c.menu("Record", "Put right the last entry")
    assert pick_from_menu(c, "This did not happen").record().current.clear


def test_a_refused_drop_can_be_entered_as_done_and_stock_finds_the_truth(seat, desk):
    work(desk, f"{ONE_WAY}; {go('A', 'ALD', 'ticket')}")
    c = seat(desk)
    c.menu("Section", "Put back the Barrack Creek half-staff")
    c.click(c.screen.toast.way_out)
    assert not c.questions and "IN DOUBT" in c.wizard.afterwards.text()
    c.record()
    assert desk.situation.entry.kind == "breach" and "IN DOUBT" in c.banner
    stock(c, **{"has:ALD": "half:ALD=ALD", "has:BRK": "half:BRK=lock", "train:A": "inside"})
    assert "is in its lock at Barrack Creek, not secured" in c.wizard.afterwards.text()
    assert c.record().current.untested == {"BRK"}


def test_a_refusal_in_a_wizard_can_be_entered_as_done(seat, desk):
    work(desk, "train-at B at=CAR")
    c = seat(desk).choose("Signal a train from Aldgrove").fill(train="B")
    c.click(c.wizard.anyway)
    c.record()
    assert c.current.doubted == ["B"] and c.current.movements[0].outdated


def test_stock_is_asked_openly_and_two_ends_cannot_have_one_staff(seat, record, clock):
    desk = Desk.begin(record, VALLEY, clock)
    work(desk, "send item=staff to=CHM", "ASH-CHM")
    c = seat(desk, "ASH-CHM")
    c.menu("Section", "The train staff is not on the road")
    assert not any(ask.answered for ask in c.screen.side.front.page.asks if ask.needed)
    stock(c, **{"has:ASH": "staff=ASH", "has:CHM": "staff=CHM"})
    assert "cannot both be true" in c.wizard.warning.text()
    c.fill(**{"has:CHM": "nothing"}).record()
    assert desk.situation.view("ASH-CHM").lies_at("staff", "ASH") and c.current.clear


def test_a_failed_train_that_the_desk_never_knew_can_be_assisted(controller):
    c = controller
    c.menu("Section", "A train that is not shown here has failed")
    stock(c.record(train="X", km="420"), **IN_ITS_LOCK, **{"train:X": "inside"}).record()
    assert "Send an assisting train from Aldgrove to X" in c.suggestions


def test_a_post_that_is_left_puts_two_trains_in_one_block(seat, desk):
    work(desk, f"{POST}; {go('A', 'ALD', 'ticket')}; pass A at=P420; {go('B', 'ALD', 'ticket')}")
    c = seat(desk).right_click("site", "P420", "has had to leave")
    inside = {"train:A": "inside", "train:B": "inside"}
    stock(c, **{"has:ALD": "staff=ALD", "has:BRK": "nothing"}, **inside, manned="no").record()
    assert "A and B are AT RISK: they are in one block. Stop B" in c.banner


@pytest.mark.parametrize(("claim", "holder"), [("yes", "Gang"), ("no", "")])
def test_a_possession_that_was_really_taken_is_asked_about_by_name(seat, desk, claim, holder):
    work(desk, "take-possession holder=Gang really=true")
    c = seat(desk)
    c.click(c.screen.banner.lines[0])
    assert stock(c, **IN_ITS_LOCK, claim=claim).record().current.possession == holder


def test_the_end_of_working_on_paper_leads_to_taking_stock(controller):
    c = controller
    c.menu("Shift", "Catch up from paper")
    c.press(c.dialog, "There is nothing more on paper")
    c.press(c.dialog, "Put them in doubt")
    assert all(
        c.desk.situation.state.section(each).doubts for each in c.desk.situation.network.sections
    )
    assert c.wizard.heading.text().startswith("Take stock")


def test_the_improbable_is_queried_and_still_taken(seat, desk):
    work(desk, go("A", "ALD", "signal"))
    c = seat(desk).choose("Add a worksite").fill(name="Bridge", km="430", speed="400")
    assert "faster than any train runs" in c.wizard.warning.text()
    c.close_wizard()
    assert "very quick" in c.choose("A has arrived").answer().wizard.warning.text()
    assert not c.current.clear and c.record().current.clear


def test_a_train_that_stands_elsewhere_is_not_moved_unasked(seat, desk):
    work(desk, "train-at 4SA8 at=CAR")
    c = seat(desk).right_click("place", "ALD", "Put a train on the board").fill(train="4sa 8")
    assert "standing at Carrow" in c.wizard.warning.text()
    c.click(c.wizard.confirm)
    assert desk.situation.state.trains["4SA8"].at == "CAR"
    c.record()
    assert desk.situation.state.trains["4SA8"].at == "ALD"


def test_a_half_done_wizard_forgets_a_train_that_has_left_the_board(seat, desk):
    work(desk, f"{ONE_WAY}; train-at X at=ALD")
    c = seat(desk).drag(("token", "half:ALD"), ("train", "X")).record()
    assert c.wizard.call.train == "X"
    work(desk, "train-gone X")
    c.settle()
    assert c.wizard is None and c.choose("Carry on").wizard.call.train == ""


def test_a_caution_on_a_signal_is_spoken_and_read_back(seat, desk):
    c = seat(desk).choose("Signal a train from Aldgrove").record(train="A", caution="Cattle")
    assert "Proceed at caution: Cattle" in c.wizard.form.script.text()
    assert c.record().desk.situation.entry.kind == "read-back"


def test_a_reissued_authority_keeps_its_facing_points(seat, desk):
    work(desk, f"{ONE_WAY}; authorise A from=ALD with=ticket facing_points=Clipped; cancel A")
    c = seat(desk).choose("Authorise a train from Aldgrove").record()
    assert "Facing points: Clipped" in c.wizard.form.script.text()


def test_a_train_that_has_overrun_is_asked_about_the_staff_behind_it(seat, record, clock):
    desk = Desk.begin(record, VALLEY, clock)
    work(desk, f"{go('A', 'ASH', 'staff')}; report-unauthorised A beyond=CHM", "ASH-CHM")
    c = seat(desk, "CHM-DEN").choose("A has come out complete").fill(at="CHM", aboard="no")
    assert (
        "makes the train staff of Ashcombe – Chalk Mill lost"
        in c.hear_the_tokens().wizard.warning.text()
    )
    assert c.record().desk.situation.view("ASH-CHM").lost


def test_a_train_stopped_short_of_a_washout_is_set_back(seat, desk):
    work(desk, f"{go('A', 'ALD', 'signal')}; block-line reason=Washout; restrain A")
    c = seat(desk)
    assert not [each for each in c.suggestions if "Lift" in each]
    assert "lifted for this one move" in c.choose("set back").wizard.form.script.text()
    assert "into the danger" in c.hear("Behind A").wizard.catch.text()
    assert c.record().current.movements[0].setting_back


@pytest.mark.parametrize(
    ("script", "relieved"),
    [
        (POST, "Hal as handsignaller at P420"),
        ("withdraw at=ALD; withdraw at=BRK; take-possession holder=Gang", "Gang as holder"),
    ],
)
def test_whoever_holds_a_job_on_the_ground_is_relieved_by_name(seat, desk, script, relieved):
    work(desk, script)
    c = seat(desk)
    c.menu("Section", f"Relieve {relieved}")
    c.record(name="Robin")
    assert "Robin" in (c.current.possession, *(post.handsignaller for post in c.current.posts))


def test_a_false_failure_is_taken_back_with_the_position_that_was_given_for_it(seat, desk):
    work(desk, f"{ONE_WAY}; {go('A', 'ALD', 'ticket')}")
    was, failure = desk.situation.state, work(desk, "fail A").entry
    work(desk, "fail A km=420")
    c = seat(desk)
    c.screen.record.show_entry(failure.number)
    c.press(c.screen.record, "Correct")
    assert "A stands at 420 km" in pick_from_menu(c, "did not happen").wizard.afterwards.text()
    c.click(c.wizard.first)
    assert c.record().record().desk.situation.state == was


def test_an_arrival_that_nobody_can_vouch_for_puts_the_section_in_doubt(seat, desk):
    work(desk, f"{go('A', 'ALD', 'signal')}; arrive A")
    c = seat(desk)
    c.menu("Record", "Put right the last entry")
    c.click(pick_from_menu(c, "did not happen").hear("do not know").wizard.instead)
    assert c.current.doubted == ["A"]


def test_a_train_is_not_struck_off_the_railway_by_one_careless_pick(seat, desk):
    work(desk, "doubt A reason=Unsure")
    c = stock(seat(desk).choose("Take stock"), **IN_ITS_LOCK, **{"train:A": "gone"})
    assert "may be inside" in c.hear("Nobody can find it").wizard.catch.text()


def test_a_train_s_row_opens_its_next_step_and_not_a_page_that_has_lapsed(seat, desk):
    work(desk, "authorise A from=ALD with=signal")
    c = seat(desk).choose("Record the departure of A")
    work(desk, "block-line")
    c.settle()
    c.screen.open_train("A")
    assert c.wizard.heading.text() == "Cancel the authority for A"


def test_a_train_in_doubt_is_told_to_stop_and_not_to_stay_where_it_may_never_have_been(desk):
    work(desk, f"{go('A', 'ALD', 'signal')}; arrive A; doubt train=A")
    said = {item.box: item.text for item in work(desk, "restrain A").forms[0].items}
    assert said[Box.PLACE] == "Where it now is" and "STOP NOW" in said[Box.RESTRAINT]
