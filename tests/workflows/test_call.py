"""A call's answers, catches and waiting, with no window."""

from desktop.workflows.call import Call
from desktop.workflows.next_step import next_step
from tests.support import ONE_WAY, TWO_WAY, go, work


def calling(desk, train, **how):
    return Call(desk.situation, next_step(desk.situation, train), lambda: desk.actor, **how)


def replies(call, index=0):
    """The right one, and a wrong one."""
    right, wrong, *_ = sorted(call.in_hand.questions[index].question.replies, key=lambda r: r.means)
    return right, wrong


def enter(desk, call, entering):
    return call.entered(entering, entering.make(desk.actor), desk.situation)


def test_the_last_right_answer_records_a_report_and_turns_the_page(desk):
    work(desk, f"{ONE_WAY}; authorise A from=ALD with=ticket")
    call = calling(desk, "A")
    assert call.submit() is None and "Read that back" in call.in_hand.wanted
    entering = call.hear(0, replies(call)[0])
    assert call.busy and call.submit() is None
    enter(desk, call, entering)
    assert (desk.situation.entry.kind, call.page.key) == ("read-back", "depart")


def test_a_right_answer_that_overtakes_its_catch_is_recorded_after_it(desk):
    work(desk, f"{ONE_WAY}; authorise A from=ALD with=ticket")
    call = calling(desk, "A")
    right, wrong = replies(call)
    caught = call.hear(0, wrong)
    assert call.in_hand.caught and call.hear(0, right) is None
    enter(desk, call, enter(desk, call, caught))
    assert [each.kind for each in desk.record.entries()][-2:] == ["refused", "read-back"]


def test_news_from_another_desk_has_the_questions_put_afresh(desk):
    work(desk, f"{TWO_WAY}; {go('A', 'ALD', 'staff')}")
    call = calling(desk, "A")
    call.hear(0, replies(call)[0])
    work(desk, "train-at B at=CAR", "BRK-CAR")
    assert not call.follow(desk.situation) and call.in_hand.replies
    work(desk, "fail-signal at=ALD")
    assert call.follow(desk.situation) and not call.in_hand.replies
    assert "This section has changed" in call.in_hand.news


def test_a_call_that_is_only_waiting_closes_when_its_section_changes(desk):
    work(desk, go("A", "ALD", "signal"))
    call = calling(desk, "A", idle=True)
    work(desk, "fail A")
    assert call.follow(desk.situation) and call.page is None


def test_a_failure_keeps_the_answers_and_brings_back_the_button(desk):
    work(desk, "authorise A from=ALD with=signal")
    call = calling(desk, "A")
    first = call.hear(0, replies(call)[0])
    call.failed(OSError("no contact"), desk.situation)
    assert not call.records_itself and call.submit() == first
