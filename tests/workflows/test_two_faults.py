"""The true entry for each thing that can go wrong, through the real window."""

from desktop.desk.body import body_of
from desktop.shift.concerns import concerns
from desktop.views.reports.registers import post_log
from tests.support import KEY_AT_DAR, ONE_WAY, TWO_WAY, go, work

POST = f"{TWO_WAY}; establish-post at=P420"


def handed_over(desk):
    lines = [line.name for line in desk.situation.network.lines]
    return " ".join(each.text for each in concerns(desk.situation, lines))


def last_entry(desk):
    return desk.situation.entry.text


def test_a_failure_is_recorded_at_once_then_asks_where_and_the_assistant_is_told(seat, desk):
    work(desk, f"{POST}; {go('A', 'ALD', 'ticket')}")
    c = seat(desk).right_click("train", "A", "A has failed")
    assert "FAILED" in c.banner and c.wizard.heading.text() == "Where does A stand?"
    c.finish(km="416.5")
    assert "at 416.5 km" in c.banner and "at 416.5 km" in handed_over(desk)
    c.choose("Send an assisting train from Barrack Creek").record(train="H")
    script = c.wizard.form.script.text()
    assert "which stands between Aldgrove and P420, at 416.5 km" in script
    assert "Come out at Barrack Creek" in script and "Obey the block post" in script


def test_a_failure_outside_the_train_s_blocks_puts_the_section_in_doubt(seat, desk):
    work(desk, f"{POST}; {go('A', 'ALD', 'ticket')}; fail A")
    c = seat(desk).choose("Say where A stands").finish(km="432.5")
    assert "outside the blocks that it holds" in c.banner
    assert c.suggestions == ["Take stock"]


def test_a_divided_train_is_recoupled_and_goes_on(seat, desk):
    work(desk, f"{go('A', 'ALD', 'signal')}; fail A divided=true")
    c = seat(desk).choose("A has been recoupled").finish().choose("A can move again").finish()
    assert c.banner == "" and last_entry(desk) == "A can move again."
    assert c.choose("A has arrived").finish().current.clear


def test_a_no_to_complete_offers_the_front_portion_and_the_rear_is_drawn_back(seat, desk):
    work(desk, f"{TWO_WAY}; {go('A', 'ALD', 'staff')}")
    c = seat(desk).choose("A has arrived").hear("no tail marker")
    c.click(c.wizard.instead)
    c.finish()
    assert "The rear of A has been LEFT in the section" in c.banner
    assert "REAR PORTION of A" in handed_over(desk)
    assert desk.situation.view("ALD-BRK").lies_at("staff", "BRK")
    assert c.point("train", "A rear") != c.point("train", "A")
    c.choose("Send an assisting train from Aldgrove").finish(train="H")
    c.drag(("train", "H"), ("place", "ALD")).finish()
    assert c.banner == "" and c.current.clear


def test_a_train_taken_for_divided_proves_whole(seat, desk):
    work(desk, f"{go('A', 'ALD', 'signal')}; fail A divided=true; arrive A portion=front")
    c = seat(desk).right_click("train", "A rear", "A was whole after all").finish()
    assert c.current.clear and "It left nothing in the section" in last_entry(desk)


def test_a_recovery_asks_about_every_other_failed_train(seat, desk):
    script = f"{go('A', 'ALD', 'signal')}; fail A; {go('H', 'ALD', 'assist')}; fail H"
    work(desk, f"{script}; {go('J', 'BRK', 'assist', 'assisting=A')}")
    c = seat(desk).choose("J has brought A out at Barrack Creek").finish(also="no")
    assert "Still in the section: H" in last_entry(desk) and "H (" in c.banner
    c.choose("H can move again").finish().choose("H has come out").finish(at="ALD")
    assert c.current.clear


def test_an_assistant_comes_back_alone(seat, desk):
    work(desk, f"{go('A', 'ALD', 'signal')}; fail A; {go('H', 'BRK', 'assist')}")
    c = seat(desk).choose("H has come back to Barrack Creek alone").finish()
    assert [each.train for each in c.current.movements] == ["A"]


