"""Starting Qt, and the last resort when something unforeseen goes wrong."""

import logging
import sys
import threading
from types import TracebackType

from PySide6.QtCore import QObject, Qt, QtMsgType, Signal, qInstallMessageHandler
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QMessageBox

from desktop import __version__
from desktop.diagram.palette import font
from desktop.files.bundled import RESOURCES
from desktop.files.log_file import log_file
from desktop.toolkit.collector import collect_between_events


def start_application() -> QApplication:
    qInstallMessageHandler(_on_qt_message)
    app = QApplication.instance() or QApplication(["Pilotstaff"])
    assert isinstance(app, QApplication)
    app.setApplicationName("Pilotstaff")
    app.setApplicationVersion(__version__)
    app.setDesktopFileName("pilotstaff")
    app.setWindowIcon(QIcon(str(RESOURCES / "icons" / "pilotstaff.svg")))
    app.setStyle("Fusion")
    app.setFont(font(14))
    LastResort(app).install()
    collect_between_events(app)
    return app


def _on_qt_message(kind: QtMsgType, _: object, message: str) -> None:
    logging.getLogger(__name__).warning("Qt: %s", message)
    if kind == QtMsgType.QtFatalMsg:
        print(f"pilotstaff: {message}", file=sys.stderr)


class LastResort(QObject):
    """Logs a fault from any thread, and tells the controller once, without stopping the desk."""

    _caught = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.dialog: QMessageBox | None = None
        self._caught.connect(self._tell, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        sys.excepthook = self.catch
        threading.excepthook = lambda it: self.catch(it.exc_type, it.exc_value, it.exc_traceback)

    def catch(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if issubclass(kind, KeyboardInterrupt):
            QApplication.exit(130)
            return
        logging.getLogger(__name__).critical(
            "Unforeseen error", exc_info=(kind, error or kind(), trace)
        )
        self._caught.emit()

    def _tell(self) -> None:
        if self.dialog is None:
            text = (
                "Pilotstaff has met an error that it did not expect.\n\n"
                "The record is safe: everything shown in it is on disk. Check there whether your "
                "last action was entered, and restart the desk if anything looks wrong.\n\n"
                f"The details are in {log_file()}. Help > Report a problem saves them for sending."
            )
            self.dialog = QMessageBox(QMessageBox.Icon.Critical, "Pilotstaff", text)
            self.dialog.setTextFormat(Qt.TextFormat.PlainText)
            self.dialog.setModal(False)
        self.dialog.show()
