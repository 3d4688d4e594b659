"""Every command, once, with its menu, key and need. The menus and the manual come from this."""

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from desktop.desk.form import Delivery
from desktop.shift.mode import Need

if TYPE_CHECKING:
    from desktop.window.desk_screen import DeskScreen
    from desktop.window.training_room import TrainingRoom
    from desktop.window.workstation import Workstation


class Seat(NamedTuple):
    """What a command acts on."""

    window: "Workstation"
    screen: "DeskScreen"
    training: "Callable[[], TrainingRoom]"


class Command(NamedTuple):
    title: str
    run: Callable[[Seat], object]
    need: Need = Need.NOTHING
    key: str = ""
    does: str = ""
    """For the manual's table of keys."""
    shown: Callable[[Seat], object] = lambda seat: True


def _live(seat: Seat) -> bool:
    return seat.screen.link.mode.live


def _practice(seat: Seat) -> bool:
    return not _live(seat)


RECENT = Command("Recen&t records", lambda seat: None)
"""It stands for the list of them."""
SECTION_MENU = "&Section"
"""It lists the offers for the selected section, which are not commands."""

MENUS: dict[str, tuple[Command | None, ...]] = {
    "&File": (
        Command(
            "&New practice record",
            lambda s: s.window.new_practice(),
            key="Ctrl+N",
            does="Starts a new practice record.",
        ),
        Command(
            "Practise on the &bundled territory", lambda s: s.window.practise_on_bundled("practice")
        ),
        Command(
            "Practise on the &valley railway", lambda s: s.window.practise_on_bundled("valley")
        ),
        Command(
            "Practise with station&masters", lambda s: s.window.practise_on_bundled("saltmarsh")
        ),
        Command("Practise on a network &file…", lambda s: s.window.practise_on_file()),
        None,
        Command("&Set up my own railway…", lambda s: s.window.set_up_a_railway()),
        Command("New &live record…", lambda s: s.window.new_live()),
        Command(
            "&Return to the live record",
            lambda s: s.window.reopen(s.window.settings.live_record),
            shown=lambda s: _practice(s) and s.window.settings.live_record,
        ),
        RECENT,
        Command(
            "&Open a record…",
            lambda s: s.window.open_record(),
            key="Ctrl+O",
            does="Opens a record.",
        ),
        Command("&Connect to a control centre…", lambda s: s.window.connect_to_centre()),
        None,
        Command(
            "&Edit the railway…",
            lambda s: s.window.open_editor(),
            key="Ctrl+E",
            does="Opens the railway editor.",
        ),
        Command("&Import a spreadsheet…", lambda s: s.window.open_editor(importing=True)),
        Command("&Print the railway, to be checked", lambda s: s.screen.printing.network_sheet()),
        None,
        Command("&Quit", lambda s: s.window.close(), key="Ctrl+Q", does="Quits."),
    ),
    SECTION_MENU: (),
    "S&hift": (
        Command("Sign &in…", lambda s: s.window.sign_in(), Need.TO_SIGN, shown=_live),
        Command("Sign &out", lambda s: s.window.sign_out(), shown=_live),
        Command(
            "&Take or give up lines…", lambda s: s.window.take_charge(), Need.TO_ENTER, shown=_live
        ),
        Command("&People and passwords…", lambda s: s.window.people(), Need.TO_SIGN, shown=_live),
        Command(
            "Record a competence…",
            lambda s: s.window.record_competence(),
            Need.TO_SUPERVISE,
            shown=_live,
        ),
        None,
        Command(
            "Op&en the day…",
            lambda s: s.screen.open_or_close_the_day(closing=False),
            Need.TO_WORK_TRAINS,
        ),
        Command(
            "C&lose the day…",
            lambda s: s.screen.open_or_close_the_day(closing=True),
            Need.TO_WORK_TRAINS,
        ),
        Command("&Day sheet, so far", lambda s: s.screen.printing.day_sheet()),
        None,
        Command(
            "&Hand over…",
            lambda s: s.window.hand_over(),
            Need.TO_ENTER,
            "Ctrl+Shift+H" if sys.platform == "darwin" else "Ctrl+H",  # Cmd+H hides the window.
            "Begins the handover.",
        ),
        Command("Report &as things stand", lambda s: s.screen.printing.handover()),
        Command("&Notice of conditions, for crews", lambda s: s.screen.printing.conditions()),
        Command("&Reminders…", lambda s: s.window.reminders()),
        Command(
            "Ac&knowledge the alarm",
            lambda s: s.screen.bell.acknowledge(),
            key="F12",
            does="Acknowledges the alarm that is sounding.",
        ),
        Command("Alar&m sounds…", lambda s: s.screen.choose_sounds()),
        None,
        Command(
            "&Fallback sheet, to work on paper", lambda s: s.screen.paper.fallback.show_sheet()
        ),
        Command("&Catch up from paper…", lambda s: s.screen.catch_up(), Need.TO_WORK_TRAINS),
    ),
    "F&orms": (
        Command(
            "&Print the latest",
            lambda s: s.screen.give_forms(Delivery.PRINTED),
            key="F8",
            does="Prints the latest forms.",
        ),
        Command(
            "&Dictate the latest…",
            lambda s: s.screen.give_forms(Delivery.DICTATED),
            key="F7",
            does="Dictates the latest forms.",
        ),
        Command(
            "&Show the latest",
            lambda s: s.screen.give_forms(),
            key="F3",
            does="Shows the latest forms.",
        ),
        None,
        Command("Print pads of &empty forms…", lambda s: s.screen.paper.print_pads()),
        Command(
            "Print sheets for si&gnallers and shunters", lambda s: s.screen.printing.record_sheets()
        ),
        Command(
            "The railway’s own &blanks…", lambda s: s.screen.paper.own_blanks(), Need.TO_SUPERVISE
        ),
        Command("P&rinter…", lambda s: s.screen.paper.choose_printer()),
    ),
    "Ti&metable": (
        Command(
            "&Choose or import a timetable…", lambda s: s.screen.timetabling.choose(), Need.TO_ENTER
        ),
        Command(
            "Change one &train…",
            lambda s: s.screen.timetabling.change_a_train(s.screen.trains.chosen_train),
            Need.TO_ENTER,
            "Ctrl+K",
            "Marks a train late, or otherwise changes its timetable.",
        ),
        Command(
            "Compare &ways of working this section…",
            lambda s: s.screen.timetabling.compare(s.screen.selected),
        ),
        None,
        Command("Print today’s working &sheets", lambda s: s.screen.timetabling.print_sheets(0)),
        Command("Print t&omorrow’s working sheets", lambda s: s.screen.timetabling.print_sheets(1)),
        Command("Chec&k tomorrow’s timetable", lambda s: s.screen.timetabling.check_tomorrow()),
    ),
    "&Record": (
        Command(
            "Add a &note…",
            lambda s: s.screen.record.add_note(),
            Need.TO_ENTER,
            "Ctrl+M",
            "Adds a note to the record.",
        ),
        Command(
            "&Search",
            lambda s: s.screen.record.search(),
            key="Ctrl+Shift+F",
            does="Searches the record.",
        ),
        Command(
            "Put right the &last entry…",
            lambda s: s.screen.record.correct_the_last(),
            Need.TO_WORK_TRAINS,
            "Ctrl+Z",
            "Offers to put the last entry right.",
        ),
        Command("&Correct the selected entry…", lambda s: s.screen.record.correct(), Need.TO_ENTER),
        Command(
            "&Print what is shown…",
            lambda s: s.screen.record.print_shown(),
            key="Ctrl+P",
            does="Prints the entries that are shown, or the selected form.",
        ),
        None,
        Command("&Incident pack…", lambda s: s.screen.paper.incident_pack()),
        Command("&Figures…", lambda s: s.screen.paper.figures()),
        None,
        Command("&Verify", lambda s: s.window.housekeeping().verify()),
        Command("&Back up", lambda s: s.window.housekeeping().back_up(), Need.TO_COPY),
        Command("&Export…", lambda s: s.window.housekeeping().export(), Need.TO_COPY),
    ),
    "&View": (
        Command(
            "&Diagram",
            lambda s: s.screen.strip.views.setCurrentIndex(0),
            key="Ctrl+1",
            does="Shows the diagram.",
        ),
        Command(
            "Train &graph",
            lambda s: s.screen.strip.views.setCurrentIndex(1),
            key="Ctrl+2",
            does="Shows the train graph.",
        ),
        Command(
            "&Replay",
            lambda s: s.screen.strip.replay.toggle(),
            key="Ctrl+R",
            does="Starts or ends replay.",
        ),
        None,
        Command(
            "&Find",
            lambda s: s.screen.strip.go_to_finder(),
            key="Ctrl+F",
            does="Finds a place or a train.",
        ),
        Command(
            "&Next section",
            lambda s: s.screen.step_section(1),
            key="Ctrl+Down",
            does="Selects the next section.",
        ),
        Command(
            "&Previous section",
            lambda s: s.screen.step_section(-1),
            key="Ctrl+Up",
            does="Selects the previous section.",
        ),
        Command(
            "&What can be done next",
            lambda s: s.screen.go_to_next_steps(),
            key="F2",
            does="Goes to **What can be done next**. Choose with Tab and Enter.",
        ),
        Command(
            "The most &urgent train",
            lambda s: s.screen.open_most_urgent(),
            Need.TO_WORK_TRAINS,
            "F4",
            "Opens the next step of the most urgent train.",
        ),
        Command(
            "The list of train&s",
            lambda s: s.screen.go_to_trains(),
            key="F6",
            does="Goes to the list of trains.",
        ),
        None,
        Command("Zoom &in", lambda s: s.screen.zoom(1.3), key="Ctrl+=", does="Zooms in."),
        Command("Zoom &out", lambda s: s.screen.zoom(1 / 1.3), key="Ctrl+-", does="Zooms out."),
        Command(
            "Fi&t",
            lambda s: s.screen.zoom(0),
            key="Ctrl+0",
            does="Shows the whole railway, or goes back.",
        ),
        Command("L&arger text on the diagram", lambda s: s.screen.resize_text(25)),
        Command("Small&er text on the diagram", lambda s: s.screen.resize_text(-25)),
        Command(
            "The diagram in words (te&xt)",
            lambda s: s.screen.show_in_words(),
            key="Ctrl+3",
            does="Shows what the diagram does, as text.",
        ),
        Command("&Light or dark", lambda s: s.window.switch_theme()),
        Command(
            "&Mimic board",
            lambda s: s.window.open_board(),
            key="Ctrl+B",
            does="Opens the mimic board.",
        ),
    ),
    "&Training": (
        Command(
            "&Exercises and instructor’s console…",
            lambda s: s.training().open_console(),
            key="Ctrl+T",
            does="Opens the exercises.",
        ),
        Command("&Join a class…", lambda s: s.training().ask_to_join()),
        None,
        Command(
            "&Write an exercise from this session…",
            lambda s: s.training().write_exercise(),
            shown=_practice,
        ),
        Command(
            "Save this session as a &drill…",
            lambda s: s.window.housekeeping().save_as_drill(),
            shown=_practice,
        ),
    ),
    "H&elp": (
        Command("&Manual", lambda s: s.window.open_manual(), key="F1", does="Opens this manual."),
        Command("&Report a problem…", lambda s: s.window.report_a_problem()),
        Command("&About Pilotstaff", lambda s: s.window.about()),
    ),
}
