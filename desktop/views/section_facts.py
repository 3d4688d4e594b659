"""All that is known of a section, under headings."""

from datetime import datetime

from desktop.desk.situation import Situation
from desktop.desk.wording import conditions, status
from desktop.desk.wording.dangers import sharing_a_block
from desktop.desk.wording.local import is_described, local_instructions, staff_in_words
from desktop.rules.view import SectionView


def facts_of(situation: Situation, section: SectionView, instant: datetime) -> dict[str, list[str]]:
    current, trains = section.current, situation.state.trains

    def named(train: str) -> str:
        if section.state.doubting(train):
            return f"{train} (IN DOUBT)"
        return f"{train} (restrained)" if trains[train].restraint else train

    def waiting(stop: str) -> str:
        here = [t for t in section.standing_at(stop) if not section.state.movement_of(t)][-12:]
        return f"{', '.join(map(named, here))} at {section.name(stop)}." if here else ""

    return {
        "Why it is in doubt": status.doubt_reasons(section),
        "Tokens": [section.token_sentence(token.item) for token in current.tokens]
        + ([f"It is {staff_in_words(section.layout)}."] if is_described(section.layout) else []),
        "Trains": [
            f"{status.whereabouts(section, train)} "
            f"Reported {status.report_age(situation, train.train, instant)} ago."
            for train in current.occupants
        ],
        "Line": status.line_warnings(section)
        + sharing_a_block(section)
        + [status.post_sentence(section, post) for post in current.posts],
        "Conditions and worksites": [
            conditions.sentence(section, each) for each in section.on_the_line_from()
        ],
        "Local instructions": local_instructions(section),
        "Waiting": list(filter(None, map(waiting, section.layout.stops))),
    }
