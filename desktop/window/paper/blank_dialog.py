"""Putting a form on the railway's own blank: load it, and drag each item to its place."""

import re
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any

from msgspec.structs import replace
from PySide6.QtCore import QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QImage, QMouseEvent
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QListWidget, QWidget

from desktop.desk.own_blank import Area, OwnBlank, Slot
from desktop.desk.papers.specimens import Specimen, specimens
from desktop.desk.stationery import adopt_blank, boxes_of, check_blank
from desktop.files.settings import Settings
from desktop.forms.authority import form_pdf
from desktop.forms.own_blanks.filling import alignment_pdf, too_long
from desktop.forms.own_blanks.loading import Field, Loaded, load_blank
from desktop.record.entry import Entry
from desktop.rules.paper.blanks import needed
from desktop.rules.refusal import Refusal
from desktop.toolkit.dialogs import FieldsDialog, choice_box, refill
from desktop.toolkit.file_dialogs import file_to_open
from desktop.toolkit.link import DeskLink
from desktop.toolkit.theme import current_colours
from desktop.toolkit.widgets import button, column, panel, row, scrolling
from desktop.views.filed_forms import FiledForm
from desktop.views.picture.marks import Ink
from desktop.window.paper.blank_page import BlankPageView
from desktop.window.preview import page_image
from desktop.window.printing import Printing

_ABOUT = (
    "Drag each item to its place, or select it and draw its box. Drop one on another to share a "
    "box. Arrows move a box, Shift and arrows size it, and Delete takes the item off."
)


class _Items(QListWidget):
    """Dragged with plain mouse events, as everything here is."""

    carried = Signal(object)
    dropped = Signal(QPoint)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.carried.emit(event.globalPosition().toPoint())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        self.carried.emit(None)
        self.dropped.emit(event.globalPosition().toPoint())


