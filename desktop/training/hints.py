"""What a guided trainee is told."""

from desktop.desk.situation import Situation
from desktop.rules.actions import Annul
from desktop.rules.attempts import attempt
from desktop.training.callers import REPORTED, subject_of
from desktop.training.session import Session


def hint(session: Session) -> str:
    callers, situation = session.callers, session.situation
    if any(isinstance(each, Annul) for each in callers.unrecorded):
        return "The record has something that did not happen. Press Ctrl+Z, and take it back."
    if any(each.really for each in callers.unrecorded):
        return (
            "That does not fit the desk’s picture, and must be entered all the same. "
            "Look under “Everything else”, then “The desk has it wrong”."
        )
    if callers.unrecorded:
        return (
            "Bad news comes before everything else. Right-click what it is about, "
            "or use “Everything else”, and record it."
        )
    last = callers.messages[-1] if callers.messages else None
    if last and last.wrong and any(trap.says == last.text for trap in callers.traps):
        return (
            "Read that call again, word by word, against the wizard’s page. "
            "Pick the answer that matches what was really said."
        )
    return _from_the_model_answer(session) or _off_the_script(situation)


def _from_the_model_answer(session: Session) -> str:
    """The first step that the trainee has not yet matched, in any order."""
    done = [subject_of(action) for action in session.marking.done]
    caught_out = False
    steps = session.exercise.drill.steps[session.exercise.script.given :]
    # A catch is not counted: the total would give away how many calls are wrong.
    total, number = sum(each.expect == "accepted" for each in steps), 0
    for step in steps:
        subject = subject_of(step.action)
        if step.expect == "accepted":
            number += 1
        if step.action.unconfirmed:
            caught_out = session.callers.trap_for(step.action) is not None
        elif subject in done:
            done.remove(subject)
        elif step.expect == "accepted" and not session.desk.actor.would_refuse(step.action):
            if not session.ready_for(step.action):
                if session.callers.next_call(session.situation) is None:
                    return ""
                return "Wait for the next call. “Skip to next call” moves the clock on to it."
            lead = "Check the call, then" if isinstance(step.action, REPORTED) else "Next,"
            plain = f"{lead} {attempt(session.situation.state, step.action)}."
            # The caption after a No speaks of a mistake that the trainee has yet to hear.
            return f"Step {number} of {total}. {plain if caught_out else step.caption or plain}"
    return ""


def _off_the_script(situation: Situation) -> str:
    for section in situation.worked():
        movements = section.current.movements
        if any(each.failed for each in movements) and not any(each.assisting for each in movements):
            return "Send a spare train to assist, from an end with no other train in between."
    return "You have taken another way than the model answer. Follow “What can be done next”."
