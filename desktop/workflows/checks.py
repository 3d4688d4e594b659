"""The steps of a rule book: instructions to give, and open questions to put."""

from enum import StrEnum
from typing import NamedTuple

from desktop.desk.body import Step


class MixUp(StrEnum):
    """A way in which a call can be wrong, that has an answer of its own."""

    TRAIN = "train"
    LIMITS = "limits"
    NO_TAIL_MARKER = "no-tail-marker"


class Reply(NamedTuple):
    """Something that the caller may say."""

    words: str
    means: str = ""
    """What is wrong if they say it, and what to do. Nothing if it is the right answer."""
    denies: str = ""
    """The confirmation that it denies, if that is not its step's own."""
    other_entry: bool = True
    """It may be the cue for one of the page's `instead`."""
    catch_all: bool = False
    unsure: bool = False
    """It says only that the caller does not know."""
    stray: str | None = None
    """The train that it would put in the section without authority; empty if it names none."""
    mix_up: MixUp | None = None
    """The one thing that is wrong with it."""


class Question(NamedTuple):
    put: str
    """The words to say. They must not hint at the answer."""
    replies: tuple[Reply, ...]


class Check(NamedTuple):
    """A step. With no question it is an instruction, which is shown and recorded but not asked."""

    role: str
    text: str
    """The instruction; or, for the record, the fact that the right answer establishes."""
    clause: str = ""
    name: str = ""
    """The confirmation of the action that it stands for, if it is one."""
    automatic: bool = False
    """The desk does it."""
    question: Question | None = None
    at_an_end: bool = False
    """Its `role` is somebody at one named end, and not whoever the action concerns."""
    spoken: str = ""
    """The fact as the caller would put it, if `text` would not do."""

    def asking(self, question: Question) -> "Check":
        return self._replace(question=question)

    def answered(self, reply: Reply | None) -> Step:
        if reply is None:
            return Step(self.role, self.text, self.clause, asked=False)
        return Step(self.role, self.text, self.clause, not reply.means, heard=reply.words)
