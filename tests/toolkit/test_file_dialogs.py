from pathlib import Path

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QFileSystemModel, QLineEdit, QWidget

from desktop.toolkit.file_dialogs import file_to_open, file_to_save
from tests.support import pilotstaff


@pytest.mark.parametrize("saving", [True, False])
def test_listing_the_record_s_folder_leaves_its_locks_alone(desk, qtbot, monkeypatch, saving):
    record = Path(desk.record.name)
    monkeypatch.chdir(record.parent)
    qtbot.addWidget(parent := QWidget())

    def look_and_choose():
        dialog = QApplication.activeModalWidget()
        files = dialog.findChild(QFileSystemModel)
        try:
            qtbot.waitUntil(lambda: files.rowCount(files.index(str(record.parent))) >= 3)
            dialog.findChild(QLineEdit).setText("new.pdf" if saving else record.name)
        finally:
            dialog.done(dialog.DialogCode.Accepted)

    QTimer.singleShot(0, look_and_choose)
    if saving:
        assert file_to_save(parent, "Save", "All (*)", str(record.parent / "a")).endswith("new.pdf")
    else:
        assert Path(file_to_open(parent, "Open", "All (*)")) == record
    # The last process to have a record open removes its -wal file, and it knows by the locks.
    assert pilotstaff("record", "verify", "--record", record).returncode == 0
    assert Path(f"{record}-wal").exists()
