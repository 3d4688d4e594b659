"""The pages of the wizards that open and close the day, and what they enter."""

from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta
from typing import NamedTuple

from msgspec.structs import replace

from desktop.desk.body import EntryKind
from desktop.desk.desk import Actor
from desktop.desk.drafting import foreseen
from desktop.desk.other_entries import mark_the_day
from desktop.desk.permissions import lines_of
from desktop.desk.situation import Situation
from desktop.desk.timetable_entries import adopt
from desktop.desk.timetabling import NO_TIMETABLE, adoption_for
from desktop.desk.wording import conditions
from desktop.desk.wording.differences import differences
from desktop.railway.network import Network
from desktop.railway.timetable.timetable import Timetable
from desktop.record.entry import Entry
from desktop.rules.evolving.evolve import evolve_all
from desktop.rules.refusal import Refusal
from desktop.rules.words import listed
from desktop.views.reports.day_sheet import loose_ends, staffs_at_the_wrong_end
from desktop.workflows.day.roll_call import Group, RollCall
from desktop.workflows.procedure import Ask, Job
from desktop.workflows.wrong.stock_stations import CLOSED, station_ask

NONE = "0"
_RING = (
    "Ask: “Which staffs have you? What does each say? Which trains are there?” "
    "Do not say what the desk has."
)


class DayPage(NamedTuple):
    title: str
    about: str
    groups: list[Group]
    said: tuple[tuple[str, list[str]], ...] = ()
    """What is to be read, under its headings."""
    fault: str = ""
    """Why it cannot go on as it is answered."""
    last: bool = False

    @property
    def asks(self) -> list[Ask]:
        return [ask for group in self.groups for ask in group.asks]

    @property
    def wanted(self) -> str:
        for group in self.groups:
            for ask in (each for each in group.asks if not each.answered):
                return f"Still to answer: {': '.join(filter(None, (group.heading, ask.label)))}"
        return self.fault


