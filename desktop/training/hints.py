"""What a guided trainee is told."""

from desktop.desk.attempts import attempt
from desktop.training.ground import REPORTED, subject_of
from desktop.training.session import Session


def hint(session: Session) -> str:
    ground, situation = session.ground, session.situation
    if ground.unrecorded:
        return (
            "Bad news comes before everything else. Right-click what it is about, "
            "or use “Everything else”, and record it."
        )
    last = ground.messages[-1] if ground.messages else None
    if last and last.wrong and any(trap.says == last.text for trap in ground.traps):
        return (
            "Read that call again, word by word, against the wizard’s page. "
            "If it does not match, answer No and record the No."
        )
    # The first step of the model answer that the trainee has not yet matched, in any order.
    done = [subject_of(action) for action in session.marking.done]
    for step in session.exercise.drill.steps[session.exercise.script.given :]:
        subject = subject_of(step.action)
        if subject in done:
            done.remove(subject)
        elif step.expect == "accepted" and not session.desk.would_refuse(step.action):
            if not session.ready_for(step.action):
                return "Wait for the next call. “Skip to next call” moves the clock on to it."
            reported = (
                "Check the call, then record it" if isinstance(step.action, REPORTED) else "Next"
            )
            return step.caption or f"{reported}: {attempt(situation.state, step.action)}."
    return "Check your goals, and see what can be done next."
