"""The menu bar. Whatever can be done with the mouse can be done from here."""

from functools import partial

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar

from desktop.toolkit.widgets import literal
from desktop.window.commands import MENUS, RECENT, SECTION_MENU, Command, Seat
from desktop.window.desk_screen import DeskScreen
from desktop.window.workstation import Workstation


def build_menus(seat: Seat) -> None:
    seat.window.setMenuBar(bar := QMenuBar(seat.window))
    for title, commands in MENUS.items():
        menu = bar.addMenu(title)
        if title == SECTION_MENU:
            menu.addAction(
                "…"
            )  # macOS never opens a menu that is empty, so it could not be filled.
            menu.aboutToShow.connect(partial(_fill_section_menu, menu, seat.screen))
        for command in commands:
            if command is None:
                menu.addSeparator()
            elif command is RECENT:
                _list_recent(menu.addMenu(command.title), seat.window)
            elif command.shown(seat):
                item = menu.addAction(command.title, partial(_run, command, seat))
                item.setShortcut(QKeySequence(command.key))


def _run(command: Command, seat: Seat) -> None:
    """An item is never greyed, so that choosing it says why it cannot be done."""
    if seat.screen.may(command.need):
        command.run(seat)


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
