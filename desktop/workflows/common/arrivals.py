"""Pages for a train, or part of one, that has come out of a section."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from desktop.desk.wording.dangers import unwarned_of
from desktop.desk.wording.local import is_described, staff_in_words
from desktop.railway.tokens import TokenId, qualified, unqualified
from desktop.rules import actions as act
from desktop.rules.common.arrivals import ways_out
from desktop.rules.common.assistance import FRONT, REAR
from desktop.rules.common.handing_in import expected_of
from desktop.rules.state import Movement, Occupant, Whereabouts
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised, listed
from desktop.workflows.common.improbable import too_quick
from desktop.workflows.procedure import YES_OR_NO, Ask, Instead, Job, Page, as_answers, procedure

_NOTHING = "nothing"


@procedure("Arrival")
def arrive(job: Job) -> Iterator[Page]:
    yield arrival_page(job, job["train"])


@procedure("Front portion arrived")
def arrive_front(job: Job) -> Iterator[Page]:
    train, known = job["train"], job.section.occupant(job["train"])
    divided = act.Fail(train, True, section=job.section_id)
    done = job.did("divided") or bool(known and known.divided)
    yield Page("divided", f"{train} has divided", divided, done=done)
    yield arrival_page(job, train, front_only=True)


@procedure("Recovery")
def recover(job: Job) -> Iterator[Page]:
    section, name = job.section, job["train"]
    assistant = section.movement(name)
    sent_to = assistant.assisting if assistant else ""
    at = job.place("at", "Where have they come out?", section.layout.stops)
    others = [each.train for each in section.casualties if each.train not in (name, sent_to)]
    also = [job.choice(f"also:{t}", f"Has {t} come out with them?", YES_OR_NO) for t in others]
    out = [*filter(None, [sent_to]), *(t for t in others if job[f"also:{t}"] == "yes")]
    divided = [each.train for each in section.casualties if each.divided and each.train in out]
    parts = (("all", "Both parts"), (FRONT, "Only the front"), (REAR, "Only the rear"))
    how_much = {t: job.choice(f"portion:{t}", f"How much of {t} is out?", parts) for t in divided}
    only = {t: ask.value for t, ask in how_much.items() if ask.value in (FRONT, REAR)}
    with_crews = [name, *(t for t in out if only.get(t) != REAR)]
    tokens, handed_in = _handing_in(job, with_crews)
    bringing = tuple(f"{t} {only[t]}" if t in only else t for t in out)
    action = act.Recover(
        name, at.value or section.layout.ends[0], bringing, handed_in, section=job.section_id
    )
    yield Page(
        "recover",
        f"{name} has brought {sent_to or 'a train'} out",
        action,
        [at, *also, *how_much.values(), *tokens],
        warning=_token_warning(job, with_crews, action.handed_in),
        button="Record recovery",
        instead=[
            Instead(
                "complete",
                f"{t} has divided",
                "fail_train",
                as_answers(train=t, divided=True),
                True,
            )
            for t in out
            if t not in divided
        ],
    )


def arrival_page(
    job: Job, train: str, done: bool | None = None, *, front_only: bool = False
) -> Page:
    section, occupant = job.section, job.section.occupant(train)
    ways = ways_out(section, occupant) if occupant else []
    asks = [job.place("at", "Where has it arrived?", ways)] if len(ways) > 1 else []
    # A train that is dropped in the wrong place is left for the rules to refuse.
    at = asks[0].value if asks else job["at"] or "".join(ways)
    tokens, handed_in = _handing_in(job, [train])
    asks, kept = [*asks, *tokens], None
    if _items(tokens[0]) and section.book.in_cabinet and at != section.layout.cabinet:
        question = f"There is no {section.words.lock} here. Where is it?"
        usual = "no" if section.state.network.sections_at.get(at, [])[1:] else "yes"
        options = (("yes", "Kept on the locomotive"), ("no", "Handed in: the train goes on"))
        asks.append(keeps := job.choice("kept", question, options, usual))
        kept = keeps.value == "yes"
    action = act.Arrive(
        train, at, handed_in, "front" if front_only else "", kept, section=job.section_id
    )
    quick = too_quick(job, occupant, at) if isinstance(occupant, Movement) else ""
    missed = unwarned_of(section, train)
    unwarned = missed and f"{train} was never told of {missed}. Tell it now, and ask what it met."
    warnings = quick, unwarned, _doubts(job, occupant, at), _token_warning(job, [train], handed_in)
    front = Instead(
        "complete", "Only its front portion has arrived", "arrive_front", {"train": train}
    )
    where = f" at {section.name(at)}" if len(ways) == 1 else ""
    return Page(
        "arrive",
        f"The front portion of {train} has arrived"
        if front_only
        else f"Arrival of {train or 'the train'}{where}",
        action,
        asks,
        done=done,
        warning=" ".join(filter(None, warnings)),
        instead=[front],
    )


def _handing_in(job: Job, trains: Sequence[str]) -> tuple[list[Ask], tuple[TokenId, ...] | None]:
    """D7: this section's tokens, then each that is believed to be aboard, then any other."""
    section, own = job.section, _handed_in_ask(job, trains)
    believed = [item for item in expected_of(section, trains) if unqualified(item)[1]]
    aboard = {
        item: job.choice(f"aboard:{item}", f"Have you {section.token_name(item)}?", YES_OR_NO)
        for item in believed
    }
    names = [
        (each, capitalised(section.token_name(each)))
        for each in tokens_next_door(section)
        if each not in aboard
    ]
    other = job.choice(
        "foreign", "Another section’s token", [("", "None"), *names], "", tucked_away=True
    )
    asks = [
        own,
        *(each._replace(heard=True) for each in aboard.values()),
        *([other] if names else []),
    ]
    items = _items(own)
    also = [item for item, ask in aboard.items() if ask.value != "no"]
    return asks, None if items is None else (*items, *also, *filter(None, [TokenId(other.value)]))


