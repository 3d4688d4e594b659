"""The editor's window: the diagram as it will be, over the pages that describe it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from msgspec.structs import replace
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QCloseEvent, QShortcut
from PySide6.QtWidgets import QMainWindow, QMessageBox, QSplitter, QTabWidget, QWidget

from desktop.desk.clock import system_clock
from desktop.desk.revising import revise_network
from desktop.desk.situation import at_rest
from desktop.diagram.schematic_view import SchematicView
from desktop.files.reading import BadInput
from desktop.railway.draft import NetworkDraft
from desktop.railway.network import Network
from desktop.railway.network_file import is_bundled, load_network, names_in, save_network
from desktop.toolkit.file_dialogs import file_to_open, file_to_save
from desktop.toolkit.letters import will_not_print
from desktop.toolkit.link import DeskLink
from desktop.toolkit.manual import open_manual
from desktop.toolkit.theme import current_colours
from desktop.toolkit.widgets import (
    Notice,
    add_items,
    button,
    column,
    panel,
    row,
    scrolling,
    text_list,
)
from desktop.views.picture.marks import Spot
from desktop.window.editor.bound import Binding
from desktop.window.editor.choices import zone_of_this_pc
from desktop.window.editor.import_dialog import ImportDialog
from desktop.window.editor.line_page import LinePage
from desktop.window.editor.new_railway import NewRailwayDialog
from desktop.window.editor.railway_page import RailwayPage
from desktop.window.editor.section_page import SectionPage

_STEP_TWO = (
    "Step 2 of 3. Name the places in order, with their distances, or import a list of them. "
    "Then go live, or practise first."
)


class Editor(QMainWindow):
    manual_page = "railway.md#the-railway-editor"
    practice_wanted = Signal(object)
    live_wanted = Signal(object)
    saved = Signal(str)

    def __init__(self, parent: QWidget, network: Network, link: Callable[[], DeskLink]) -> None:
        super().__init__(parent)
        QShortcut("F1", self, lambda: open_manual(self))
        self.resize(min(1340, parent.width() - 30), min(860, parent.height() - 40))
        self._link, self.file = link, ""
        self._setting_up = False
        self.draft = NetworkDraft(network)
        self.binding = Binding(self.draft, self)
        self.diagram = SchematicView(largest_fit=1.2)
        self.notice = Notice()
        self.join = button("Make it the junction", self._join_namesakes)
        self._revise = button("Change the desk’s record to this", self.apply)
        self.lines = text_list("Lines")
        self.tabs = QTabWidget()
        self.diagram.set_colours(current_colours())
        self.pages = (LinePage(self.binding), SectionPage(self.binding), RailwayPage(self.binding))
        for page, name in zip(
            self.pages,
            (
                "Line and places",
                "Sections: tickets, signals and sites",
                "Name, time zone and forms",
            ),
            strict=True,
        ):
            self.tabs.addTab(scrolling(page), name)
        self._lay_out()
        self._build_menus()
        self.pages[0].branched.connect(partial(self._show_last_line, typing_in=1))
        self.binding.typed.connect(self._on_typed)
        self.binding.reshaped.connect(self.reload)
        self.lines.currentRowChanged.connect(self._load_page)
        self.tabs.currentChanged.connect(self._load_page)
        self.diagram.clicked.connect(self._on_diagram)
        self.reload()

    def _lay_out(self) -> None:
        remove = button(
            "Remove", lambda: self.binding.do(self.draft.remove, ("line", self.lines.currentRow()))
        )
        left = panel(
            column(self.lines, row(button("Add a line", self.add_line), remove), margin=(8, 8))
        )
        left.setFixedWidth(190)
        split = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=1)
        split.addWidget(self.diagram)
        split.addWidget(panel(row(left, self.tabs, spacing=0)))
        split.setSizes([3800, 6200])
        buttons = row(
            button("New railway…", self.start_afresh),
            button("Import a spreadsheet…", self.import_table),
            None,
            button("Save…", self.save),
            self._revise,
            button("Practise on it", self.practise),
            button("Go live on it…", self.go_live, "primary"),
        )
        # The notice keeps its room, so that rows do not jump while they are being typed in.
        policy = self.notice.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.notice.setSizePolicy(policy)
        self.notice.setMinimumHeight(32)
        said = row(self.notice, self.join)
        said.setStretch(0, 1)
        whole = column(split, column(said, buttons, margin=(10, 4), spacing=4), spacing=0)
        whole.setStretch(0, 1)
        self.setCentralWidget(panel(whole))

    def _build_menus(self) -> None:
        add_items(
            self.menuBar().addMenu("&File"),
            ("&New railway…", self.start_afresh, "Ctrl+N"),
            ("&Open…", self.open_file, "Ctrl+O"),
            ("&Import a spreadsheet…", self.import_table, "Ctrl+I"),
            ("&Save", self.save, "Ctrl+S"),
            ("Save &as…", lambda: self.save(afresh=True), "Ctrl+Shift+S"),
            ("&Close", self.close, "Ctrl+W"),
        )
        add_items(
            self.menuBar().addMenu("&Edit"),
            ("&Undo", lambda: self.binding.do(self.draft.undo), "Ctrl+Z"),
            ("&Redo", lambda: self.binding.do(self.draft.redo), "Ctrl+Y"),
        )

    # Commands

    def start_afresh(self) -> None:
        def begun() -> None:
            self.file, self._setting_up = "", True
            self.reload()
            self.show()
            self._show_last_line(typing_in=0)

        over = self if self.isVisible() else self.parentWidget()
        assert over
        NewRailwayDialog(over, self.draft, begun).open()

    def add_line(self) -> None:
        self.binding.do(self.draft.add_line, self.lines.currentRow())
        self._show_last_line(typing_in=0)

    def import_table(self) -> None:
        working = self.draft.working

        def imported(network: Network, adding: bool) -> None:
            if adding:
                self.binding.do(self.draft.add_lines, network.lines)
                self.lines.setCurrentRow(self.lines.count() - 1)
                return
            if self._setting_up:
                network = replace(working, timezone=network.timezone, lines=network.lines)
            self.file = ""
            self.binding.do(self.draft.replace_with, network)

        zone = zone_of_this_pc() if is_bundled(working) else working.timezone
        dialog = ImportDialog(self, zone, working.lines[self.lines.currentRow()].rulebook, imported)
        dialog.adding.setCurrentIndex(len(working.lines[0].places) > 2 and not is_bundled(working))
        dialog.open()

    def open_file(self) -> None:
        if file := file_to_open(self, "Network", "Networks (*.toml)"):
            try:
                self.draft.replace_with(load_network(Path(file)))
            except BadInput as error:
                self.notice.complain(error)
                return
            self.file, self._setting_up = file, False
            self.binding.do(self.draft.mark_saved)

    def save(self, *, afresh: bool = False) -> bool:
        if not self._sound():
            return False
        file = self.file
        if afresh or not file:
            file = file_to_save(
                self, "Save the network", "Networks (*.toml)", file or "network.toml"
            )
        if not file:
            return False
        try:
            save_network(self.draft.network, Path(file))
        except OSError as error:
            self.notice.complain(error)
            return False
        self.file = file
        self.binding.do(self.draft.mark_saved)
        self.notice.say(f"Saved as {file}", "done")
        self.saved.emit(file)
        return True

    def practise(self) -> None:
        if self._sound():
            self.practice_wanted.emit(self.draft.network)
            self.close()

    def go_live(self) -> None:
        if self._sound():
            self.live_wanted.emit(self.draft.network)

    def apply(self) -> None:
        def applied(_: object) -> None:
            self.binding.do(self.draft.mark_saved)
            self.notice.say(
                "The desk is now working on this network, and the record says so.", "done"
            )

        if self._sound():
            link, network = self._link(), self.draft.network
            link.write(
                self,
                lambda actor: revise_network(actor, network),
                applied,
                self.notice.complain,
            )

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.draft.unsaved and self.isVisible():
            choice = QMessageBox.StandardButton
            buttons = choice.Save | choice.Discard | choice.Cancel
            answer = QMessageBox.question(
                self, "Unsaved changes", "Save the changes to this railway?", buttons
            )
            event.setAccepted(answer == choice.Discard or (answer == choice.Save and self.save()))

    # Showing

    def reload(self) -> None:
        lines = self.draft.working.lines
        blocked = self.lines.blockSignals(True)
        chosen = min(max(self.lines.currentRow(), 0), len(lines) - 1)
        self.lines.clear()
        self.lines.addItems([line.name for line in lines])
        self.lines.setCurrentRow(chosen)
        self.lines.blockSignals(blocked)
        self._load_page()

    def _load_page(self) -> None:
        self.pages[self.tabs.currentIndex()].load(self.lines.currentRow())
        self._on_typed()

    def _on_typed(self) -> None:
        """While something is wrong, the diagram stays as it last made sense."""
        problems, line = self.draft.problems, self.lines.currentRow()
        self.lines.item(line).setText(self.draft.working.lines[line].name)
        self.pages[self.tabs.currentIndex()].show_problems(
            {each.path: each.cause for each in problems[::-1]}
        )
        name = self.file or self.draft.working.name
        self.setWindowTitle(f"{'* ' if self.draft.unsaved else ''}{name} – Line editor")
        self._revise.setVisible(not self._setting_up)
        namesake = None if problems else self.draft.namesake(line)
        self.join.setVisible(bool(namesake))
        if problems:
            self.notice.say(self.draft.in_words(problems[0]), "warning")
            return
        if namesake:
            asked = f"{namesake[1].name} is on another line too, and the two are not connected."
            self.notice.say(f"{asked} If they are one place, make it the junction.", "warning")
        elif letters := will_not_print(names_in(self.draft.network)):
            self.notice.say(letters, "warning")
        else:
            self.notice.say(_STEP_TWO if self._setting_up else "", "done")
        network = self.draft.network
        # A whole large railway would be too small to check by eye.
        only = (
            [network.lines[line].name]
            if len(network.sections) > 14 and len(network.lines) > 1
            else None
        )
        self.diagram.display(at_rest(network), system_clock(), only)

    def _show_last_line(self, typing_in: int) -> None:
        self.lines.setCurrentRow(self.lines.count() - 1)
        self.tabs.setCurrentIndex(0)
        self.pages[0].type_name(typing_in)

    def _join_namesakes(self) -> None:
        if found := self.draft.namesake(line := self.lines.currentRow()):
            self.binding.do(self.draft.make_junction, line, *found)

    def _sound(self) -> bool:
        for problem in self.draft.problems:
            self.notice.say(f"Put this right first. {self.draft.in_words(problem)}")
            return False
        return True

    def _on_diagram(self, spot: Spot) -> None:
        for index, line in enumerate(self.draft.working.lines):
            if spot.element.section in line.section_ids:
                self.lines.setCurrentRow(index)
                self.tabs.setCurrentIndex(1)
                self.pages[1].which.setCurrentIndex(line.section_ids.index(spot.element.section))
                self._load_page()
