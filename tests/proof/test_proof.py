import subprocess
import sys
from functools import cache

import pytest

from desktop.rules.actions import ACTIONS
from desktop.rules.refusal import Refusal
from desktop.rules.revision import vet_revision
from desktop.rules.state import Authority
from tests.proof import day, desk_side
from tests.proof.explorer import Explorer, Violation
from tests.proof.faults import FAULTS
from tests.proof.ground.happening import ERRORS, TROUBLES
from tests.proof.guards import disabled
from tests.proof.settings import IN_THE_TESTS, METAL, SAMPLED, SAMPLED_WITH_ERRORS

SETTINGS = IN_THE_TESTS + SAMPLED + SAMPLED_WITH_ERRORS
# One worker takes these, so that each exploration is made once and used twice.
together = pytest.mark.xdist_group("proof")


@cache
def explored(setting):
    found = Explorer(setting)
    found.exhaust() if setting in IN_THE_TESTS else found.sample(range(1), 60)
    return found.states, found.taken, found.stage.refused


@cache
def the_day():
    return set().union(*(day.DayExplorer(each).exhaust().taken for each in day.IN_THE_TESTS))


@together
@pytest.mark.soak
def test_the_desk_keeps_up_with_stations_that_close_and_trains_that_change():
    assert the_day() >= {"close-station", "open-station", "become", "recover", "annul"}


@pytest.mark.parametrize(
    "guard",
    [
        "require_none_at_closed_stations",
        "require_not_standing_inside",
        "require_end_to_end",
        "require_in_use_or_bad_news",
        "require_not_at_closed_station",
    ],
)
def test_and_finds_the_danger_without(guard):
    with disabled(guard), pytest.raises(Violation, match="the desk allows it"):
        day.DayExplorer(day.DaySetting(3, 2, 0)).exhaust()


@together
@pytest.mark.parametrize("setting", IN_THE_TESTS, ids=str)
def test_the_desk_keeps_up_with_the_ground(setting):
    assert explored(setting)[0] > 20


@together
@pytest.mark.soak
@pytest.mark.parametrize("setting", SAMPLED + SAMPLED_WITH_ERRORS, ids=str)
def test_and_on_a_long_random_story(setting):
    assert explored(setting)[0] > 20


@together
@pytest.mark.soak
def test_the_proof_tries_every_trouble_action_and_authority():
    taken, refused = (
        set().union(*(explored(each)[index] for each in SETTINGS)) for index in (1, 2)
    )
    posts_alone = SAMPLED[0]._replace(working=True, trains=0, troubles=0)
    taken |= Explorer(posts_alone).sample(range(2, 4), 25).taken
    entries = [each for each in taken if isinstance(each, tuple)]
    fields = {field for _, _, given in entries for field in given}
    assert taken >= {*TROUBLES, *ERRORS}
    # These change nothing on the ground.
    # A stationmaster's report is an authority, its read-back and the departure in one.
    assert set(ACTIONS) - {do for do, _, _ in entries} - the_day() == {
        "report-departure",
        "take-step",
        "notify-crews",
        "name-crew",
        "relieve",
        "retime",
        "review-condition",
        "extend-work",
    }
    assert fields >= {("authority", each.value) for each in Authority}
    assert fields >= {("renewed", True), ("via", "shunter"), ("tail_marker", False)}
    assert fields >= {("really", True), ("behind", True)}
    assert {name for _, _, given in refused for name, _ in given} >= {"marked", "caution"}
    shunts = [dict(given) for do, _, given in entries if do == "authorise"]
    assert {s["authority"] for s in shunts if s.get("to") == s["origin"]} >= {"staff", "signal"}


@pytest.mark.parametrize("name", [name for name, fault in FAULTS.items() if not fault.slow])
def test_the_proof_finds_that(name):
    fault = FAULTS[name]
    with pytest.raises(Violation, match=fault.shown_as):
        Explorer(fault.narrowed, fault.rules).exhaust()


def test_the_proof_finds_that_a_renewal_bars_a_revision_for_ever(monkeypatch):
    def vet(state, network):
        renewed = any(now.renewed for now in state.sections.values())
        return Refusal("N1", "Not at rest.") if renewed else vet_revision(state, network)

    monkeypatch.setattr(desk_side, "vet_revision", vet)
    with pytest.raises(Violation, match="lead back"):
        Explorer(METAL._replace(troubles=1, trains=1, kinds=("drop",))).exhaust()


def test_the_ground_shares_no_code_with_the_desk():
    script = (
        "import sys; from tests.proof.ground import day, happenings, slips, stock, working;"
        "print([name for name in sys.modules if name.startswith('desktop')])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"
