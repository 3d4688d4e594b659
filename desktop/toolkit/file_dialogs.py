"""Asking for a file, without looking inside any.

To name a file's type, Qt and GTK open it. On Linux, closing a file drops every lock that the
process has on it, so merely listing the record's folder would take SQLite's locks away.
"""

import sys
from functools import cache

from platformdirs import user_documents_path
from PySide6.QtCore import QFileInfo
from PySide6.QtGui import QAbstractFileIconProvider, QIcon
from PySide6.QtWidgets import QApplication, QFileDialog, QStyle, QWidget

from desktop.files.bundled import RESOURCES


class _ByNameAlone(QAbstractFileIconProvider):
    def __init__(self) -> None:
        super().__init__()
        drawn = QApplication.style().standardIcon
        self._folder = drawn(QStyle.StandardPixmap.SP_DirIcon)
        self._file = drawn(QStyle.StandardPixmap.SP_FileIcon)

    def icon(self, of: QFileInfo | QAbstractFileIconProvider.IconType) -> QIcon:
        return self._file if isinstance(of, QFileInfo) and not of.isDir() else self._folder

    def type(self, of: QFileInfo) -> str:
        return "Folder" if of.isDir() else of.suffix().upper()


@cache
def _icons() -> _ByNameAlone:
    """Qt uses it on a thread of its own, so it must outlive every dialog."""
    return _ByNameAlone()


def file_to_open(parent: QWidget, title: str, kinds: str, folder: str = "") -> str:
    dialog = _dialog(parent, title, f"{kinds};;All files (*)")
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    if folder:
        dialog.setDirectory(folder)
    return _chosen_in(dialog)


def file_to_save(parent: QWidget, title: str, kinds: str, suggested: str) -> str:
    dialog, path = _dialog(parent, title, kinds), user_documents_path() / suggested
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    if path.parent.is_dir():
        dialog.setDirectory(str(path.parent))
    dialog.selectFile(path.name)
    return _chosen_in(dialog)


def _dialog(parent: QWidget, title: str, kinds: str) -> QFileDialog:
    # It starts to list a folder as it is built, so it begins in one that holds no record.
    dialog = QFileDialog(parent, title, str(RESOURCES), kinds)
    if sys.platform == "linux":
        dialog.setOption(QFileDialog.Option.DontUseNativeDialog)
        dialog.setIconProvider(_icons())
    dialog.setDirectory(".")
    return dialog


def _chosen_in(dialog: QFileDialog) -> str:
    chosen = dialog.selectedFiles()[0] if dialog.exec() else ""
    dialog.deleteLater()
    return chosen
