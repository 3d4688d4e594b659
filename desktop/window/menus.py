"""The menu bar. Whatever can be done with the mouse can be done from here."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QMenu, QMenuBar

from desktop import __version__
from desktop.desk.stationery import Delivery
from desktop.files.log_file import log_file
from desktop.toolkit.dialogs import FieldsDialog
from desktop.toolkit.manual import open_manual
from desktop.toolkit.widgets import MenuItem, add_items, literal
from desktop.window.desk_screen import DeskScreen
from desktop.window.workstation import Workstation

if TYPE_CHECKING:
    from desktop.window.training_room import TrainingRoom


def build_menus(window: Workstation, training: "Callable[[], TrainingRoom]") -> None:
    bar, screen = QMenuBar(window), window.desk_screen
    live = screen.link.situation.ledger.live
    chores = window.housekeeping
    window.setMenuBar(bar)
    file = bar.addMenu("&File")
    bundled, last_live = window.practise_on_bundled, window.settings.live_record
    add_items(
        file,
        ("&New practice record", window.new_practice, "Ctrl+N"),
        ("Practise on the &bundled territory", partial(bundled, "practice")),
        ("Practise on the &valley railway", partial(bundled, "valley")),
        ("Practise on a network &file…", window.practise_on_file),
        None,
        ("&Set up my own railway…", window.set_up_a_railway),
        ("New &live record…", window.new_live),
        *(
            [("&Return to the live record", partial(window.reopen, last_live))]
            if last_live and not live
            else ()
        ),
    )
    _list_recent(file.addMenu("Recen&t records"), window)
    add_items(
        file,
        ("&Open a record…", window.open_record, "Ctrl+O"),
        ("&Connect to a control centre…", window.connect_to_centre),
        None,
        ("&Edit the railway…", window.open_editor, "Ctrl+E"),
        ("&Import a spreadsheet…", partial(window.open_editor, importing=True)),
        None,
        ("&Quit", window.close, "Ctrl+Q"),
    )
    section = bar.addMenu("&Section")
    section.aboutToShow.connect(partial(_fill_section_menu, section, screen))
    signing: list[MenuItem] = [
        ("Sign &in…", window.sign_in),
        ("Sign &out", window.sign_out),
        ("&Take or give up lines…", window.take_charge),
        ("&People and passwords…", window.people),
        None,
    ]
    add_items(
        bar.addMenu("S&hift"),
        *(signing if live else ()),
        ("&Hand over…", window.hand_over, "Ctrl+H"),
        ("Report &as things stand", screen.printing.handover),
        ("&Reminders…", window.reminders),
        None,
        ("&Fallback sheet, to work on paper", screen.paper.fallback.show_sheet),
        ("&Catch up from paper…", screen.catch_up),
    )
    add_items(
        bar.addMenu("F&orms"),
        ("&Print the latest", partial(screen.give_forms, Delivery.PRINTED), "F8"),
        ("&Dictate the latest…", partial(screen.give_forms, Delivery.DICTATED), "F7"),
        ("&Show the latest", screen.give_forms, "F3"),
        None,
        ("Print pads of &empty forms…", screen.paper.print_pads),
        ("The railway’s own &blanks…", screen.paper.own_blanks),
        ("P&rinter…", screen.paper.choose_printer),
    )
    timetabling = screen.timetabling
    add_items(
        bar.addMenu("Ti&metable"),
        ("&Choose or import a timetable…", timetabling.choose),
        (
            "Change one &train…",
            lambda: timetabling.change_a_train(screen.trains.chosen_train),
            "Ctrl+K",
        ),
        ("Compare &ways of working this section…", lambda: timetabling.compare(screen.selected)),
        None,
        ("Print today’s working &sheets", partial(timetabling.print_sheets, days_ahead=0)),
        ("Print t&omorrow’s working sheets", partial(timetabling.print_sheets, days_ahead=1)),
        ("Chec&k tomorrow’s timetable", timetabling.check_tomorrow),
    )
    add_items(
        bar.addMenu("&Record"),
        ("Add a &note…", screen.record.add_note, "Ctrl+M"),
        ("&Search", screen.record.search, "Ctrl+Shift+F"),
        ("Put right the &last entry…", screen.record.correct_the_last, "Ctrl+Z"),
        ("&Correct the selected entry…", screen.record.correct),
        ("&Print what is shown…", screen.record.print_shown, "Ctrl+P"),
        None,
        ("&Verify", lambda: chores().verify()),
        ("&Back up", lambda: chores().back_up()),
        ("&Export…", lambda: chores().export()),
    )
    add_items(
        bar.addMenu("&View"),
        ("&Diagram", partial(screen.strip.views.setCurrentIndex, 0), "Ctrl+1"),
        ("Train &graph", partial(screen.strip.views.setCurrentIndex, 1), "Ctrl+2"),
        ("&Replay", screen.strip.replay.toggle, "Ctrl+R"),
        None,
        ("&Find", lambda: _find(screen), "Ctrl+F"),
        ("&Next section", partial(screen.step_section, 1), "Ctrl+Down"),
        ("&Previous section", partial(screen.step_section, -1), "Ctrl+Up"),
        ("&What can be done next", lambda: _go_to_next_steps(screen), "F2"),
        ("The most &urgent train", screen.open_most_urgent, "F4"),
        ("The list of train&s", lambda: _go_to_trains(screen), "F6"),
        None,
        ("Zoom &in", partial(screen.zoom, 1.3), "Ctrl+="),
        ("Zoom &out", partial(screen.zoom, 1 / 1.3), "Ctrl+-"),
        ("Fi&t", partial(screen.zoom, 0), "Ctrl+0"),
        ("&Light or dark", window.switch_theme),
        ("&Mimic board", window.open_board, "Ctrl+B"),
    )
    from_practice: list[MenuItem] = [
        None,
        ("&Write an exercise from this session…", lambda: training().write_exercise()),
        ("Save this session as a &drill…", lambda: chores().save_as_drill()),
    ]
    add_items(
        bar.addMenu("&Training"),
        ("&Exercises and instructor’s console…", lambda: training().open_console(), "Ctrl+T"),
        ("&Join a class…", lambda: training().ask_to_join()),
        *(() if live else from_practice),
    )
    add_items(
        bar.addMenu("H&elp"),
        ("&Manual", partial(open_manual, window), "F1"),
        ("&About Pilotstaff", partial(_about, screen)),
    )


def _list_recent(menu: QMenu, window: Workstation) -> None:
    for each in window.settings.recent:
        words = f"{each.railway}: {'LIVE' if each.live else 'practice'}, opened {each.opened}"
        item = menu.addAction(literal(words), partial(window.reopen, each.record))
        item.setEnabled(each.record != window.desk_screen.link.desk.record.address)
    menu.setEnabled(not menu.isEmpty())


def _fill_section_menu(menu: QMenu, screen: DeskScreen) -> None:
    for submenu in menu.findChildren(QMenu):
        submenu.deleteLater()
    menu.clear()
    screen.fill_with_offers(menu)


def _find(screen: DeskScreen) -> None:
    screen.strip.finder.setFocus()
    screen.strip.finder.selectAll()


def _go_to_next_steps(screen: DeskScreen) -> None:
    screen.side.setCurrentIndex(0)
    screen.side.section.buttons[0].setFocus()


def _go_to_trains(screen: DeskScreen) -> None:
    screen.record.tabs.setCurrentIndex(0)
    screen.trains.setFocus()
    screen.trains.selectRow(0)


def _about(screen: DeskScreen) -> None:
    about = (
        "Pilotstaff records and checks what people report. It detects nothing, controls nothing, "
        "and is not a certified interlocking. Your railway’s rule book governs.\n\n"
        f"Record: {screen.link.desk.record.name}\nLog: {log_file()}"
    )
    FieldsDialog(screen, f"Pilotstaff {__version__}", "OK", about).open()
