"""An exercise's debrief on screen."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from desktop.diagram.palette import Palette
from desktop.diagram.train_graph import TrainGraph
from desktop.toolkit.widgets import button, column, label, literal, panel, row, scrolling
from desktop.views.debrief import Debrief


class DebriefView(QDialog):
    def __init__(
        self,
        parent: QWidget,
        debrief: Debrief,
        colours: Palette,
        on_print: Callable[[], None],
        following: tuple[str, Callable[[], None]] | None = None,
    ) -> None:
        """`following` is the next exercise's title, and how to start it."""
        super().__init__(parent)
        self.setWindowTitle("Debrief")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(min(1080, parent.width() - 40), min(760, parent.height() - 60))
        times = debrief.situation.times
        self.verdict = label(
            f"{debrief.verdict}. {debrief.reason}",
            "done" if debrief.passed else "refusal",
        )
        parts = [
            label("Goals", "heading"),
            label(
                "\n".join(f"{'Met' if met else 'NOT MET'}: {text}" for text, met in debrief.goals)
            ),
        ]
        for title, slips in debrief.slips.items():
            told = [each.in_words(times) for each in slips]
            parts += [
                label(title, "heading"),
                *([label(each, "refusal") for each in told] or [label("None.")]),
            ]
        if debrief.caught:
            parts += [
                label("Wrong calls caught", "heading"),
                *(label(each, "done") for each in debrief.credit),
            ]
        parts += [label("Delay to trains", "heading"), label(debrief.delay_words)]
        if debrief.interventions:
            parts += [label("The instructor", "heading"), label("\n".join(debrief.interventions))]
        if debrief.lesson:
            parts += [label("The lesson", "heading"), label(debrief.lesson)]
        graphs = column(spacing=2)
        for title, each in debrief.graphs.items():
            graphs.addWidget(label(title, "heading"))
            graphs.addWidget(graph := TrainGraph(), 1)
            graph.display(each, times, colours)
        words = scrolling(panel(column(*parts, None)))
        words.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        middle = row(words, graphs, spacing=14)
        middle.setStretch(0, 1)
        middle.setStretch(1, 1)

        def print_it() -> None:
            self.close()
            on_print()

        def go_on() -> None:
            self.close()
            if following:
                following[1]()

        close = button("Close", self.close, "" if following else "primary")
        buttons = row(None, button("Print or save…", print_it), close)
        if following:
            buttons.addWidget(button(literal(f"Next: {following[0]}"), go_on, "primary"))
        heading = label(f"{debrief.title}: {debrief.sitting}", "title")
        self.setLayout(column(heading, self.verdict, middle, buttons, margin=(16, 12), spacing=10))
