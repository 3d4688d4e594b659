"""An alarm means that something needs doing, and “No alerts” means that all is normal."""

import pytest

from desktop.files.settings import Settings
from desktop.views.alerts import alerts, when_calm
from tests.support import ONE_WAY, TWO_WAY, go, work


def banner(desk, **options):
    found = alerts(desk.situation, desk.clock(), Settings(), **options)
    return " ".join(each.text for each in found) or when_calm(desk.situation)


def test_a_train_on_an_apa_is_not_at_risk_and_the_failure_is_an_alarm_again_after_it(desk):
    work(desk, f"fail-signal at=DAR; {go('A', 'DAR', 'apa')}", "DAR-ELL")
    assert banner(desk).startswith("In force:") and "DAR 1 failed" in banner(desk)
    work(desk, "arrive A", "DAR-ELL")
    assert banner(desk) == "Darrin – Ellery: Signal DAR 1 at Darrin has failed."


@pytest.mark.parametrize(
    "script",
    [ONE_WAY, TWO_WAY, "withdraw at=ALD", go("A", "ALD", "signal"), "begin-manual-block from=ALD"],
)
def test_no_alerts_is_said_only_of_a_railway_at_rest(desk, script):
    assert banner(desk, attended=False).startswith("No alerts")
    work(desk, script)
    assert banner(desk).startswith("In force: Aldgrove – Barrack Creek: ")
    assert banner(desk, attended=False).startswith("Nobody is signed in at this desk. Aldgrove")
