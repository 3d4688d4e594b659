import pytest

from desktop.railway.books import PROFILES
from desktop.rules.actions import ACTIONS
from desktop.rules.books.staff_and_ticket import stranding_warning
from desktop.rules.catalogue import citation
from desktop.rules.decide import CONFIRMATIONS
from desktop.rules.signals import Aspect, boundary_aspect, departure_aspect
from tests.rules.cases import CASES, SIDING_BEYOND_A_SIGNAL, with_detail
from tests.rules.stories import surprise
from tests.support import TWO_WAY, action, go, work


@pytest.mark.parametrize("name", CASES)
def test_rule(name):
    assert surprise(*CASES[name]) == ""


def test_k6_a_follower_waits_for_the_whole_section_unless_permissive():
    script = f"{go('A', 'ELL', 'signal')}; pass A at=I160; !K6 authorise B from=ELL with=signal"
    assert surprise("ELL-FEN", script, with_detail(permissive=False)) == ""


def test_k7_nothing_follows_a_train_bound_for_a_siding():
    assert surprise(*SIDING_BEYOND_A_SIGNAL) == ""


def test_h6_a_worksite_warning_goes_with_the_notice_from_the_third_worksite(desk):
    work(
        desk, f"{TWO_WAY}; add-worksite name=A km=415 speed=40; add-worksite name=B km=420 speed=20"
    )
    two = work(desk, "authorise T from=ALD with=staff")
    three = work(
        desk, "cancel T; add-worksite name=C km=430 speed=10; authorise T from=ALD with=staff"
    )
    assert [str(form.ref) for form in two.forms] == ["notice-1"]
    assert [str(form.ref) for form in three.forms] == ["notice-2", "worksite-warning-1"]


def test_only_the_latest_trains_to_leave_the_board_are_remembered(desk, monkeypatch):
    monkeypatch.setattr("desktop.rules.evolving.evolve.GONE_REMEMBERED", 2)
    for train in "ABAC":
        work(desk, f"{go(train, 'ALD', 'signal')}; arrive {train}; train-gone {train}")
    assert list(desk.situation.state.gone) == ["A", "C"]


def test_signals_drop_to_stop_as_a_half_leaves_its_lock(desk):
    def aspects(section):
        view = desk.situation.view(section)
        return [departure_aspect(view, end) for end in view.layout.ends]

    assert aspects("ALD-BRK") == [Aspect.FREE, Aspect.FREE]
    work(desk, "authorise A from=ALD with=signal")
    assert aspects("ALD-BRK") == [Aspect.PROCEED, Aspect.STOP]
    work(desk, "cancel A; withdraw at=BRK")
    assert aspects("ALD-BRK") == [Aspect.STOP, Aspect.STOP]
    work(desk, "withdraw at=DAR", "DAR-ELL")
    assert aspects("DAR-ELL") == [Aspect.STOP, Aspect.FREE]


def test_b2_a_post_shows_proceed_only_while_a_train_is_let_past(desk):
    seen = []
    for step in (
        f"{TWO_WAY}; establish-post at=P420; {go('A', 'ALD', 'ticket')}",
        "proceed A at=P420",
        "pass A at=P420",
    ):
        work(desk, step)
        seen.append(boundary_aspect(desk.situation.view("ALD-BRK"), "P420"))
    assert seen == [Aspect.STOP, Aspect.PROCEED, Aspect.STOP]


def test_t2_taking_the_staff_from_a_waiting_train_is_warned_of(desk):
    work(desk, "train-at A at=STL; train-at B at=STL", "STL-BFD")
    section = desk.situation.view("STL-BFD")
    assert "strands B at Southall" in stranding_warning(
        section, action("authorise A from=STL with=staff")
    )
    assert stranding_warning(section, action("authorise A from=STL with=ticket")) == ""


def test_a_refusal_cites_its_book_or_owns_up_to_being_ours():
    assert "Brookfield Rail rule 5003, section 4.4" in citation("G7", PROFILES["pilot-key"])
    assert "Pilotstaff’s own reading" in citation("G7", PROFILES["half-staff"])


def test_every_confirmation_has_its_words():
    assert {name for kind in ACTIONS.values() for name in kind.confirmations} == set(CONFIRMATIONS)
