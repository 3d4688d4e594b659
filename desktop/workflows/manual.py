"""What a rule book must supply to the wizards, and the steps that it need not word for itself."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from desktop.desk.picture.marks import Thing
from desktop.desk.read_back import posts_before
from desktop.rules import actions as act
from desktop.rules.state import Authority
from desktop.rules.view import SectionView
from desktop.rules.words import listed
from desktop.workflows.procedure import Check, Offering, Procedure


class Manual(NamedTuple):
    steps: Callable[[SectionView, act.Action], Iterable[Check]]
    """The book's steps for an action."""
    authorise: Procedure
    """Takes `origin` and `authority`, and may take `train`, `to`, `next` and `carry`."""
    usual: Callable[[SectionView, str], Authority]
    """The authority that a train from a place would ordinarily get, as things stand."""
    offer: Callable[[Offering], None]
    drop_token: Callable[[Offering, str, Thing], None]
    """Offers what dropping a token on something would mean, if the book has its own way."""


def shared_steps(section: SectionView, action: act.Action) -> Iterator[Check]:
    words = section.words
    match action:
        case act.ReadBack() | act.Restrain():
            yield Check(words.driver, "Has read back every detail correctly.", name="correct")
        case act.Cancel():
            yield Check(
                words.driver,
                f"{action.train} has acknowledged, will not move, "
                "and has handed back any token or form.",
                name="acknowledged",
            )
        case act.Recover():
            helper = section.movement(action.train)
            party = f"{action.train} and {helper.assisting}" if helper else "Both trains"
            yield Check(
                words.driver,
                f"{party} are out and complete, have left nothing behind, "
                "and have handed in any token or ticket.",
                name="complete",
            )
        case act.Arrive() if section.stray(action.train):
            yield Check(
                words.driver,
                f"{action.train} is clear of the section, and complete.",
                name="complete",
            )
        case act.Authorise(authority=Authority.ASSIST):
            failed = action.assisting or "the failed train"
            yield Check(
                words.controller,
                f"The driver of {failed} has secured it, and agreed not to move.",
                name="failed-train-held",
            )
            yield Check(
                words.controller,
                f"The assisting driver knows where {failed} stands, and will approach at caution.",
            )
            if posts := posts_before(section, action.assisting, action.origin):
                where = listed([section.name(site) for site in posts])
                yield Check(words.controller, f"The Handsignaller at {where} expects it.")
        case act.Authorise(authority=Authority.POSSESSION):
            yield Check(
                "Possession holder", f"Has agreed to {action.train or 'the train'} entering."
            )
        case act.Authorise(authority=Authority.SPECIAL):
            yield Check(
                words.controller,
                "Both ends know of the special arrangements, and will let nothing else in.",
            )
        case act.Authorise(authority=Authority.SIGNAL):
            entry = action.origin
            signal = (
                f"Signal {section.plan.end(entry).signal}"
                if entry in section.plan.ends
                else "The siding’s release"
            )
            yield Check(words.controller, f"{signal} shows Proceed.", name="signal-at-proceed")
        case act.Proceed() | act.Pass() if not section.plan.post_site(action.at):
            if action.at_stop:
                yield Check(
                    words.controller,
                    f"The crew has a separate authority to pass {section.name(action.at)} at Stop.",
                    "Rule 5003 5" if section.plan.rulebook == "pilot-key" else "",
                )
            if isinstance(action, act.Pass):
                yield Check(
                    words.driver,
                    f"The whole of {action.train} is beyond the signal.",
                    name="complete",
                )
