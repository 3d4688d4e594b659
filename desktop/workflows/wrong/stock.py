"""Taking stock (D3). It is one page, so that any answer can be changed until all are in."""

from collections.abc import Iterator
from dataclasses import replace

from desktop.desk.wording.dangers import at_risk
from desktop.desk.wording.status import contact, doubt_reasons
from desktop.railway.tokens import qualified
from desktop.rules import actions as act
from desktop.rules.naming import known_as
from desktop.rules.state import Claim
from desktop.rules.view import SectionView
from desktop.rules.words import condition_name, listed
from desktop.rules.wrong.stock import claims
from desktop.rules.wrong.stock_stations import as_found
from desktop.rules.wrong.stock_tokens import stated
from desktop.rules.wrong.stock_trains import as_known, to_account_for
from desktop.workflows.checks import Check
from desktop.workflows.common import questions
from desktop.workflows.common.warnings import warning_pages
from desktop.workflows.procedure import YES_OR_NO, Ask, Job, Page, procedure
from desktop.workflows.wrong.stock_stations import CLOSED, count_each, station_ask, track_to_count
from desktop.workflows.wrong.stock_tokens import Counted, asked, places_near

INSIDE, GONE, AT, IN = "inside", "gone", "at:", "in:"
_OTHERS = (("no", "Nothing else"), ("yes", "Another train, or part of one"))


@procedure("Take stock")
def take_stock(job: Job) -> Iterator[Page]:
    if job.did("stock"):
        for each in job.section.worked_as:
            yield from warning_pages(replace(job, section_id=each.layout.id))
    else:
        yield _stock_page(replace(job, section_id=track_to_count(job.section).layout.id))


def _stock_page(job: Job) -> Page:
    section = job.section
    train_asks, trains = _trains(job)
    stations = {each: station_ask(job, each) for each in section.layout.closed}
    closed = tuple(each for each, ask in stations.items() if ask.value == CLOSED)
    counted = Counted([], {})
    if all(ask.answered for ask in stations.values()):
        counted = count_each(job, as_found(section, closed)[1], list(trains))
    posts = {
        site: asked(
            job, f"manned:{site}", f"Is anybody at block post {section.name(site)}?", YES_OR_NO
        )
        for site in _sites(section)
    }
    claimed = {
        do: asked(job, f"claim:{do}", label, YES_OR_NO) for do, label in _claims(section).items()
    }
    originals = _original_asks(job)
    tickets = missing_ticket_asks(job, section.layout.id)
    asks = [
        *stations.values(),
        *counted.asks,
        *train_asks,
        *posts.values(),
        *claimed.values(),
        *originals,
        *tickets,
    ]
    action = act.TakeStock(
        counted.tokens,
        inside=tuple(train for train, where in trains.items() if where == INSIDE),
        standing=_those(trains, AT),
        elsewhere=_those(trains, IN),
        gone=tuple(train for train, where in trains.items() if where == GONE),
        posts=tuple(site for site, ask in posts.items() if ask.value == "yes"),
        denied=tuple(do for do, ask in claimed.items() if ask.value == "no"),
        replacement=any(ask.value == "yes" for ask in originals),
        closed=closed if stations else None,
        tickets_found=any(ask.value == "yes" for ask in tickets),
        section=job.section_id,
    )
    known = (s for each in section.worked_as for s in (*doubt_reasons(each), *at_risk(each)))
    complete = not job.rehearsal and all(ask.answered for ask in asks)
    return Page(
        "stock",
        f"Take stock of {section.layout.title}",
        action if complete else as_the_desk_has_it(section),
        asks,
        _checks(section, action) if complete and not counted.clash else [],
        warning=counted.clash,
        button="Record the stock",
        about=" ".join([*dict.fromkeys(known), "Ask, and do not say what the desk has."]),
    )


def as_the_desk_has_it(section: SectionView) -> act.TakeStock:
    """It stands in until the answers are all in, so that no half answer is refused."""
    tokens = {
        qualified(token.item, each.layout.id): stated(token)
        for each in section.worked_as
        for token in each.current.tokens
    }
    inside = tuple(_to_account_for(section))
    return act.TakeStock(tokens, inside, replacement=True, section=section.layout.id)


def _to_account_for(section: SectionView) -> list[str]:
    return list(dict.fromkeys(t for each in section.worked_as for t in to_account_for(each)))