class Round:
    """The opening of the day, or its closing. Nothing is entered until the last page."""

    def __init__(
        self,
        actor: Actor,
        situation: Situation,
        timetables: Mapping[int, Timetable],
        answers: Mapping[str, str],
        now: datetime,
        *,
        closing: bool,
    ) -> None:
        """`timetables` are those that the railway keeps, by the entry that holds each."""
        self._actor, self._situation, self._timetables = actor, situation, timetables
        self.closing, self._lines = closing, lines_of(situation, actor.name)
        self._day = situation.times.local(now).date() + timedelta(days=1 if closing else 0)
        self._sections = [s for line in self._lines for s in situation.network.sections_along(line)]
        self._job = Job(situation, self._sections[0].id, answers)

    def pages(self) -> Iterator[DayPage]:
        """Each is made only once those before it have been answered."""
        yield self._first_page()
        call = self._roll_call()
        yield DayPage(
            "Ring each station", _RING, call.at_the_stations, fault=" ".join(call.clashes)
        )
        if call.still_to_find:
            yield DayPage(
                "Find the rest", "Each must be accounted for by name.", call.still_to_find
            )
        yield self._last_page(call)

    def enter(self, actor: Actor) -> Entry:
        """If it is stopped part-way, what has been entered is true, and it can be done again."""
        for stock in self._roll_call().stocktakings():
            if refusal := actor.act(stock).refusal:
                raise refusal
        situation, timetable = actor.desk.situation, self._timetable
        if self._timetable_ask().value != self._as_chosen:
            adopt(actor, timetable, self._day, daily=False)
        closed = listed(
            [situation.network.name_of(each) for each in sorted(situation.network.closed)]
        )
        said = [f"Day {'closed' if self.closing else 'opened'} on the {listed(self._lines)}."]
        said.append(f"{'Tomorrow’s timetable' if self.closing else 'Timetable'}: {timetable.name}.")
        said += [f"Closed: {closed}."] if closed else []
        said += [text for _, texts in self._findings(situation) for text in texts]
        kind = EntryKind.CLOSE_DAY if self.closing else EntryKind.OPEN_DAY
        return mark_the_day(actor, kind, " ".join(said))

    def _first_page(self) -> DayPage:
        groups = [Group("", [self._timetable_ask()])]
        if stations := list(self._station_asks().values()):
            groups.append(Group("The stations, as they are now", stations))
        title = "Tomorrow’s timetable" if self.closing else "Today’s timetable and stations"
        return DayPage(title, "The railway keeps every timetable that has been chosen.", groups)

    def _last_page(self, call: RollCall) -> DayPage:
        before = after = self._situation
        for stock in call.stocktakings():
            if isinstance(events := foreseen(after, self._actor.name, stock), Refusal):
                title = after.state.layout(stock.section).title
                return DayPage("Check", "", [], fault=f"{title}: {events.message} {events.remedy}")
            after = replace(after, state=evolve_all(after.state, stock.section, events))
        differs = dict.fromkeys(
            text
            for each in self._sections
            for text in differences(before.view(each.id), after.view(each.id), named=True)
        )
        said = (("What differs from the desk’s picture", list(differs)), *self._findings(after))
        options = (("yes", "Somebody at every open station, just now"), ("no", "Not every one"))
        told = self._job.choice("told", "Who has told you all this?", options)._replace(
            drops_down=True
        )
        return DayPage(
            "Check",
            "" if differs else "Everything agrees with the desk’s picture.",
            [Group("", [told])],
            tuple((heading, texts) for heading, texts in said if texts),
            "Go back, and ring the rest." if told.value == "no" else "",
            last=True,
        )

    def _findings(self, situation: Situation) -> list[tuple[str, list[str]]]:
        sections = [
            situation.view(each.id)
            for line in self._lines
            for each in situation.network.sections_along(line)
        ]
        standing = [
            f"{each.layout.title}: {conditions.sentence(each, condition)}"
            for each in sections
            for condition in each.on_the_line_from()
        ]
        wrong_end = staffs_at_the_wrong_end(situation, self._timetable, self._lines)
        return [
            ("Not accounted for, or still to be put right", loose_ends(situation, self._lines)),
            (f"At the wrong end for {'tomorrow' if self.closing else 'today'}", wrong_end),
            ("Conditions that stand", standing),
        ]

    @property
    def _as_chosen(self) -> str:
        """The timetable that the day already has."""
        adopted = adoption_for(self._situation, self._day)
        kept = self._situation.ledger.kept_timetables
        return str(kept.get(adopted.name, adopted.entry)) if adopted and adopted.trains else NONE

    def _timetable_ask(self) -> Ask:
        options = [
            (str(entry), each.name) for entry, each in self._timetables.items() if each.trains
        ]
        options = [*sorted(options, key=lambda each: each[1]), (NONE, NO_TIMETABLE.name)]
        label = f"Which timetable runs {'tomorrow' if self.closing else 'today'}?"
        return self._job.choice("timetable", label, options, None if options[1:] else NONE)

    @property
    def _timetable(self) -> Timetable:
        return self._timetables.get(int(self._timetable_ask().value or NONE), NO_TIMETABLE)

    def _station_asks(self) -> dict[str, Ask]:
        network = self._situation.network
        places = (place for line in self._lines for place in network.line(line).stations)
        closable = () if self.closing else (p.id for p in places if network.may_close(p.id))
        return {each: station_ask(self._job, each, self._booked(each)) for each in closable}

    def _booked(self, station: str) -> str:
        spells = [each.in_words for each in self._timetable.closures if each.at == station]
        return f" It is booked to be closed {listed(spells)}." if spells else ""

    def _as_found(self) -> Network:
        network, asks = self._situation.network, self._station_asks()
        closed = {station for station, ask in asks.items() if ask.value == CLOSED}
        return network.with_closed(network.closed - asks.keys() | closed)

    def _roll_call(self) -> RollCall:
        return RollCall(self._situation, self._lines, self._as_found(), self._job.answers)