def tokens_next_door(section: SectionView) -> list[TokenId]:
    near = (each for end in section.layout.ends for each in section.state.network.sections_at[end])
    return [
        qualified(token.item, layout.id)
        for layout in near
        if layout.id != section.layout.id
        for token in section.state.section(layout.id).tokens
    ]


def _handed_in_ask(job: Job, trains: Sequence[str]) -> Ask:
    """G15: an open question, unless every token is in its lock."""
    section, movement = job.section, job.section.movement(trains[0])
    items = [token.item for token in section.current.tokens]
    on_paper = movement and movement.on_paper_ticket
    options = [(_NOTHING, f"Only its {section.words.paper}" if on_paper else "No token")]
    for some in (each for size in (1, 2) for each in combinations(items, size)):
        names = listed([section.token_name(item) for item in some])
        looks = f": {staff_in_words(section.layout)}" if is_described(section.layout) else ""
        options.append((" ".join(some), capitalised(names) + looks))
    locked = all(token.whereabouts is Whereabouts.IN_LOCK for token in section.current.tokens)
    known = (
        " ".join(item for train in trains for item in section.carried_by(train)) or _NOTHING
        if locked or job.rehearsal
        else None
    )
    label = f"What {'have they' if trains[1:] else 'has it'} arrived with?"
    return job.choice(f"handed_in:{trains[0]}", label, options, known, tucked_away=locked)._replace(
        heard=True
    )


def _items(ask: Ask) -> tuple[TokenId, ...] | None:
    if not ask.value:
        return None
    return () if ask.value == _NOTHING else tuple(map(TokenId, ask.value.split()))


def _token_warning(job: Job, trains: Sequence[str], handed_in: Sequence[TokenId] | None) -> str:
    section, expected = job.section, expected_of(job.section, trains)
    if handed_in is None or set(handed_in) == set(expected):
        return ""
    missing = [section.token_name(item) for item in expected if item not in handed_in]
    owned = map(unqualified, (*expected, *handed_in))
    said = [_where_it_should_be(section, *each) for each in owned]
    lost = f" Recording this makes {listed(missing)} lost." if missing else ""
    return f"That is not what the record has. {' '.join(dict.fromkeys(said))} Ask again.{lost}"


def _where_it_should_be(section: SectionView, item: TokenId, owner: str) -> str:
    if not owner:
        return section.token_sentence(item)
    there = section.neighbour(owner)
    return f"{there.layout.title}: {there.token_sentence(item)}"


def _doubts(job: Job, train: Occupant | None, at: str) -> str:
    section = job.section
    if not isinstance(train, Movement) or train.assistant or at == train.origin:
        return ""
    if train.tail_missed_at and not train.divided:
        site = section.name(train.tail_missed_at)
        return f"{train.train} showed no tail marker at {site}. Have its last vehicle checked."
    ahead = section.route(train)[train.head + 1 :]
    silent = listed([section.name(site) for site in ahead if section.post(site)])
    return silent and f"Block post {silent} has not reported {train.train}. Its log will say so."
