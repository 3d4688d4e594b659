"""Putting an entry right: it did not happen, or its time or its train's number is wrong."""

from collections.abc import Iterator

from msgspec.structs import replace

from desktop.desk.recall import action_of
from desktop.desk.situation import Situation
from desktop.desk.wording.speaker import speaker
from desktop.record.entry import Entry
from desktop.rules import actions as act
from desktop.rules.signals import ANY_TRAIN
from desktop.rules.view import SectionView
from desktop.workflows.checks import Check, Question, Reply
from desktop.workflows.common import movements
from desktop.workflows.procedure import Ask, Instead, Job, Offer, Page, hh_mm, procedure

DID_NOT_HAPPEN = "This did not happen"
ANOTHER_TIME = "It was at another time"
WRONG_NUMBER = "The train’s number is wrong"
_ORDERS = (
    act.Proceed,
    act.SetBack,
    act.LiftRestraint,
    act.Resume,
    act.Send,
    act.Introduce,
    act.TakePossession,
)


def corrections_of(situation: Situation, entry: Entry) -> list[Offer]:
    """Nothing for an entry that has no meaning, or has already been taken back."""
    action, standing = action_of(entry), situation.ledger.standing
    gone = entry.number in standing.annulled or not situation.network.layout(entry.section)
    if action is None or gone or isinstance(action, (act.TakeStep, act.Annul)):
        return []
    right, section = standing.corrected(entry), situation.view(entry.section)
    answers = {
        "entry": str(entry.number),
        "what": action.do,
        "train": right.train,
        "words": f"{situation.times.brief(right.happened_at)}. {entry.text}",
        "who": _concerned(section, action, right.train),
    }
    back = Offer(DID_NOT_HAPPEN, annul, entry.section, answers)
    unused = (movement := section.movement(right.train)) and not movement.departed
    if isinstance(action, act.Authorise) and unused:
        told = {"train": right.train, "reason": "It was given in error"}
        back = Offer(f"{DID_NOT_HAPPEN}: cancel it", movements.cancel, entry.section, told)
    offers = [back, Offer(ANOTHER_TIME, retime, entry.section, answers)]
    if right.train:
        offers.append(Offer(WRONG_NUMBER, rename, entry.section, {"train": right.train}))
    return offers


def _concerned(section: SectionView, action: act.Action, train: str) -> str:
    if isinstance(action, act.Send):
        return action.by or "Whoever was to take it"
    return speaker(
        section, replace(action, train=train) if isinstance(action, act.TrainAction) else action
    )


@procedure("Take back an entry")
def annul(job: Job) -> Iterator[Page]:
    why = job.text("reason", "How it came to be entered", tucked_away=True)
    action = act.Annul(
        job["what"], job["train"], entry=int(job["entry"]), reason=why.value, section=job.section_id
    )
    if issubclass(act.ACTIONS[job["what"]], _ORDERS):
        fact, put = "Has not acted on it, and will not.", "What have you done about it?"
        right, wrong = "Nothing, and they will do nothing", "They have acted on it"
    else:
        fact, put = "Says that it did not happen.", "Tell me what has really happened."
        right, wrong = "It did NOT happen", "Just as the entry says"
    stands = "Then the entry stands. If only its time or number is wrong, correct that."
    unknown = Reply(
        "They do not know, or cannot be reached", "Then the desk’s picture cannot be trusted."
    )
    question = Question(put, (Reply(right), Reply(wrong, stands, other_entry=False), unknown))
    in_doubt = {
        "reason": f"Entry {job['entry']} may be untrue. {job['words']}",
        "train": job["train"],
    }
    doubt = Instead("checked", "Put the section in doubt", "doubt", in_doubt, bad_news=True)
    asked = Check(job["who"], fact, name="checked").asking(question)
    title = f"Take back entry {job['entry']}"
    yield Page(
        "annul",
        title,
        action,
        [why],
        [asked],
        button="Take it back",
        instead=[doubt],
        about=job["words"],
    )


@procedure("Correct a time")
def retime(job: Job) -> Iterator[Page]:
    time = job.text("time", "It happened at (HH:MM)", needed=True)
    action = act.Retime(
        job["what"],
        job["train"],
        entry=int(job["entry"]),
        to=hh_mm(time.value),
        section=job.section_id,
    )
    asked = Check(job["who"], "Give the time from your own note of it.")
    title = f"Entry {job['entry']} was at another time"
    yield Page(
        "retime", title, action, [time], [asked], button="Correct the time", about=job["words"]
    )


@procedure("Correct a number")
def rename(job: Job) -> Iterator[Page]:
    wrong, typed = job["train"], job["to"].strip() or (ANY_TRAIN if job.rehearsal else "")
    right = Ask("to", "Its right number", typed, "train", needed=True)
    replies = (
        Reply(typed),
        Reply(wrong, "Then the desk has the right number already."),
        Reply("Some other number", "Type the number that they give.", catch_all=True),
    )
    asked = Check(job.section.words.driver, f"Gives the train’s number as {typed}.")
    papers = Check(job.section.words.driver, "Correct the number on any form that you hold.")
    yield Page(
        "rename",
        f"{wrong} is a wrong number",
        act.Rename(wrong, typed, section=job.section_id),
        [right],
        [asked.asking(Question("What is your train’s number?", replies)), papers]
        if typed not in ("", wrong)
        else [],
        button=f"Make it {typed}" if typed else "Correct the number",
        about=f"This is for a slip of typing. If {wrong} is another real train, take back its "
        "entry instead, and make that again.",
    )
