"""What every book offers for when the desk may be wrong."""

from desktop.desk.situation import Situation
from desktop.rules.state import SectionState, Whereabouts
from desktop.rules.words import capitalised
from desktop.workflows.procedure import Offer, Offering
from desktop.workflows.rank import Rank
from desktop.workflows.wrong import breaches
from desktop.workflows.wrong.stock import take_stock


def needs_stock_taken(current: SectionState) -> bool:
    """A token that turns up unexpectedly raises no doubt, but is a reason to count the rest."""
    return bool(current.doubts or current.unexpected)


def taking_stock(section_id: str) -> Offer:
    return Offer("Take stock", take_stock, section_id, {}, Rank.TAKE_STOCK)


def offers_for_putting_right(situation: Situation, section_id: str) -> list[Offer]:
    menu = Offering(situation, section_id)
    section = menu.section
    doubted = [
        element for train in section.current.doubted for element in menu.element("train", train)
    ]
    menu.add(
        "Take stock",
        take_stock,
        Rank.TAKE_STOCK if needs_stock_taken(section.current) else Rank.UNLIKELY,
        doubted,
    )
    menu.add("Something does not fit: put it in doubt", breaches.doubt)
    menu.add("A train that is not shown here has failed in it", breaches.unknown_failure)
    for token in section.current.tokens:
        if token.whereabouts is not Whereabouts.LOST:
            name = capitalised(section.token_name(token.item))
            label = f"{name} is not {section.whereabouts(token.item)}"
            about = menu.element("token", token.item)
            menu.add(label, breaches.token_misplaced, about=about, bad_news=True, item=token.item)
    for post in section.current.posts:
        label = f"The handsignaller at {section.name(post.site)} has had to leave"
        about = menu.element("site", post.site)
        menu.add(label, breaches.post_abandoned, about=about, bad_news=True, site=post.site)
    return [each._replace(doubts_the_desk=True) for each in menu.offers]
