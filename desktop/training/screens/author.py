"""Writing an exercise from work that has just been done on a practice record."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QFormLayout, QPlainTextEdit, QSpinBox, QWidget

from desktop.desk.text import printable
from desktop.rules.refusal import Refusal
from desktop.toolkit.dialogs import FieldsDialog, choice_box, refill
from desktop.toolkit.link import DeskLink
from desktop.toolkit.tables import RowsModel, RowsView, Shown
from desktop.toolkit.widgets import button, column, label, panel, row
from desktop.training.authoring import ExerciseDraft, goal_words, keep_exercise
from desktop.training.mistakes import Mistake, mistakes_in
from desktop.training.session import fault_in_playing
from desktop.views.picture.marks import Ink

_ABOUT = (
    "What you did is the model answer. Select a step to start the trainee there, to make it a "
    "goal, or to have its call come in wrong. Failures and other news are called in by themselves."
)


class AuthorDialog(FieldsDialog):
    manual_page = "instructor.md#writing-an-exercise"

    def __init__(
        self,
        parent: QWidget,
        link: DeskLink,
        outline: ExerciseDraft,
        then: Callable[[Path, bool], None],
    ) -> None:
        """`then` is told where it was saved, and whether it is to be tried now."""
        super().__init__(parent, "Write an exercise", "Save and try it", _ABOUT)
        self._link, self.outline, self._then = link, outline, then
        self.title = self.add_text("Title")
        self.briefing = self.add("Briefing", QPlainTextEdit(tabChangesFocus=True))
        self.briefing.setFixedHeight(54)
        self.lesson = self.add_text("Lesson, for the debrief")
        self.limit = self.add(
            "Minutes allowed", QSpinBox(minimum=1, maximum=1440, value=outline.limit)
        )
        self.normal = self.add("", QCheckBox("Normal working must be restored at the end"))
        self.normal.setAccessibleName("Restore normal working")
        model = RowsModel(
            ("Step", "What was done", "In the exercise"),
            self._row,
            lambda n: outline.steps[n].words,
        )
        self.steps = RowsView("Steps", model, (48, 0, 190))
        self.goals = label(style="dim")
        middle = row(self.steps, self._step_panel(), spacing=12)
        middle.setStretch(0, 1)
        self.parts.insertLayout(3, middle, stretch=1)
        self.parts.insertWidget(4, self.goals)
        self.save = button("Save", partial(self._save, trying=False))
        self.buttons.insertWidget(2, self.save)
        self.go.setDefault(False)
        for typed in (self.title.textEdited, self.briefing.textChanged, self.says.textChanged):
            typed.connect(lambda *_: self.notice.say(""))
        model.reset(list(range(len(outline.steps))))
        self.steps.selectionModel().selectionChanged.connect(self._on_step)
        self.steps.selectRow(outline.given)
        self.resize(
            min(1180, parent.window().width() - 40), min(820, parent.window().height() - 30)
        )
        self.title.setFocus()
        self._refresh()

    def submit(self) -> None:
        self._save(trying=True)

    def _step_panel(self) -> QWidget:
        self.start_here = button("The trainee starts at this step", self._on_start_here)
        self.goal = QCheckBox("This step is a goal")
        self.mistake = choice_box((), "Its call")
        self.says, self.then, self.risk = (QPlainTextEdit(tabChangesFocus=True) for _ in range(3))
        self._words = QFormLayout()
        for caption, box in (
            ("Its call", self.mistake),
            ("They say", self.says),
            ("Once caught", self.then),
            ("The risk", self.risk),
        ):
            box.setAccessibleName(caption)
            self._words.addRow(caption, box)
        self.goal.clicked.connect(self._on_goal)
        self.mistake.activated.connect(self._on_mistake)
        for words in (self.says, self.then, self.risk):
            words.setMinimumHeight(48)
            words.textChanged.connect(self._on_words)
        side = panel(column(self.start_here, self.goal, self._words, None))
        side.setFixedWidth(420)
        return side

    @property
    def _index(self) -> int:
        return self.steps.chosen or 0

    def _mistakes(self) -> list[Mistake]:
        step = self.outline.steps[self._index]
        return mistakes_in(step.before, step.action)

    def _row(self, index: int) -> Shown:
        outline = self.outline
        if index < outline.given:
            return Shown(("", outline.steps[index].words, "Already done"), Ink.DIM)
        parts = (["Called in"] if outline.steps[index].is_news else []) + (
            ["Goal"] if index in outline.goals else []
        )
        parts += [outline.wrong[index].name] if index in outline.wrong else []
        cells = str(index - outline.given + 1), outline.steps[index].words, ", ".join(parts)
        return Shown(cells, Ink.SPECIAL if index in outline.wrong else None)

    def _on_step(self) -> None:
        index, outline = self._index, self.outline
        wrong, mistakes, to_do = outline.wrong.get(index), self._mistakes(), index >= outline.given
        self.goal.setChecked(index in outline.goals)
        self.goal.setEnabled(to_do)
        right = "Is right" if mistakes else "Cannot be made wrong"
        refill(
            self.mistake,
            [("", right), *((each.name, f"Is wrong: {each.name.lower()}") for each in mistakes)],
        )
        self.mistake.setCurrentIndex(self.mistake.findData(wrong.name if wrong else ""))
        self.mistake.setEnabled(to_do and bool(mistakes))
        words = (wrong.says, wrong.then, wrong.risk) if wrong else ("", "", "")
        for box, text in zip((self.says, self.then, self.risk), words, strict=True):
            with QSignalBlocker(box):
                box.setPlainText(text)
            self._words.setRowVisible(box, to_do and wrong is not None)

    def _on_start_here(self) -> None:
        self.outline.given = self._index
        self._refresh()

    def _on_goal(self, ticked: bool) -> None:
        self.outline.goals.pop(self._index, None)
        if ticked:
            self.outline.goals[self._index] = goal_words(self.outline.steps[self._index])
        self._refresh()

    def _on_mistake(self) -> None:
        self.outline.wrong.pop(self._index, None)
        for each in self._mistakes():
            if each.name == self.mistake.currentData():
                self.outline.wrong[self._index] = each
        self._refresh()

    def _on_words(self) -> None:
        if wrong := self.outline.wrong.get(self._index):
            says, then, risk = (
                printable(box.toPlainText()) for box in (self.says, self.then, self.risk)
            )
            self.outline.wrong[self._index] = wrong._replace(says=says, then=then, risk=risk)

    def _refresh(self) -> None:
        script, name = self.outline.script(), self.outline.network.name_of
        goals = [f"Get {each.id} to {name(each.to)}." for each in script.trains if each.to]
        goals += [each.says for each in script.goals]
        self.goals.setText(f"Goals: {' '.join(goals[:12]) or 'none yet.'}")
        self.steps.rows.replace(self.steps.rows.rows)
        self.steps.viewport().update()
        self._on_step()

    def _save(self, *, trying: bool) -> None:
        outline = self.outline
        outline.title, outline.lesson = (
            printable(self.title.text())[:200],
            printable(self.lesson.text()),
        )
        outline.briefing, outline.limit = printable(self.briefing.toPlainText()), self.limit.value()
        outline.normal_at_end = self.normal.isChecked()
        if not (
            outline.title and outline.briefing and all(each.says for each in outline.wrong.values())
        ):
            self.notice.say(
                "It needs a title, a briefing, and words for each wrong call.", "warning"
            )
            return

        def work() -> Path:
            if fault := fault_in_playing(outline.exercise(Path("This exercise"))):
                raise Refusal("G0", f"Nobody could pass it, for your own answer does not. {fault}")
            return keep_exercise(outline)

        self.attempt(self._link.chores, work, lambda path: self._then(path, trying))
