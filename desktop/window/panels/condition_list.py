"""The register of conditions and worksites, below the diagram."""

from datetime import datetime

from PySide6.QtCore import Qt

from desktop.desk.situation import Situation
from desktop.toolkit.tables import RowsModel, RowsView, Shown
from desktop.views.conditions import Registered, register_of_conditions
from desktop.views.picture.marks import Ink

_COLUMNS = {"What": 250, "Where": 0, "Limit": 70, "Who": 90, "Due": 104}


class ConditionList(RowsView[Registered]):
    def __init__(self) -> None:
        model = RowsModel(tuple(_COLUMNS), _shown, _tip)
        super().__init__("Conditions and worksites", model, tuple(_COLUMNS.values()))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)

    def display(self, situation: Situation, now: datetime) -> None:
        if (register := register_of_conditions(situation, now)) != self.rows.rows:
            self.rows.reset(register)


def _shown(each: Registered) -> Shown:
    due = "OVERDUE" if each.overdue else each.due
    cells = each.what, f"{each.section}: {each.where}", each.limit, each.contact, due
    return Shown(cells, Ink.SPECIAL if each.overdue else None)


def _tip(each: Registered) -> str:
    said = (each.what, each.where, each.order, each.why, each.since and f"Since {each.since}")
    return "\n".join([*filter(None, said), "Right-click to change, review or remove it."])
