"""G18: an entry made late is dated no earlier than what it depends on."""

from datetime import timedelta

import pytest

from tests.support import ONE_WAY, TWO_WAY, action, go, work

POSTS = f"{TWO_WAY}; establish-post at=P420; establish-post at=P429"
SIGNALLED = go("A", "ALD", "signal")
FOLLOWED = f"{POSTS}; {go('A', 'ALD', 'ticket')}; pass A at=P420; {go('B', 'ALD', 'ticket')}"

# What has happened, the entry that it depends on, whatever came after that, and the late entry.
DEPENDENCIES = [
    ("authorise A from=ALD with=signal", "depart A", "", "arrive A"),
    ("authorise A from=ALD with=signal", "depart A", "", "fail A"),
    (SIGNALLED, "arrive A", "", "authorise B from=BRK with=signal"),
    (SIGNALLED, "arrive A", "train-gone A", "authorise B from=ALD with=signal"),
    ("authorise A from=ALD with=signal", "cancel A", "", "authorise B from=BRK with=signal"),
    ("block-line", "unblock-line", "", "authorise A from=ALD with=signal"),
    ("report-unauthorised X", "arrive X at=ALD", "", "authorise A from=ALD with=signal"),
    (SIGNALLED, "fail A", "", "authorise H from=ALD with=assist"),
    (SIGNALLED, "fail A", "", "resume A"),
    ("authorise A from=ALD with=signal; restrain A", "lift-restraint A", "", "depart A"),
    (ONE_WAY, "send item=half:BRK to=ALD", "", "receive item=half:BRK"),
    (f"{ONE_WAY}; {go('A', 'ALD', 'ticket')}", "arrive A", "", "end-working"),
    ("withdraw at=ALD", "replace at=ALD", "", "test-signals at=ALD"),
    (FOLLOWED, "pass A at=P429", "arrive A", "pass B at=P420"),
    (FOLLOWED, "arrive A", "", "arrive B"),
    (f"{FOLLOWED}; block-line", "unblock-line", "", "proceed A at=P429"),
    (f"{FOLLOWED}; report-unauthorised X", "arrive X at=BRK", "", "proceed A at=P429"),
    (f"{FOLLOWED}; pass A at=P429 next_from=BRK; arrive A", "tell-post at=P429 next_from=ALD", "",
     "proceed B at=P420"),
    (f"{FOLLOWED}; set-back B", "arrive B", "", "set-back A"),
    (f"{SIGNALLED}; fail A; {go('H', 'ALD', 'assist')}", "arrive H at=ALD", "", "resume A"),
    (SIGNALLED, "arrive A", "train-gone A", "authorise A from=BRK with=signal section=BRK-CAR"),
    (f"{POSTS}; {go('A', 'ALD', 'ticket')}; proceed A at=P420", "pass A at=P420",
     "pass A at=P429", "authorise B from=ALD with=ticket"),
    (f"{POSTS}; {go('A', 'ALD', 'ticket')}", "proceed A at=P420", "fail A", "pass A at=P420"),
]  # fmt: skip


@pytest.mark.parametrize(("before", "needed", "since", "late"), DEPENDENCIES)
def test_it_is_refused_a_minute_before_and_taken_on_the_minute(desk, before, needed, since, late):
    then = work(desk, f"{before}; {needed}").entry.happened_at
    desk.clock.now += timedelta(minutes=10)
    work(desk, f"take-step title=Meanwhile; {since}")
    too_early = desk.actor.act(action(late), happened=then - timedelta(minutes=1))
    assert too_early.refusal.rule == "G18"
    in_time = desk.actor.act(action(late), happened=then)
    assert (in_time.refusal, in_time.entry.happened_at) == (None, then)


def test_a_time_in_the_same_minute_is_moved_up_to_what_it_follows(desk, clock):
    clock.now += timedelta(seconds=40)
    departed = work(desk, SIGNALLED).entry.happened_at
    clock.now += timedelta(minutes=5)
    assert (
        desk.actor.act(action("arrive A"), happened=departed.replace(second=0)).entry.happened_at
        == departed
    )


def test_bad_news_may_be_older_than_anything(desk):
    then = work(desk, f"{SIGNALLED}; arrive A").entry.happened_at - timedelta(hours=1)
    for news in ("withdraw-arrival A", "report-unauthorised A", "block-line", "lose item=half:ALD"):
        assert desk.actor.act(action(news), happened=then).refusal is None


def test_a_clock_that_has_been_set_back_stops_no_train(desk, clock):
    work(desk, SIGNALLED)
    clock.now -= timedelta(hours=2)
    assert desk.actor.act(action("arrive A")).refusal is None
