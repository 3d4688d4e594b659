"""Seeded random work through the wizards' offers, for tests that want many different situations.

Unlike the proof's controller, this one enters whatever the desk will take, true or not.
"""

from itertools import count
from random import Random

from desktop.desk.body import EntryKind, body_of
from desktop.desk.desk import as_entry
from desktop.desk.drafting import draft_action
from desktop.desk.situation import advance
from desktop.workflows.offers import job_for, objection, offers_in
from desktop.workflows.procedure import Job
from desktop.workflows.rank import Rank


def wanderings(start, section, walks=14):
    random = Random(section)
    for _ in range(walks):
        situation, names = start, (f"T{number}" for number in count(1))
        for _ in range(24):
            offers = offers_in(situation, section)
            if situation.state.section(section).doubts and random.random() < 0.8:
                offers = offers[:1]  # Taking stock, without which the walk would go nowhere.
            # Trouble is made rare enough for a walk to get somewhere.
            offers.sort(key=lambda each: random.random() * (1 if each.rank < Rank.UNLIKELY else 9))
            offer = next(each for each in offers if not objection(situation, "Tester", each))
            job = job_for(situation, offer)
            answers, done = {"train": next(names), **job.answers}, job.pages_done
            for _ in range(random.choice((1, 3, 9, 9))):
                job = Job(situation, section, answers, done, rehearsal=True)
                if not (pages := offer.procedure.remaining(job)):
                    break
                choices = (ask for ask in pages[0].asks if ask.kind == "choice")
                answers = {
                    a.key: random.choice(a.options)[0] for a in choices if a.needed
                } | answers
                if not (
                    pages := offer.procedure.remaining(Job(situation, section, answers, done, True))
                ):
                    break
                situation, accepted = entered(situation, pages[0].action)
                done = (*done, pages[0].key)
                if not accepted:
                    break
            yield situation


def entered(situation, action):
    """As the desk would, with its sentence and its forms, but with no record behind it."""
    now = situation.entry.entered_at
    draft = draft_action(situation, "Tester", action, (), (), now)
    entry = as_entry(draft, situation.entry.number + 1, now, "Tester")
    return advance(situation, entry, body_of(entry)), draft.kind != EntryKind.REFUSED
