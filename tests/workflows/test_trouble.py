"""Bad news and its banner, and that the wizards can reach whatever a drill can."""

import re

import pytest

from desktop.desk.situation import at_rest
from desktop.desk.standing import CORRECTING
from desktop.railway.geometry.layout import lay_out
from desktop.rules.actions import ACTIONS
from desktop.rules.state import Authority
from desktop.views.picture.sections import status_of
from desktop.views.picture.whole import figures
from desktop.views.reports.registers import post_log
from desktop.workflows.gestures import offer_for_drop
from desktop.workflows.offers import checks_on, job_for, objection, offers_in
from tests.support import ONE_WAY, SALTMARSH, TERRITORY, TWO_WAY, action, go, work
from tests.wandering import entered, wanderings


def test_two_clicks_raise_a_banner_that_names_those_at_risk_until_it_is_dealt_with(seat, desk):
    work(
        desk,
        f"{TWO_WAY}; {go('4SA8', 'ALD', 'ticket', 'phone=0491570156')}; "
        "train-at 7AS2 at=BRK phone=0491570157",
    )
    c = seat(desk)
    c.right_click("train", "7AS2", "has entered Aldgrove – Barrack Creek without authority")
    assert "7AS2 (0491570157) is, or may be, in the section WITHOUT AUTHORITY" in c.banner
    assert "At risk: 4SA8 (0491570156)" in c.banner
    c.drag(("train", "4SA8"), ("place", "BRK")).finish()
    assert "WITHOUT AUTHORITY" in c.banner
    c.drag(("train", "7AS2"), ("place", "BRK")).finish()
    assert c.banner == ""


def test_an_arrival_in_error_and_a_stray_that_cannot_move(seat, desk):
    work(desk, f"{TWO_WAY}; {go('A', 'ALD', 'staff')}; arrive A")
    c = seat(desk)
    c.right_click("train", "A", "reported in error")
    assert desk.situation.view("ALD-BRK").carried_by("A") == ("staff",)
    c.right_click("train", "A", "A has divided").finish()
    c.choose("Send an assisting train from Barrack Creek").finish(train="H")
    c.choose("H has brought A out at Barrack Creek").finish(portion="all")
    assert c.banner == "" and c.current.clear


def test_an_arrival_in_error_after_the_train_has_left_the_board(seat, desk):
    work(desk, f"{TWO_WAY}; {go('A', 'ALD', 'staff', 'phone=0491570156')}; arrive A; train-gone A")
    c = seat(desk).right_click("section", "", "The arrival of A was reported in error")
    assert "A (0491570156) is, or may be, in the section" in c.banner
    assert desk.situation.view("ALD-BRK").carried_by("A") == ("staff",)


def test_an_unknown_train_takes_two_clicks_too(controller):
    controller.right_click("section", "", "An unknown train")
    assert [stray.train for stray in controller.current.strays] == ["UNKN 1"]


def with_a_station_closed():
    closing = action("take-stock tokens=staff>WIC closed=WIC standing=1>WIC", "QUA-SAM")
    return entered(at_rest(SALTMARSH), closing)[0]


@pytest.mark.soak
def test_no_state_breaks_a_wizard_and_every_action_has_one(desk):
    reached, tried = set(), set()
    work(desk, "lose item=half:DAR; find item=half:DAR at=DAR renewed=true", "DAR-ELL")
    starts = [(desk.situation, each) for each in ("ALD-BRK", "DAR-ELL", "ELL-FEN", "STL-BFD")]
    work(desk, ONE_WAY)
    work(desk, "begin-manual-block from=BRK", "BRK-CAR")
    starts += [(at_rest(SALTMARSH), "QUA-WIC"), (with_a_station_closed(), "QUA-SAM")]
    for start, section in [*starts, (desk.situation, "ALD-BRK"), (desk.situation, "BRK-CAR")]:
        for situation in wanderings(start, section):
            view = situation.view(section)
            kind = section, view.current.working, status_of(view), len(view.current.occupants)
            for offer in offers_in(situation, section):
                # A wizard is tried once in each kind of state, whatever its trains are called.
                if (key := (kind, re.sub(r"T\d+", "T", offer.label))) in tried:
                    continue
                tried.add(key)
                job = job_for(situation, offer, rehearsal=True)
                for page in offer.procedure.remaining(job)[:2]:
                    checks_on(job.section, page)
                    reached |= {page.action.do, getattr(page.action, "authority", "")}
                for page in offer.procedure.remaining(job_for(situation, offer))[:1]:
                    checks_on(job.section, page)
    assert reached >= {*ACTIONS, *Authority} - set(CORRECTING)  # Those start from an entry.