def test_an_overrun_takes_two_clicks_and_shows_in_both_sections(seat, desk):
    work(desk, f"{TWO_WAY}; {go('A', 'ALD', 'staff')}")
    c = seat(desk).right_click("train", "A", "overrun Barrack Creek")
    assert c.banner.count("WITHOUT AUTHORITY") == handed_over(desk).count("without authority") == 2
    c.choose("A has come out").finish(at="CAR")
    assert c.banner == "" and "The pilot staff is held at Carrow" in handed_over(desk)
    c.choose("Send the pilot staff to Barrack Creek").finish()


def test_an_arrival_in_a_siding_asks_for_the_points(seat, desk):
    work(desk, "report-unauthorised X", "DAR-ELL")
    c = (
        seat(desk, "DAR-ELL")
        .choose("X has come out")
        .fill(at="QRY")
        .hear("X, with its tail marker")
        .hear("Foul")
    )
    assert "until it is locked in" in c.wizard.catch.text() and not c.current.clear
    assert c.finish().current.clear


def test_the_line_is_blocked_in_two_clicks_and_the_train_inside_sets_back(seat, desk):
    work(desk, f"{POST}; {go('A', 'ALD', 'staff')}; pass A at=P420")
    c = seat(desk).right_click("section", "", "Block the line")
    assert "BLOCKED: no reason has been given yet" in c.banner
    c.finish(reason="Washout at 431 km")
    assert "BLOCKED: Washout at 431 km" in handed_over(desk)
    c.choose("Tell A to set back")
    script = c.wizard.form.script.text()
    assert "Set back at caution to Aldgrove" in script and "Obey the block post" in script
    assert "SETTING BACK" in handed_over(c.finish().desk)
    c.drag(("train", "A"), ("place", "ALD")).finish()
    c.choose("The line is safe").finish(by="The inspector")
    assert c.banner == "" and desk.situation.view("ALD-BRK").lies_at("staff", "ALD")


def test_a_shunt_goes_there_and_back_in_every_book(seat, desk):
    work(desk, TWO_WAY)
    work(desk, KEY_AT_DAR, "DAR-ELL")
    for section, entry, answers in (
        ("ALD-BRK", "Aldgrove", {}),
        ("BRK-CAR", "Carrow", {}),
        ("DAR-ELL", "Darrin", {}),
        ("STL-BFD", "Southall", {"shunter": "Yard", "shunter_phone": "1"}),
    ):
        c = seat(desk, section)
        c.menu("Section", f"in from {entry}, there and back")
        c.finish(train=section[0] + "9", **answers).choose(f"arrived back at {entry}").finish()
        assert f"arrived complete at {entry}" in last_entry(desk) and c.current.clear


def test_no_tail_marker_raises_an_alert_until_the_train_is_seen_complete(seat, desk):
    work(desk, f"{POST}; {go('A', 'ALD', 'ticket')}")
    c = seat(desk).choose("A has passed P420").fill(tail="no", stood="2358")
    assert "NO TAIL MARKER" in c.finish().banner and "NO TAIL MARKER" in handed_over(desk)
    assert post_log(desk, "ALD-BRK", "P420").rows[-1][1::3] == ("23:58", "NOT SEEN")
    assert c.choose("complete beyond P420 after all").finish(tail="yes").banner == ""


def test_crews_are_warned_of_vehicles_that_a_train_with_no_tail_may_have_left(seat, desk):
    work(desk, f"{POST}; {go('A', 'ALD', 'ticket')}; pass A at=P420")
    c = seat(desk).right_click("train", "A", "no tail marker at P420 after all").finish()
    c.right_click("train", "A", "set back")
    assert "vehicles that you may have left behind" in c.wizard.form.script.text()
    c.close_wizard()
    c.right_click("train", "A", "A has failed").finish(km="427")
    c.choose("Send an assisting train from Aldgrove").record(train="H")
    assert "at 427 km, and may have left vehicles behind it" in c.wizard.form.script.text()


def test_a_train_that_moves_again_hears_what_has_happened_meanwhile(seat, desk):
    work(desk, f"{go('A', 'ALD', 'signal')}; fail A; report-unauthorised X; block-line reason=Slip")
    c = seat(desk).right_click("train", "A", "A can move again")
    assert "could run into danger" in c.fill(danger="ahead").wizard.warning.text()
    script = c.fill(danger="behind").wizard.form.script.text()
    assert "Look out for X-ray" in script and "BLOCKED: Slip" in script


