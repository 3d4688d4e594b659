"""Which alerts sound: those that need action now, and that this controller did not report."""

from collections.abc import Iterable
from datetime import datetime
from enum import Enum

from desktop.views.alerts import Alert, Urgency


class Tone(Enum):
    """Each is its notes, as hertz and seconds. No pitch is a rest."""

    DANGER = ((880, 0.14), (660, 0.14), (880, 0.14), (660, 0.14), (880, 0.14), (660, 0.28))
    OVERDUE = ((523, 0.2), (0, 0.08), (523, 0.2))


class Alarms:
    def __init__(self) -> None:
        self.sounding: list[Alert] = []
        """The worst first. Each stays until it is acknowledged, or its cause has gone."""
        self.silent_until: datetime | None = None
        self._known: set[tuple[str, str]] = set()

    def follow(self, alerts: Iterable[Alert], *, own_doing: bool = False) -> None:
        """What is new after the controller's `own_doing` needs no telling."""
        pressing = {_key(a): a for a in alerts if a.urgency is Urgency.DANGER or a.call}
        waiting = {_key(each) for each in self.sounding}
        self._known &= pressing.keys()
        if own_doing:
            self._known |= {key for key, alert in pressing.items() if not alert.call} - waiting
        self.sounding = [alert for key, alert in pressing.items() if key not in self._known]

    def acknowledge(self) -> list[Alert]:
        heard, self.sounding = self.sounding, []
        self._known.update(map(_key, heard))
        return heard

    def tone(self, now: datetime) -> Tone | None:
        if not self.sounding or (self.silent_until and now < self.silent_until):
            return None
        return Tone.DANGER if self.sounding[0].urgency is Urgency.DANGER else Tone.OVERDUE


def _key(alert: Alert) -> tuple[str, str]:
    """Trouble with the record itself is one alarm, however its cause is put."""
    return alert.section, alert.call or (alert.text if alert.section else "")