@pytest.mark.parametrize("section", ["ALD-BRK", "DAR-ELL", "STL-BFD"])
@pytest.mark.soak
def test_any_drop_gives_an_offer_a_refusal_or_nothing(desk, section):
    schematic = lay_out(TERRITORY, lines=[TERRITORY.sections[section].line])
    meant = 0
    for situation in wanderings(desk.situation, section, walks=4):
        spots = [s for figure in figures(situation, schematic, desk.clock()) for s in figure.spots]
        for dragged in (spot for spot in spots if spot.marks):
            for target in spots:
                if offer := offer_for_drop(situation, dragged.element, target.element):
                    meant += objection(situation, desk.user, offer) is None
    assert meant > 100


def test_a_worksite_s_place_can_be_given_in_miles_and_chains(controller):
    c = controller.choose("Add a worksite").fill(name="Culvert", km="260m 90ch", speed="20")
    c.click(c.wizard.confirm)
    assert "“260m 90ch” is not a distance" in c.wizard.wanted.text()
    c.record(km="260m 40ch")
    assert [each.km for each in c.current.worksites] == [419.234]


def test_a_page_that_is_already_open_is_not_opened_twice(seat, desk):
    work(desk, ONE_WAY)
    c = seat(desk).choose("Authorise").record(train="A")
    reading_back = c.wizard
    c.menu("Section", "Have A read back")
    assert c.screen.side.wizards == [reading_back] and c.wizard is reading_back


def test_a_drop_on_a_train_in_the_section_says_why_it_is_refused(seat, desk):
    work(desk, f"{TWO_WAY}; {go('A', 'ALD', 'ticket')}; train-at B at=ALD")
    assert "Rule G3" in seat(desk).refused_drag(("train", "B"), ("train", "A"))


def test_a_half_that_travels_is_reported_past_each_post_afresh(seat, desk):
    work(desk, f"{ONE_WAY}; establish-post at=P420; establish-post at=P429")
    c = seat(desk).choose("Transfer a half-staff").record(means="rail").record(3, train="A")
    c.record(tail="yes").record(tail="no").finish()
    assert [post_log(desk, "ALD-BRK", site).rows[-1][4] for site in ("P420", "P429")] == [
        "Seen",
        "NOT SEEN",
    ]


def test_a_divided_train_its_follower_and_its_assistant_are_all_drawn(seat, desk):
    script = f"{go('A', 'ELL', 'signal')}; pass A at=I160; {go('B', 'ELL', 'signal')}"
    work(desk, f"{script}; fail A divided=true", "ELL-FEN")
    c = seat(desk, "ELL-FEN").choose("Send an assisting train from Fenwick Well").record(train="H")
    assert "which has DIVIDED" in c.wizard.form.script.text()
    c.finish()
    assert len({c.point("train", name).x() for name in "ABH"}) == 3


def test_a_restrained_crew_is_told_that_it_still_is(seat, desk):
    work(desk, f"{ONE_WAY}; authorise A from=ALD with=ticket; restrain A")
    assert "still applies" in seat(desk).choose("Have A read back").wizard.form.script.text()


def test_a_train_inside_is_warned_of_a_new_worksite(seat, desk):
    work(desk, go("A", "ALD", "signal", "phone=555"))
    c = seat(desk).choose("Add a worksite").record(name="Culvert", km="430", speed="20")
    assert c.wizard.about.text() == "Call A (555)."
    assert "Worksite Culvert, at 430 km" in c.wizard.form.script.text()


def test_a_train_cannot_be_said_to_arrive_before_it_left(seat, desk):
    work(desk, go("A", "ALD", "signal"))
    c = seat(desk).choose("A has arrived").fill(earlier="23:00").answer()
    c.click(c.wizard.confirm)
    assert (
        "before the train’s last report, at 23:42" in c.wizard.notice.text() and not c.current.clear
    )
    c.fill(earlier="").click(c.wizard.confirm)
    assert c.current.clear


def test_the_selection_follows_the_wizard_in_front(controller):
    first = controller.choose("Add a worksite").wizard
    controller.screen.go_to("DAR-ELL")
    controller.choose("Put a train on the board").screen.side.setCurrentWidget(first)
    controller.close_wizard()
    assert controller.screen.selected == "ALD-BRK"
