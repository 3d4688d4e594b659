"""Live records: who is enrolled, who is signed in, and who has charge of each line."""

import math
from datetime import datetime

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

from desktop.desk.body import (
    Body,
    ChargePassed,
    EntryKind,
    Person,
    PersonEnrolled,
    RecordOpened,
    Role,
    SignedIn,
    SignInFailed,
    declaring,
)
from desktop.desk.clock import Clock, system_clock
from desktop.desk.desk import Actor, Desk, open_record
from desktop.desk.drafting import EntryDraft
from desktop.desk.permissions import check_role
from desktop.desk.situation import Situation
from desktop.desk.text import printable
from desktop.railway.network import Network
from desktop.record.errors import RecordUnusable
from desktop.record.store import Record, fingerprint_of
from desktop.rules.refusal import Refusal

SHORTEST_PASSWORD = 8
_FREE_ATTEMPTS = 2
_LONGEST_WAIT_SECONDS = 60
_hasher = PasswordHasher()


def open_live_record(
    record: Record, network: Network, supervisor: str, password: str, clock: Clock = system_clock
) -> Desk:
    """Open an empty record for real working, with its first supervisor signed in and in charge."""
    name, password_hash = checked_name(supervisor), hashed(password)
    events = (
        RecordOpened(True, network),
        *declaring(network),
        PersonEnrolled(Person(name, Role.SUPERVISOR, fingerprint_of(password_hash))),
        ChargePassed(tuple(line.name for line in network.lines), name),
    )
    text = f"Live record opened on {network.name}, with {name} as supervisor and in charge."
    first = EntryDraft(
        EntryKind.OPEN, text, Body(events=events), author=name, password_hash=password_hash
    )
    if not open_record(record, first, clock()):
        raise RecordUnusable(record.name, "already holds a record")
    desk = Desk(record, clock)
    desk.user = name
    return desk


def enrol(actor: Actor, name: str, role: Role, password: str = "") -> None:
    """Add a person, or change their role or password. Anyone may change their own password."""
    name = checked_name(name)
    password_hash = hashed(password) if password else ""

    def compose(situation: Situation, _: datetime) -> EntryDraft:
        check_live(situation)
        known = find_person(situation, name)
        own_password = known and (known.name, known.role) == (actor.name, role)
        if not own_password or role is Role.RETIRED:
            check_role(situation, actor.name, (Role.SUPERVISOR,))
        if not (known or password_hash):
            raise Refusal("A1", f"{name} needs a password.")
        credential = (
            fingerprint_of(password_hash) if password_hash or not known else known.credential
        )
        person = Person(known.name if known else name, role, credential)
        people = situation.ledger.people | {person.name: person}
        if all(each.role is not Role.SUPERVISOR for each in people.values()):
            raise Refusal("A1", "That would leave no supervisor.", "Enrol another one first.")
        text = f"{person.name} enrolled as {role}{', with a new password' if password else ''}."
        body = Body(events=(PersonEnrolled(person),))
        return EntryDraft(EntryKind.ENROL, text, body, password_hash=password_hash)

    actor.commit(compose)


def sign_in(actor: Actor, name: str, password: str) -> None:
    person = authenticate(actor, name, password)
    text = f"{person.name} signed in as {person.role}."
    body = Body(events=(SignedIn(person.name),))
    actor.commit(lambda *_: EntryDraft(EntryKind.SIGN_IN, text, body, author=person.name))
    actor.desk.user = person.name


def sign_out(actor: Actor) -> None:
    actor.desk.user = ""
    actor.commit(lambda *_: EntryDraft(EntryKind.SIGN_OUT, f"{actor.name} signed out."))


def authenticate(actor: Actor, name: str, password: str) -> Person:
    """Failures go in the record, so the wait outlasts a restart and holds at every desk."""
    actor.desk.refresh()
    check_live(actor.desk.situation)
    person = find_person(actor.desk.situation, name)
    # An unknown name is not recorded: it may be a password typed in the wrong box.
    account = person.name if person else ""
    if wait := _seconds_to_wait(actor.desk.situation, account, actor.desk.clock()):
        raise Refusal("A1", "Too many wrong attempts.", f"Try again in {wait} seconds.")
    if person and person.role is not Role.RETIRED and _matches(actor.desk, person, password):
        return person
    text = f"Sign-in failed for {account or 'an unknown name'}."
    body = Body(events=(SignInFailed(account),))
    actor.commit(
        lambda *_: EntryDraft(EntryKind.SIGN_IN_FAILED, text, body, author=actor.name or "Nobody")
    )
    raise Refusal("A1", "The name or the password is wrong.")


def find_person(situation: Situation, name: str) -> Person | None:
    wanted = printable(name).casefold()
    people = situation.ledger.people.values()
    return next((person for person in people if person.name.casefold() == wanted), None)


def checked_name(name: str) -> str:
    if not 0 < len(tidy := printable(name)) <= 100:
        raise Refusal("A1", "Give the person’s name, in 100 characters at most.")
    return tidy


def hashed(password: str) -> str:
    if len(password) < SHORTEST_PASSWORD:
        raise Refusal("A1", f"A password needs at least {SHORTEST_PASSWORD} characters.")
    return _hasher.hash(password)


def _matches(desk: Desk, person: Person, password: str) -> bool:
    with desk.record.reading() as reader:
        password_hash = reader.password_hash(person.credential)
    try:
        return _hasher.verify(password_hash, password)
    except (VerificationError, InvalidHashError):
        return False


def _seconds_to_wait(situation: Situation, account: str, now: datetime) -> int:
    failures = situation.ledger.failures.get(account)
    if failures is None or failures.count <= _FREE_ATTEMPTS:
        return 0
    delay = min(2 ** (failures.count - _FREE_ATTEMPTS), _LONGEST_WAIT_SECONDS)
    # By distance, so that a clock set back cannot lock a controller out for hours.
    return max(0, math.ceil(delay - abs((now - failures.last).total_seconds())))


def check_live(situation: Situation) -> None:
    if not situation.ledger.live:
        raise Refusal("A1", "Nobody signs in to a practice record.")
