"""The editor's page for the whole railway: its name, its time zone and the head of its forms."""

from functools import partial
from pathlib import Path as FilePath

from PySide6.QtWidgets import QWidget

from desktop.files.reading import BadInput, read_bytes
from desktop.railway.checks import logo_problem
from desktop.toolkit.file_dialogs import file_to_open
from desktop.toolkit.widgets import button, column, label, row
from desktop.window.editor.bound import Binding, BoundForm, Problems
from desktop.window.editor.choices import zone_completer


class RailwayPage(QWidget):
    def __init__(self, binding: Binding) -> None:
        super().__init__()
        self._binding = binding
        self.form = BoundForm(binding, lambda: ())
        self.logo = label(style="dim")
        self.form.add_text("Territory", "name")
        zone = self.form.add_text("Time zone", "timezone")
        completer = zone_completer(self)
        zone.setCompleter(completer)
        completer.activated.connect(partial(binding.put, ("timezone",)))
        self.form.add_text("Operator, for the forms", "operator")
        no_logo = button("No logo", lambda: binding.do(binding.draft.put, ("logo",), b""))
        self.form.addRow(
            "Logo, for the forms",
            row(button("Choose a picture…", self._on_logo), no_logo, self.logo, None),
        )
        self.setLayout(column(self.form, None, margin=(12, 8)))

    def load(self, _: int) -> None:
        self.form.load()
        logo = self._binding.draft.working.logo
        self.logo.setText(f"A picture of {len(logo) // 1000 + 1} kB" if logo else "None")

    def show_problems(self, problems: Problems) -> None:
        self.form.show_problems(problems)

    def _on_logo(self) -> None:
        if file := file_to_open(self, "Logo", "Pictures (*.png *.jpg *.jpeg)"):
            try:
                picture = read_bytes(FilePath(file))
            except BadInput as error:
                self.logo.setText(str(error))
                return
            if cause := logo_problem(picture):
                self.logo.setText(f"{FilePath(file).name} {cause}.")
            else:
                self._binding.do(self._binding.draft.put, ("logo",), picture)
