"""Fills a wizard in, one answer at a time, as the model answer would."""

import re
from collections.abc import Iterator
from functools import partial

from desktop.rules.actions import Action
from desktop.workflows.showing import answer_towards
from desktop.workflows.wizard.choices import AskChoices, CheckChoices
from desktop.workflows.wizard.wizard import Wizard


def fill_in(wizard: Wizard, action: Action, heard: str) -> Iterator[None]:
    """It stops after each answer, and at a wrong call's catch. It records nothing."""
    yield
    while wizard.page and (asked := wizard.form.in_hand):
        if isinstance(asked, AskChoices):
            asked.options[
                answer_towards(wizard.call.job, wizard.call.offer.procedure, asked.ask, action)
            ].click()
        elif isinstance(asked, CheckChoices):
            denying = (
                words
                for words, reply in asked.replies.items()
                if reply.means and (reply.denies or asked.check.name) in action.unconfirmed
            )
            right = next(words for words, reply in asked.replies.items() if not reply.means)
            wrong = list(denying)
            asked.options[max(wrong, key=partial(_likeness, heard), default=right)].click()
            if wrong:
                yield
                return
        yield


def _likeness(heard: str, words: str) -> float:
    said = set(re.findall(r"\w+", heard.casefold()))
    own = re.findall(r"\w+", words.casefold())
    return sum(each in said for each in own) / len(own)