class BlankDialog(FieldsDialog):
    manual_page = "paper.md#the-railways-own-blanks"

    def __init__(
        self, parent: QWidget, link: DeskLink, printing: Printing, settings: Settings
    ) -> None:
        super().__init__(parent, "The railway’s own blanks", "Use this blank from now on", _ABOUT)
        self._link, self._printing, self._settings = link, printing, settings
        self._specimens = specimens(link.situation.network)
        self._drafts: dict[str, tuple[OwnBlank, tuple[Field, ...]]] = {}
        """Work on one form is kept while another is looked at."""
        self.kind = choice_box(((each.key, each.form.title) for each in self._specimens), "Form")
        self.items, self.view = _Items(), BlankPageView()
        self.items.setAccessibleName("Items")
        self.title, self.name, self.number = (QLineEdit(maxLength=120) for _ in range(3))
        self.page = choice_box((), "Page")
        self.stock = QCheckBox("The printer is loaded with this form")
        self._lay_out()
        self._redraw = QTimer(self, singleShot=True, interval=60)
        self._redraw.timeout.connect(self._draw_sample)
        self._connect()
        self.resize(min(parent.window().width() - 40, 1240), parent.window().height() - 30)
        self._on_kind()

    def _lay_out(self) -> None:
        self._details = QFormLayout()
        for caption, box in (
            ("Its name here", self.name),
            ("Its number here", self.number),
            ("The form’s title", self.title),
            ("Page", self.page),
        ):
            box.setAccessibleName(caption)
            self._details.addRow(caption, box)
        load = button("Load a PDF or a scan…", self._on_file)
        side = panel(column(self.kind, load, self.items, self._details, self.stock))
        side.setFixedWidth(350)
        sheet = scrolling(self.view)
        sheet.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.parts.insertLayout(2, row(side, sheet, spacing=12), stretch=1)
        self.revert = button("Go back to Pilotstaff’s layout", partial(self._adopt, None))
        self.align = button("Alignment page…", self._on_align)
        self.buttons.insertWidget(0, self.revert)
        self.buttons.insertWidget(1, self.align)
        for each in (self.go, self.cancel):
            each.setDefault(False)  # Enter places an item.
        self.kind.setFocus()

    def _connect(self) -> None:
        self.kind.activated.connect(self._on_kind)
        self.page.activated.connect(self._refresh)
        self.items.currentRowChanged.connect(self._on_item)
        self.items.carried.connect(self.view.hover)
        self.items.dropped.connect(
            lambda at: self._place(self.view.area_for(self.view.mapFromGlobal(at)))
        )
        self.items.itemActivated.connect(self._place_in_view)
        self.view.widened.connect(self._redraw.start)
        self.view.placed.connect(self._place)
        self.view.picked.connect(self._on_picked)
        self.view.moved.connect(self._on_moved)
        self.view.removed.connect(lambda: self._set_slots(self._others()))
        self.title.textEdited.connect(lambda text: self._change(title=text.strip()))
        self.stock.clicked.connect(lambda ticked: self._change(preprinted=ticked))
        self.name.textEdited.connect(lambda text: self._rename(name=text.strip()))
        self.number.textEdited.connect(lambda text: self._rename(number=text.strip()))

    @property
    def specimen(self) -> Specimen:
        return self._specimens[self.kind.currentIndex()]

    @property
    def blank(self) -> OwnBlank | None:
        draft = self._drafts.get(self.specimen.key)
        return draft[0] if draft else None

    @property
    def _boxes(self) -> dict[str, str]:
        return boxes_of(self.specimen.form)

    def load(self, file: Path) -> None:
        self.notice.say("Reading it…", "warning")
        then = partial(self._on_loaded, self.specimen)
        self._link.chores.run(self, partial(load_blank, file), then, self.notice.complain)

    def submit(self) -> None:
        if self.blank:
            self._adopt(self.blank)

    def _adopt(self, blank: OwnBlank | None) -> None:
        specimen = self.specimen

        def adopted(entry: Entry) -> None:
            if blank is None:
                self._drafts.pop(specimen.key, None)
            self._on_kind()
            self._redraw.stop()
            self._draw_sample()
            self.notice.say(entry.text, "done")
            self.cancel.setText("Close")

        work = partial(adopt_blank, specimen=specimen, blank=blank)
        self._link.write(self, work, adopted, self.notice.complain)

    # Loading

    def _on_file(self) -> None:
        kinds = "Forms (*.pdf *.png *.jpg *.jpeg *.tif *.tiff)"
        if file := file_to_open(self, "The railway’s blank", kinds):
            self.load(Path(file))

    def _on_loaded(self, specimen: Specimen, loaded: Loaded) -> None:
        named = {_plain(each.name): each.area for each in loaded.fields}
        slots = (
            Slot(box, named[_plain(heading)])
            for box, heading in boxes_of(specimen.form).items()
            if _plain(heading) in named
        )
        self._drafts[specimen.key] = (
            OwnBlank(specimen.form.title, loaded.pages, tuple(slots)),
            loaded.fields,
        )
        self._on_kind()

    def _on_kind(self) -> None:
        key, in_use = self.specimen.key, self._link.situation.ledger.blanks.get(self.specimen.key)
        if in_use and key not in self._drafts:

            def found(blank: OwnBlank) -> None:
                self._drafts.setdefault(key, (blank, ()))
                self._on_kind()

            self._link.read(
                self, partial(self._link.desk.history.blank, in_use[0]), found, self.notice.complain
            )
        blank = self.blank
        self.revert.setEnabled(bool(in_use))
        self.items.clear()
        self.items.addItems(list(self._boxes.values()))
        self.title.setText(blank.title if blank else "")
        self.stock.setChecked(bool(blank and blank.preprinted))
        refill(self.page, ((n, str(n + 1)) for n in range(len(blank.pages) if blank else 1)))
        self._details.setRowVisible(self.page, self.page.count() > 1)
        for part in (self.items, self.title, self.stock, self.go, self.align):
            part.setEnabled(blank is not None)
        self.items.setCurrentRow(0)

    # Placing

    def _item(self) -> str:
        return list(self._boxes)[max(self.items.currentRow(), 0)]

    def _slot(self) -> Slot | None:
        return next((each for each in self._slots() if each.item == self._item()), None)

    def _slots(self) -> tuple[Slot, ...]:
        return self.blank.slots if self.blank else ()

    def _others(self) -> list[Slot]:
        return [each for each in self._slots() if each.item != self._item()]

    def _change(self, **changes: Any) -> None:
        if draft := self._drafts.get(self.specimen.key):
            self._drafts[self.specimen.key] = replace(draft[0], **changes), draft[1]
            self._refresh()

    def _set_slots(self, slots: Iterable[Slot]) -> None:
        self._change(slots=tuple(slots))

    def _place(self, area: Area | None) -> None:
        if area:
            slot = self._slot() or Slot(self._item(), area)
            self._set_slots([*self._others(), replace(slot, area=area)])
            self.view.setFocus()

    def _place_in_view(self) -> None:
        """For the keyboard: below whatever was placed last."""
        if self._slot() is None:
            seen = self.view.visibleRegion().boundingRect()
            free = (
                self.view.area_for(QPoint(40, y)) for y in range(seen.top() + 30, seen.bottom(), 40)
            )
            self._place(next((each for each in free if each not in self.view.areas), None))
        self.view.setFocus()

    def _rename(self, **names: str) -> None:
        if slot := self._slot():
            self._set_slots([*self._others(), replace(slot, **names)])

    def _on_picked(self, area: Area) -> None:
        if area != self.view.in_hand:
            item = next(each.item for each in self._slots() if each.area == area)
            self.items.setCurrentRow(list(self._boxes).index(item))

    def _on_moved(self, was: Area, area: Area) -> None:
        self._set_slots(replace(s, area=area) if s.area == was else s for s in self._slots())

    def _on_item(self) -> None:
        slot = self._slot()
        self.name.setText(slot.name if slot else "")
        self.number.setText(slot.number if slot else "")
        self.name.setPlaceholderText(self._boxes[self._item()])
        if slot:
            self.page.setCurrentIndex(slot.area.page)
        self._refresh()

    # Showing

    def _refresh(self) -> None:
        slot, view, boxes = self._slot(), self.view, self._boxes
        placed, wanted = {each.item for each in self._slots()}, needed(boxes)
        for index, box in enumerate(list(boxes)[: self.items.count()]):
            state, ink = ("NEEDED", Ink.TEXT) if box in wanted else ("optional", Ink.DIM)
            if box in placed:
                state, ink = "placed", Ink.PROCEED
            self.items.item(index).setText(f"{boxes[box]}  ·  {state}")
            self.items.item(index).setForeground(current_colours()[ink])
        for line in (self.name, self.number):
            line.setEnabled(slot is not None)
        draft = self._drafts.get(self.specimen.key)
        view.index, view.in_hand = self.page.currentIndex(), slot.area if slot else None
        view.areas = list(dict.fromkeys(each.area for each in self._slots()))
        view.fields = [each.area for each in draft[1]] if draft else []
        view.update()
        self._redraw.start()

    def _draw_sample(self) -> None:
        view, blank = self.view, self.blank
        if blank is None:
            view.picture = QImage()
            self.notice.say(
                "This form is on Pilotstaff’s own layout. Load a blank to change that.", "script"
            )
        else:
            sample = FiledForm(
                replace(self.specimen.form, training=False), self._link.situation.entry, blank=blank
            )
            view.page, view.too_small = blank.pages[view.index], too_long(sample, blank)
            view.picture = page_image(
                form_pdf([sample]), view.index, round(view.width() * view.devicePixelRatioF())
            )
            self._say_what_is_left(blank)
        view.fit()
        view.update()

    def _say_what_is_left(self, blank: OwnBlank) -> None:
        try:
            check_blank(self.specimen, blank)
        except Refusal as refusal:
            self.notice.say(refusal.message, "script")
        else:
            red = " The sample is too long for each red box, and would go to a continuation sheet."
            self.notice.say(
                f"Everything that is needed has a place.{red if self.view.too_small else ''}",
                "done",
            )

    def _on_align(self) -> None:
        if blank := self.blank:
            self._printing.report(
                lambda _: (alignment_pdf(blank, self._settings.shift_mm), "Alignment page")
            )


def _plain(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.casefold())