def test_a_post_that_expects_the_other_way_is_told_first(seat, desk):
    work(desk, f"{TWO_WAY}; establish-post at=P420 first_from=BRK")
    c = seat(desk).choose("Authorise a train from Aldgrove")
    assert c.wizard.heading.text() == "Tell P420 that the next train is from Aldgrove"
    c.record().finish(train="A", next="following")
    assert "It expects the next from Aldgrove" in handed_over(desk)


def test_a_post_that_is_told_wrongly_raises_an_alert(seat, desk):
    script = f"{POST}; establish-post at=P429; {go('A', 'ALD', 'ticket')}; pass A at=P420"
    work(desk, f"{script}; {go('B', 'ALD', 'ticket')}; pass A at=P429 next_from=BRK")
    c = seat(desk)
    assert "but B has yet to pass it" in c.banner
    assert c.choose("Tell P429 that the next train is from Aldgrove").finish().banner == ""


def test_what_was_handed_in_is_asked_openly_and_believed(seat, desk):
    work(desk, f"{TWO_WAY}; {go('A', 'ALD', 'ticket')}")
    c = seat(desk).choose("A has arrived").answer()
    assert c.wizard.form.in_hand.question == "What has it arrived with?"
    assert "not what the record has" in c.fill(handed_in="staff").wizard.warning.text()
    c.click(c.wizard.confirm)
    assert "A handed in the pilot staff at Barrack Creek, and was not known" in c.banner
    c.choose("Authorise a train from Barrack Creek").finish(train="B", next="opposing")
    assert "The pilot staff is lost" in c.choose("B has arrived").finish(handed_in="nothing").banner


def test_a_through_train_hands_in_the_staff_and_one_that_keeps_it_must_give_it_up(seat, desk):
    work(desk, f"withdraw item=staff; {go('A', 'STL', 'staff')}", "STL-BFD")
    c = seat(desk, "STL-BFD").choose("A has arrived").record(handed_in="staff", kept="no")
    assert "with the train staff, handed in" in last_entry(desk)
    work(desk, f"{go('A', 'BFD', 'staff')}; arrive A; {go('A', 'STL', 'staff')}", "STL-BFD")
    c.wait_until(lambda: "A has arrived" in c.suggestions[0])
    c.choose("A has arrived").record(handed_in="staff", kept="yes")
    assert "With the driver of A" in handed_over(desk)
    c.right_click("train", "A", "off the board")
    assert "Hand in the train staff" in c.wizard.form.before.text()
    c.close_wizard()
    c.menu("Section", "Grant a possession")
    assert c.wizard.form.checks[0].name == "tokens-surrendered"


def test_facing_points_are_read_out_and_read_back_by_themselves(seat, desk):
    work(desk, ONE_WAY)
    c = seat(desk).choose("Authorise").record(train="A", facing_points="No. 7, set for the loop")
    assert "Facing points: No. 7, set for the loop." in c.wizard.form.script.text()
    c.record()
    steps = [step.text for step in body_of(desk.situation.entry).steps]
    assert "Has read back: Facing points: No. 7, set for the loop." in steps


def test_a_signalled_train_is_told_of_worksites(seat, desk):
    work(desk, "add-worksite name=Culvert km=430 speed=20")
    c = seat(desk).choose("Signal a train from Aldgrove")
    assert c.wizard.form.script.text().splitlines() == [
        "NEW since you last passed: worksite Culvert.",
        "Worksite Culvert, at 430 km, between P429 and Barrack Creek: 20 km/h.",
    ]
    c.record(train="A")
    assert "Barrack Creek: 20 km/h" in body_of(desk.situation.entry).steps[0].text


def test_a_signal_needs_the_manager_while_the_other_key_is_lost(seat, desk):
    work(desk, "lose item=half:ELL", "DAR-ELL")
    c = seat(desk, "DAR-ELL")
    c.menu("Section", "Signal a train from Darrin")
    c.record(train="A", approved_by="The manager")
    assert "Approved by The manager" in last_entry(desk)


def test_a_train_that_left_before_its_authority_lapsed_is_reported_as_it_is(seat, desk):
    work(desk, "authorise A from=ALD with=signal; block-line reason=Slip")
    c = seat(desk).choose("Cancel the authority for A").hear("already gone")
    c.click(c.wizard.instead)
    assert [stray.train for stray in c.current.strays] == ["A"]
