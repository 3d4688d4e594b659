"""What released versions stored opens whole, on each store."""

from datetime import timedelta

import pytest
from msgspec.structs import replace

from desktop.desk.body import HaltsDeclared, body_of
from desktop.desk.desk import Desk
from desktop.desk.wording.read_back import terms
from desktop.forms.authority import form_pdf
from desktop.record.store import Query, Record
from desktop.record.verify import verify
from desktop.shift.people import sign_in
from desktop.views.filed_forms import as_it_stands, register
from tests.record.released import released_record
from tests.support import PASSWORD, TERRITORY, TWO_WAY, action, go, text_of, work


def test_format_1_opens_whole_and_can_be_worked(location):
    """It has every kind of event and form that the format had."""
    with Record(released_record("format_1", location)) as record:
        desk = Desk(record)
        assert verify(record).fault == ""
        assert (
            len({type(event) for entry in record.entries() for event in body_of(entry).events})
            == 50
        )
        forms = [as_it_stands(desk, each) for each in register(desk, Query(), 1000)]
        assert len({each.form.ref.kind for each in forms}) == 8
        assert text_of(form_pdf(forms, reprint=True)).count("COPY") == 9
        sign_in(desk.actor, "Sam", PASSWORD)
        assert "with the pilot staff" in work(desk, "arrive Ōtaki").entry.text


@pytest.fixture
def mid_trouble(location, clock):
    """Left by the first release with trains failed, a recovery made and a notice in force."""
    clock.now += timedelta(hours=2)
    with Record(released_record("format_1_trouble", location)) as record:
        yield Desk(record, clock)


def test_an_old_assistant_is_cleared_by_name_and_an_old_post_is_told_again(mid_trouble):
    assert "Still in the section: H" in work(mid_trouble, "recover J at=BRK").entry.text
    work(mid_trouble, "arrive H at=ALD")
    assert mid_trouble.actor.would_refuse(action("authorise H from=ALD with=ticket")).rule == "B2"
    work(mid_trouble, "tell-post at=P420 next_from=ALD; authorise H from=ALD with=ticket")


def test_an_old_recovery_is_withdrawn_whole(mid_trouble):
    work(mid_trouble, "withdraw-arrival K", "BRK-CAR")
    strays = mid_trouble.situation.state.section("BRK-CAR").strays
    assert {(each.train, each.divided) for each in strays} == {("B", True), ("K", False)}


def test_an_old_authority_has_its_points_read_back_and_an_old_notice_is_cancelled(mid_trouble):
    situation = mid_trouble.situation
    section = situation.view("DAR-ELL")
    assert "Facing points: No. 3." in terms(situation, section, section.movement("C"))
    ending = work(mid_trouble, "cancel C; separate at=DAR", "DAR-ELL")
    assert "Special Train Notice 1 cancelled" in ending.entry.text


SIGNALLED = go("A", "ALD", "signal")
AT_A_POST = f"{TWO_WAY}; establish-post at=P420; {go('A', 'ALD', 'ticket')}"


@pytest.mark.parametrize(
    "script",
    [
        "block-line",
        "add-restriction name=R km=420 speed=20",
        "add-worksite name=W km=420 to_km=422 speed=20",
        f"{SIGNALLED}; fail A; withdraw at=ALD; withdraw at=BRK; take-possession holder=G",
        "authorise A from=ALD to=ALD with=signal",
        f"{SIGNALLED}; set-back A",
        f"{SIGNALLED}; report-unauthorised A beyond=BRK",
        f"{SIGNALLED}; fail A km=420",
        f"{SIGNALLED}; fail A; resume A",
        f"{SIGNALLED}; fail A; authorise H from=ALD with=assist",
        f"{SIGNALLED}; fail A divided=true; found-complete A",
        f"{SIGNALLED}; fail A divided=true; report-unauthorised A",
        f"{SIGNALLED}; fail A divided=true; arrive A portion=front",
        f"{AT_A_POST}; pass A at=P420 tail_marker=false",
        f"{AT_A_POST}; pass A at=P420 next_from=BRK",
        f"{AT_A_POST}; proceed A at=P420; fail A divided=true; pass A at=P420",
        f"{AT_A_POST}; arrive A handed_in=staff",
    ],
)
def test_what_the_first_release_would_misread_has_a_name_that_it_refuses(desk, script, tmp_path):
    """That release stops at an event or a kind of form that it does not know."""

    def names(entries):
        bodies = [body_of(entry) for entry in entries]
        return {type(e) for b in bodies for e in b.events} | {
            f.ref.kind for b in bodies for f in b.forms
        }

    with Record(released_record("format_1", str(tmp_path / "old.db"))) as old:
        known = names(old.entries())
    assert names([work(desk, script).entry]) - known


def test_a_record_of_a_line_with_a_halt_has_an_event_that_the_first_release_refuses(record, clock):
    first, second, *rest = (line := TERRITORY.lines[0]).places
    places = (first, replace(second, halt=True), *rest)
    Desk.begin(record, replace(TERRITORY, lines=(replace(line, places=places, details=()),)), clock)
    assert HaltsDeclared() in body_of(next(iter(record.entries()))).events
