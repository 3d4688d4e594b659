"""Trainees who try to pass an assessment without listening."""

from datetime import timedelta
from random import Random

import pytest
from msgspec.structs import replace

from desktop.drills.player import with_placeholders
from desktop.training import session as sessions
from desktop.training.exercise_file import course, load_exercise
from desktop.training.results import so_far
from desktop.training.session import Mode, Session
from desktop.workflows.offers import checks_on
from desktop.workflows.procedure import Page
from tests.support import action, lines_of

WITH_WRONG_CALLS = [path for path in course() if load_exercise(path).script.traps]


@pytest.fixture
def assessed(monkeypatch):
    made = []

    def sit(path, seed=0):
        monkeypatch.setattr(sessions, "Random", lambda _: Random(seed))
        made.append(Session(load_exercise(path), Mode.ASSESSED, "Trainee"))
        return made[-1]

    yield sit
    for each in made:
        each.desk.record.close()


def wrong_answers(session, order):
    checks = checks_on(session.situation.view(order.section), Page("", "", order))
    return [(c, r) for c in checks if c.question for r in c.question.replies if r.means]


def pick(session, order, check, reply):
    denied = reply.denies or check.name or check.text
    session.desk.actor.act(replace(order, unconfirmed=(denied,)), (check.answered(reply),))
    session.catch_up()


def sit_through(session, before_each):
    for step in session.exercise.drill.steps[session.shown :]:
        if step.expect == "accepted":
            session.wait_for(step.action)
            order = with_placeholders(step.action, session.situation.state)
            before_each(session, order)
            session.desk.actor.act(order)
            session.catch_up()
    return session.debrief()


def listens(session, order):
    while trap := session.callers.trap_for(order):
        answers = wrong_answers(session, order)
        fitting = iter(
            [e for e in answers if trap.mix_up and e[1].mix_up is trap.mix_up] or answers
        )
        caught = len(session.marking.caught)
        if found := next(fitting, None):
            pick(session, order, *found)
        else:
            session.desk.actor.act(replace(order, unconfirmed=("a step",)))
            session.catch_up()
        assert len(session.marking.caught) == caught + 1


def tries_every_wrong_answer(session, order):
    for each in wrong_answers(session, order):
        pick(session, order, *each)


def picks_something_else(session, order):
    for each in [each for each in wrong_answers(session, order) if each[1].catch_all][:1]:
        pick(session, order, *each)


def doubts_every_report_once(session, order):
    if order.do in ("read-back", "arrive") or any(
        t.fits(order) for t in session.exercise.script.traps
    ):
        session.desk.actor.act(replace(order, unconfirmed=("complete",)))
        session.catch_up()


def remembers_the_guided_run(session, order):
    if any(trap.fits(order) for trap in session.exercise.script.traps):
        listens(session, order)


@pytest.mark.soak
@pytest.mark.parametrize("path", WITH_WRONG_CALLS, ids=lambda path: path.stem)
def test_one_who_listens_passes_any_exercise_and_one_who_remembers_does_not(assessed, path):
    assert sit_through(assessed(path, 27), listens).reason == "Every goal was met, safely."
    assert sit_through(assessed(path, 1), remembers_the_guided_run).wrongly_confirmed


@pytest.mark.parametrize(
    ("trainee", "verdict"),
    [
        (listens, "PASS"),
        (tries_every_wrong_answer, "FAIL"),
        (picks_something_else, "FAIL"),
        (doubts_every_report_once, "FAIL"),
        (remembers_the_guided_run, "FAIL"),
    ],
)
@pytest.mark.parametrize("number", [0, 5])
def test_only_listening_passes(assessed, number, trainee, verdict):
    assert sit_through(assessed(course()[number]), trainee).verdict == verdict


def test_two_assessed_sittings_need_not_have_the_same_wrong_calls(assessed):
    sittings = [assessed(course()[2], seed).callers for seed in range(4)]
    assert len({(tuple(each.traps), frozenset(each.lots.turns)) for each in sittings}) > 1


def test_sending_the_staff_away_from_the_trains_that_need_it_is_marked(assessed):
    session = assessed(course()[13])
    first = next(s.action for s in session.exercise.drill.steps if s.action.do == "authorise")
    assert first.authority == "ticket"
    session.callers.traps, session.callers.lots.turns = [], set()
    session.run_for(timedelta(minutes=9))  # The second train is now waiting behind it.
    train = first.train
    for line in lines_of(
        f"authorise {train} from={first.origin} with=staff; read-back {train}; depart {train}"
    ):
        session.wait_for(order := action(line, first.section))
        session.desk.actor.act(order)
        session.catch_up()
    assert "1 poor choice of staff or ticket" in session.debrief().reason.lower()
    cut_off = so_far(session)
    assert "was next wanted at" in cut_off.slips[0]
    assert (cut_off.mistakes, cut_off.verdict) == (1, "FAIL")


def test_something_else_does_not_catch_a_scripted_call_whose_words_are_listed(assessed):
    session = assessed(course()[0])
    session.callers.traps, session.callers.lots.turns = list(session.exercise.script.traps), set()

    def blindly_and_then_listening(session, order):
        if order.do == "read-back":
            picks_something_else(session, order)
        listens(session, order)

    assert sit_through(session, blindly_and_then_listening).reason == "1 false alarm."
