"""The shift's work outlives a change to the network."""

import pytest
from msgspec.structs import replace

from desktop.desk.revising import revise_network
from desktop.forms.handover import handover_pdf
from desktop.railway.line import Place
from desktop.rules.refusal import Refusal
from desktop.shift.handover import report_now
from tests.support import TERRITORY, action, go, text_of, work

LINE, *OTHERS = TERRITORY.lines
ALD, BRK, CAR = LINE.places


def with_line(*places, name=LINE.name):
    return replace(TERRITORY, lines=(replace(LINE, name=name, places=places, details=()), *OTHERS))


# Each with the sections that Barrack Creek – Carrow became.
REVISIONS = {
    "a place renamed": (with_line(ALD, BRK, replace(CAR, id="CRW")), ["BRK-CRW"]),
    "the line renamed": (with_line(ALD, BRK, CAR, name="Plateau line"), ["BRK-CAR"]),
    "the line reversed": (with_line(CAR, BRK, ALD), ["CAR-BRK"]),
    "measured again": (with_line(*(replace(p, km=p.km - 400) for p in LINE.places)), ["BRK-CAR"]),
    "divided": (with_line(ALD, BRK, Place("MID", "Midway", 444), CAR), ["BRK-MID", "MID-CAR"]),
    "merged": (with_line(ALD, CAR), ["ALD-CAR"]),
    "removed": (with_line(ALD, BRK), []),
    "the line removed": (replace(TERRITORY, lines=tuple(OTHERS)), []),
}


@pytest.fixture(params=REVISIONS)
def heirs(request, desk):
    network, heirs = REVISIONS[request.param]
    work(desk, f"{go('4SA8', 'BRK', 'signal')}; arrive 4SA8; train-gone 4SA8", "BRK-CAR")
    revise_network(desk.actor, network)
    return heirs


@pytest.mark.usefixtures("heirs")
def test_the_movement_is_still_in_the_handover_and_within_its_graph(desk):
    report = report_now(desk)
    (graph,) = report.graphs
    (trip,) = graph.trips
    kms = {place.km for place in graph.line.places}
    assert len({point.km for point in trip.points} & kms) == 2
    assert "4SA8 Barrack Creek to Carrow on the signal" in text_of(handover_pdf(report))


def test_its_arrival_can_be_withdrawn_wherever_its_track_now_is(desk, heirs):
    for heir in heirs[-1:]:
        assert desk.actor.act(action("withdraw-arrival 4SA8", heir)).refusal is None
    assert sorted(desk.situation.state.astray_in("4SA8")) == heirs


def test_a_section_is_revised_after_a_renewal_and_the_original_is_still_missing(desk):
    script = "lose item=half:BRK; find item=half:BRK at=BRK renewed=true; replace at=BRK"
    work(desk, script, "BRK-CAR")
    with pytest.raises(Refusal, match="but its signals have not been tested"):
        revise_network(desk.actor, REVISIONS["divided"][0])
    work(desk, "test-signals at=BRK", "BRK-CAR")
    revise_network(desk.actor, REVISIONS["divided"][0])
    assert desk.situation.state.section("BRK-MID").renewed == ("half:BRK",)