def _trains(job: Job) -> tuple[list[Ask], dict[str, str]]:
    """Those with an unused authority are asked about too, since one may have gone."""
    section, asks, found = job.section, [], {}
    authorised = (m.train for each in section.worked_as for m in each.current.movements)
    for train in dict.fromkeys([*_to_account_for(section), *authorised]):
        label = f"Ring {contact(job.situation, train)}: “Where are you?”"
        asks.append(ask := asked(job, f"train:{train}", label, list(_whereabouts(section, train))))
        found[train] = ask.value
    while True:
        turn = len(asks)
        label = f"Ask both ends: “What {'else ' if found else ''}has gone in, and not come out?”"
        options = _OTHERS if found else (("no", "Nothing"), ("yes", "A train, or part of one"))
        asks.append(more := asked(job, f"more:{turn}", label, options))
        if more.value != "yes":
            return asks, found
        typed = known_as([*found, *section.state.trains], job[f"number:{turn}"].strip())
        asks.append(Ask(f"number:{turn}", "Its number", typed, "train", needed=True))
        if not typed:
            return asks, found
        found[typed] = INSIDE


def _whereabouts(section: SectionView, train: str) -> Iterator[tuple[str, str]]:
    state = section.state
    yield INSIDE, "In the section"
    for place in dict.fromkeys(filter(None, [*places_near(section), state.last_known(train).at])):
        yield f"{AT}{place}", f"Standing at {section.name(place)}"
    near = (layout.id for end in section.layout.ends for layout in state.network.sections_at[end])
    for there in map(section.neighbour, dict.fromkeys([*near, *state.inside(train)])):
        if not section.shares_track(there.layout.id):
            yield f"{IN}{there.layout.id}", f"In {there.layout.title}"
    yield GONE, "It is not on the railway at all"


def _those(trains: dict[str, str], kind: str) -> dict[str, str]:
    return {
        train: where.removeprefix(kind) for train, where in trains.items() if where.startswith(kind)
    }


def _sites(section: SectionView) -> list[str]:
    said = (each.post for each in section.current.doubts if each.post)
    sites = (post.site for post in (*section.current.posts, *said))
    return list(filter(section.layout.post_site, dict.fromkeys(sites)))


def _claims(section: SectionView) -> dict[str, str]:
    """One question for each kind, since a kind is denied as a whole."""
    kinds: dict[str, list[str]] = {}
    for claim in dict.fromkeys(c for each in section.worked_as for c in claims(each)):
        kinds.setdefault(claim.do, []).append(_claim_in_words(claim))
    return {do: f"Is it true that {listed(said, 'or that')}?" for do, said in kinds.items()}


def _claim_in_words(claim: Claim) -> str:
    if claim.worksite:
        return f"worksite {claim.worksite.name} has been set up"
    if claim.condition:
        return f"{condition_name(claim.condition.danger)} stands"
    return {
        act.TakePossession.do: f"{claim.name} has a possession",
        act.AppointPilot.do: f"{claim.name} is acting as pilot",
        act.Restrain.do: f"{claim.name} has been told not to move",
    }[claim.do]


def _original_asks(job: Job) -> list[Ask]:
    current = job.section.current
    items = [each.original for each in current.doubts if each.original in current.renewed]
    if not items:
        return []
    label = (
        f"Was {job.section.token_name(items[0])} that was handed in the new one, or the original?"
    )
    return [asked(job, "replacement", label, (("yes", "The new one"), ("no", "The original")))]


def missing_ticket_asks(job: Job, section_id: str) -> list[Ask]:
    missing = " ".join(job.situation.notes(section_id).missing_tickets)
    options = (("yes", "Each is in its book, or has been destroyed"), ("no", "Still not found"))
    return (
        [asked(job, f"tickets:{section_id}", f"{missing} Where is it?", options)] if missing else []
    )


def _checks(section: SectionView, stock: act.TakeStock) -> list[Check]:
    question = questions.either(
        "Who has told you all this?",
        "Somebody at each end, just now",
        "Only one end, or the desk’s own picture",
        "Ring both ends. The desk’s picture is what is in question.",
    )
    both = Check(section.words.controller, "Has asked at both ends.", name="both-ends")
    out = [train for train in stock.standing if train in _to_account_for(section)]
    whole = (
        Check(section.words.driver, f"{train} has been seen complete.", name="complete").asking(
            questions.train_complete(section, train, f"is at {section.name(stock.standing[train])}")
        )
        for train in out
    )
    return [
        *whole,
        *(
            _all_of_it(section, train)
            for train in stock.elsewhere
            if as_known(section, train).divided
        ),
        *(_not_on_the_railway(section, train) for train in stock.gone),
        both.asking(question),
    ]


def _all_of_it(section: SectionView, train: str) -> Check:
    question = questions.either(
        f"{train} is in two parts. Where is its rear?",
        "In that section too, and somebody has seen it there",
        "It may be in this section",
        "Then count the train as in this section, until all of it is out.",
    )
    said = f"No part of {train} is in this section."
    return Check(section.words.driver, said, name="complete").asking(question)


def _not_on_the_railway(section: SectionView, train: str) -> Check:
    question = questions.either(
        f"What has become of {train}?",
        "It never ran, or was seen to leave the railway complete",
        "Nobody can find it",
        "Then it may be inside. Count it as in the section.",
    )
    return Check(section.words.controller, f"{train} is known not to be on the railway.").asking(
        question
    )
