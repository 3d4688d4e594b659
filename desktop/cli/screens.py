"""The two commands that open a window."""

import argparse
import gc
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from desktop.cli.collecting import uncollected
from desktop.cli.command import DONE, Arguments, Parser
from desktop.cli.display import check_display
from desktop.files.log_file import start_log
from desktop.files.reading import BadInput, did_you_mean
from desktop.files.settings import Settings
from desktop.railway.network_file import find_network
from desktop.record.locations import address_of, is_on_a_server

if TYPE_CHECKING:
    from PySide6.QtWidgets import QWidget

    from desktop.desk.desk import Desk
    from desktop.toolkit.link import DeskLink
    from desktop.window.opening import LiveRecordAway


_LIGHT_COMPRESSION = 80


def declare_desk(parser: Parser) -> None:
    parser.set_defaults(run=desk)
    parser.add_argument("--record", help="the record to open; by default, the last one used")
    parser.add_argument("--network", metavar="FILE", help="start a practice record on this network")
    parser.add_argument("--screenshot", type=Path, metavar="PNG", help="save a picture and exit")
    parser.add_argument("--size", type=_size, metavar="WxH", help="the window’s size, as 1920x1080")
    parser.add_argument("--theme", choices=("dark", "light"))


def declare_board(parser: Parser) -> None:
    parser.set_defaults(run=board)
    parser.add_argument("--record", help="the record to show; by default, the desk’s last")
    parser.add_argument("--screenshot", type=Path, metavar="PNG")
    parser.add_argument("--size", type=_size, metavar="WxH", help="the screenshot’s size")
    parser.add_argument("--line", help="show only this line")
    parser.add_argument("--cycle", action="store_true", help="show each line in turn")
    parser.add_argument("--screen", type=int, metavar="N", help="which screen, counting from 1")


def _size(text: str) -> tuple[int, int]:
    if match := re.fullmatch(r"([1-9]\d{2,3})x([1-9]\d{2,3})", text):
        return int(match[1]), int(match[2])
    raise argparse.ArgumentTypeError("give a width and height, such as 1920x1080")


def desk(arguments: Arguments) -> int:
    network = find_network(arguments.network) if arguments.network else None
    check_display(picture_only=bool(arguments.screenshot))
    start_log()
    settings, complaint = Settings.salvaged()
    away = None
    with _starting_up():
        # The record first: once PySide is loaded, it reads the source of every module imported.
        from desktop.window.opening import LiveRecordAway, desk_to_start_with

        try:
            opened, warning = desk_to_start_with(settings, arguments.record, network)
        except LiveRecordAway as error:
            away = error
        from desktop.window.app import start_application
        from desktop.window.main_window import MainWindow
    app = start_application()
    if away:
        if (waited := _wait_for(away, settings, complaint, arguments)) is None:
            return DONE
        opened, warning = waited, ""
    settings.theme = arguments.theme or settings.theme
    # Taking a picture, or failing to resume, must not change which record the next launch opens.
    pictured = arguments.screenshot and (arguments.record or network or arguments.theme)
    passing = warning or pictured or (away and not opened.situation.ledger.live)
    window = MainWindow(opened, settings, remember=not passing)
    if arguments.screenshot:
        return _picture(
            window, window.desk_screen.link, arguments.screenshot, arguments.size or (1366, 768)
        )
    window.setGeometry(window.screen().availableGeometry())
    if arguments.size:
        window.resize(*arguments.size)
        window.show()
    else:
        window.showMaximized()
    app.processEvents()
    if said := f"{warning} {complaint}".strip():
        window.desk_screen.toast.say(said)
    if warning and is_on_a_server(settings.record):
        window.connect_to_centre()
    window.greet()
    return app.exec()


def _wait_for(
    away: "LiveRecordAway", settings: Settings, complaint: str, arguments: Arguments
) -> "Desk | None":
    """None if the user gives up."""
    from desktop.shift.fallback import last_sheet
    from desktop.window.waiting import Waiting

    if arguments.screenshot:
        if (kept := last_sheet(address_of(away.location))).is_file():
            print(
                f"pilotstaff: to work on paper, print the fallback sheet: {kept}", file=sys.stderr
            )
        raise away.error
    waiting = Waiting(away, settings, complaint)
    waiting.exec()
    return waiting.desk


def board(arguments: Arguments) -> int:
    check_display(picture_only=bool(arguments.screenshot))
    start_log()
    with _starting_up():
        from desktop.window.opening import watching

        if not (location := arguments.record or Settings.salvaged()[0].record):
            raise BadInput("board", "", "has no record to show; open one at the desk first")
        watched = watching(location)
        from desktop.toolkit.link import DeskLink
        from desktop.training.screens.board import Board
        from desktop.window.app import start_application
    lines = [line.name for line in watched.situation.network.lines]
    if arguments.line and arguments.line not in lines:
        cause = f'has no line "{arguments.line}"{did_you_mean(arguments.line, lines)}'
        raise BadInput(watched.record.name, "", cause)
    app = start_application()
    link = DeskLink(watched)
    window = Board(link, arguments.line or "", cycling=arguments.cycle)
    if arguments.screenshot:
        return _picture(window, link, arguments.screenshot, arguments.size or (1920, 1080))
    window.open_on(arguments.screen)
    status = app.exec()
    link.close()
    return status


@contextmanager
def _starting_up() -> Iterator[None]:
    """What is loaded now lives for ever, so looking through it for garbage only wastes time."""
    with uncollected():
        yield
        gc.freeze()


def _picture(window: "QWidget", link: "DeskLink", path: Path, size: tuple[int, int]) -> int:
    from PySide6.QtCore import QBuffer, QEventLoop
    from PySide6.QtWidgets import QApplication

    from desktop.files.writing import write_atomically

    window.resize(*size)
    window.show()
    QApplication.processEvents()
    while link.busy:
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    picture = QBuffer()
    window.grab().save(picture, "PNG", _LIGHT_COMPRESSION)
    window.close()
    link.close()
    write_atomically(path, bytes(picture.data().data()))
    return DONE
