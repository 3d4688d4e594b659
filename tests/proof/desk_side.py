"""The desk's half of the proof: the real `decide` and `evolve`, with their answers remembered."""

from functools import cache, cached_property
from typing import NamedTuple

import msgspec
from msgspec.structs import replace

from desktop.rules.actions import ACTIONS, Annul, TrainGone
from desktop.rules.common.briefing import briefing
from desktop.rules.common.positions import has_entered, held
from desktop.rules.common.warnings import untold
from desktop.rules.decide import decide
from desktop.rules.events import CrewWarned, located
from desktop.rules.evolving.evolve import evolve_all
from desktop.rules.hazards import Danger, Hazard
from desktop.rules.refusal import Refusal
from desktop.rules.revision import vet_revision
from desktop.rules.state import SectionState, State, Train, Whereabouts
from desktop.rules.view import SectionView
from desktop.rules.wrong.annulment import Past, Subjects, subjects_of
from desktop.rules.wrong.stock_trains import to_account_for
from tests.proof.ground.world import Told
from tests.proof.symmetry import renamed_in, table

_encode = msgspec.json.Encoder(order="deterministic").encode
_decode = msgspec.json.Decoder(
    tuple[dict[str, SectionState], dict[str, Train], dict[str, Train]]
).decode
_BARE, _SETS = SectionState(()), ("failed_signals", "untested", "cut_out")
_DOUBT, _NOTHING_HEARD = Danger(Hazard.DOUBT, "doubt"), frozenset()
_HOW = {"in-lock": "lock", "held": "hand", "secured": "hand", "with-train": "train"}
_HOW |= {"on-road": "road", "lost": "lost"}


@cache
def action_of(entry):
    do, section, fields = entry
    names = {"origin": "from", "authority": "with", "into": "as"}
    given = {names.get(key, key): value for key, value in fields}
    given |= {key: dict(given[key]) for key in given.keys() & {"tokens", "standing", "elsewhere"}}
    return msgspec.convert({"section": section, **given}, ACTIONS[do])


class Album(dict):
    """Every picture so far, and the rules that made them: the real ones, or ones with a fault."""

    def __init__(self, rules):
        super().__init__()
        self.rules = rules


class Slip(NamedTuple):
    """A false entry that still stands, and what the desk's record would recall of it."""

    entry: tuple
    before: "Picture"
    changed: Subjects
    built_on: bool = False


