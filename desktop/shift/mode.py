"""Whether something may be done at a desk just now. Every menu, key, banner and drop asks this."""

from enum import Enum, auto
from typing import NamedTuple

from desktop.desk.body import Role
from desktop.desk.permissions import WORKERS, check_not_moved, check_role
from desktop.desk.situation import Situation
from desktop.rules.refusal import Refusal

ON_DUTY = "This desk is working a live record. Sign out, from the Shift menu, before leaving it."


class Need(Enum):
    NOTHING = auto()
    TO_COPY = auto()
    """A live record is not for any passer-by to take away."""
    TO_SIGN = auto()
    """It makes an entry, and is for anyone."""
    TO_ENTER = auto()
    TO_SUPERVISE = auto()
    TO_WORK_TRAINS = auto()
    """It acts on the picture, which must therefore be the present."""


_ROLES = {
    Need.TO_COPY: (*WORKERS, Role.OBSERVER),
    Need.TO_ENTER: WORKERS,
    Need.TO_SUPERVISE: (Role.SUPERVISOR,),
    Need.TO_WORK_TRAINS: WORKERS,
}


class DeskMode(NamedTuple):
    situation: Situation
    user: str
    no_contact: str = ""
    """Why the record is not answering, if it is not."""
    on_a_backup: bool = False
    replaying: bool = False
    demonstrating: bool = False

    @property
    def live(self) -> bool:
        return self.situation.ledger.live

    @property
    def read_only(self) -> bool:
        return self.on_a_backup or bool(self.situation.moved_to)

    @property
    def on_duty(self) -> bool:
        return self.live and bool(self.user) and not self.situation.moved_to

    def bars(self, need: Need) -> str:
        """Why not, in words for the controller; nothing if it may be done."""
        try:
            if need not in (Need.NOTHING, Need.TO_COPY):
                self._check_writable(need)
            if roles := _ROLES.get(need):
                check_role(self.situation, self.user, roles)
        except Refusal as refusal:
            return f"{refusal.message} {refusal.remedy}".strip()
        return ""

    def _check_writable(self, need: Need) -> None:
        check_not_moved(self.situation)
        if self.demonstrating:
            raise Refusal("A1", "This is a demonstration: it plays itself.")
        if self.on_a_backup:
            raise Refusal("A1", "This is a backup.", "Restore it to work on it.")
        if need is Need.TO_WORK_TRAINS and self.replaying:
            raise Refusal("A1", "This is the past.", "Press Back to now first.")
        # A wizard may be filled in meanwhile, and says for itself that nothing can be issued.
        if need is not Need.TO_WORK_TRAINS and self.no_contact:
            raise Refusal("A1", f"Nothing can be entered, because {self.no_contact}.")