class Picture:
    """One state of the desk. States that differ only in wording or form numbers are one."""

    def __init__(self, state, album, slip):
        self.state, self._album, self.slip = state, album, slip
        self.in_doubt = [key for key, now in state.sections.items() if now.doubts]
        self._after, self._tidied, self._told, self._renamed = {}, {}, {}, {}
        self._warned = {}
        self._views = None

    @classmethod
    def of(cls, state, album, slip=None):
        sections = {key: _plain(state.section(key)) for key in state.sections}
        sections = {
            key: now
            for key, now in sections.items()
            if now != SectionState.at_rest(state.network.sections[key])
        }
        key = _encode((sections, state.trains, state.gone)), slip
        if key not in album:
            plain = State(state.network, sections, state.trains, gone=state.gone)
            album[key] = cls(plain, album, slip)
        return album[key]

    def __str__(self):
        return _encode((self.state.sections, self.state.trains)).decode()

    def after(self, entries):
        """The picture once they are all entered, or the first refusal."""
        picture = self
        for entry in entries:
            if entry not in picture._after:
                picture._after[entry] = picture._enter(entry)
            picture = picture._after[entry]
            if isinstance(picture, Refusal):
                break
        return picture

    def _enter(self, entry):
        action, slip = action_of(entry), self.slip
        past = self._past() if isinstance(action, Annul) else None
        decision = self._album.rules(self.state, action, past)
        if isinstance(decision, Refusal):
            return decision
        if warned := _warnings(self.state, action.section, decision):
            self._warned[entry] = warned
        if slip and slip.changed.meets(subjects_of(action.section, decision)):
            slip = slip._replace(built_on=True)
        return Picture.of(evolve_all(self.state, action.section, decision), self._album, slip)

    def slipped(self, entry):
        """The picture after a false entry. None if that is refused, or changes nothing."""
        after = self.after([entry])
        if isinstance(after, Refusal) or after is self:
            return None
        changed = subjects_of(entry[1], self._album.rules(self.state, action_of(entry), None))
        return Picture.of(after.state, self._album, Slip(entry, self, changed))

    def settled(self):
        return Picture.of(self.state, self._album)

    def _past(self):
        action, before = action_of(self.slip.entry), self.slip.before.state
        events = self._album.rules(before, action, None)
        since = self.slip.changed if self.slip.built_on else Subjects()
        return Past(action, events, before, evolve_all(before, action.section, events), since)

    @cached_property
    def names(self):
        """Every train that the desk speaks of, or may again."""
        doubted = {name for now in self.state.sections.values() for name in now.doubted}
        return {*self.state.trains, *doubted, *(self.slip.changed.trains if self.slip else ())}

    def to_ask(self, section_id):
        """The trains that a stocktaking must account for, and the halves that are secured."""
        section = SectionView(self.state, section_id)
        secured = [t.item for t in section.current.tokens if t.whereabouts is Whereabouts.SECURED]
        return to_account_for(section), secured

    def to_clear(self, section_id):
        """Its worksites and conditions, and the trains whose authorities are unused."""
        now = self.state.section(section_id)
        conditions = [(each.kind.value, each.name) for each in now.conditions]
        waiting = [each.train for each in now.movements if not each.departed]
        return [each.name for each in now.worksites], conditions, waiting

    @cached_property
    def to_warn(self):
        """The trains inside that an alert names, as having something to be told."""
        views = (SectionView(self.state, each) for each in self.state.sections)
        return {t.train for view in views for t in view.current.occupants if untold(view, t)}

    def tidied(self, present, mistaken):
        """Trains that have gone their way leave the board. Unless `mistaken`, so do arrivals."""
        if (present, mistaken) not in self._tidied:
            state, section = self.state, next(iter(self.state.network.sections))
            kept = self.slip.changed.trains if self.slip else ()
            for name, train in self.state.trains.items():
                if name not in present and name not in kept and train.at:
                    free = replace(
                        state, trains=state.trains | {name: replace(train, restraint=None)}
                    )
                    events = decide(free, TrainGone(name, section=section))
                    state = (
                        state if isinstance(events, Refusal) else evolve_all(free, section, events)
                    )
            if not mistaken:
                trains = {name: replace(t, arrival=None) for name, t in state.trains.items()}
                state = replace(state, trains=trains, gone={})
            self._tidied[present, mistaken] = Picture.of(state, self._album, self.slip)
        return self._tidied[present, mistaken]

    def renamed(self, order):
        if order not in self._renamed:
            state, slip = self.state, self.slip
            text = _encode((state.sections, state.trains, state.gone)).decode()
            sections, trains, gone = _decode(text.translate(table(order)))
            if slip:
                entry, changed = renamed_in((slip.entry, slip.changed), order)
                slip = Slip(entry, slip.before.renamed(order), changed, slip.built_on)
            state = State(state.network, sections, trains, gone=gone)
            self._renamed[order] = Picture.of(state, self._album, slip)
        return self._renamed[order]

    def telling(self, entry):
        """What the desk has the controller tell a crew, as it accepts an order."""
        do, section_id, fields = entry
        if do in ("authorise", "set-back"):
            return self.after([entry])._briefing(section_id, dict(fields)["train"])
        return Told(self._warned.get(entry, frozenset()))

    def _briefing(self, section_id, train):
        if (section_id, train) not in self._told:
            section = SectionView(self.state, section_id)
            movement = section.movement(train)
            brief = briefing(section, movement)
            elements = {each.train for each in brief.others} | set(map(_as_heard, brief.conditions))
            self._told[section_id, train] = Told(
                frozenset(elements | ({"blocked"} if brief.blocked else set())),
                tuple(held(section, brief.casualty)) if brief.casualty else (0, 0),
                section.carried_by(train),
                movement.assisting,
            )
        return self._told[section_id, train]

    def shows(self, section_ids):
        """The stretches that it shows occupied, and where it shows each token."""
        if self._views is None:
            views = [SectionView(self.state, each) for each in section_ids]
            self._views = (
                {
                    v.layout.id: [
                        held(v, each) for each in v.current.occupants if has_entered(each)
                    ]
                    for v in views
                },
                frozenset(
                    (v.layout.id, t.item, _HOW[t.whereabouts], t.train or t.bound_for or t.place)
                    for v in views
                    for t in v.current.tokens
                ),
            )
        return self._views

    @cached_property
    def unsettled(self):
        """The sections that are not so much at rest that the railway could be drawn afresh."""
        nothing = replace(self.state.network, lines=())
        alone = {
            key: State(self.state.network, {key: now}) for key, now in self.state.sections.items()
        }
        return sorted(key for key, state in alone.items() if vet_revision(state, nothing))


def _heard(train):
    told = frozenset(_DOUBT if each.kind is Hazard.DOUBT else each for each in train.told)
    return told or _NOTHING_HEARD


def _as_heard(condition):
    if condition.kind is Hazard.WORKSITE:
        return condition.name
    return condition.kind.value, condition.speed


def _warnings(state, section_id, events):
    heard = set()
    for key, event in located(section_id, events):
        for danger in event.dangers if isinstance(event, CrewWarned) else ():
            if danger.kind is Hazard.BLOCKED:
                heard.add("blocked")
            elif condition := state.section(key).condition(danger):
                heard.add(_as_heard(condition))
    return frozenset(heard)


def _plain(now):
    movements = tuple(
        replace(m, outdated=m.outdated and "news", forms=m.forms[:1], told=_heard(m))
        for m in now.movements
    )
    strays = tuple(replace(each, told=_heard(each)) for each in now.strays)
    doubts = tuple(dict.fromkeys(replace(each, reason=_DOUBT.name) for each in now.doubts))
    now = replace(now, strays=strays, doubts=doubts)
    # An empty set is left out of the JSON only if it is the default's very own.
    sets = {name: getattr(now, name) or getattr(_BARE, name) for name in _SETS}
    speak = now.speak_directly and "news"
    return replace(now, movements=movements, speak_directly=speak, unexpected=(), **sets)
