"""One person taking over a job on the ground from another. The protection stays as it is."""

from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Decision, Handlers
from desktop.rules.common.guards import require_named
from desktop.rules.refusal import Refusal
from desktop.rules.state import Duty
from desktop.rules.view import SectionView


def relieve(section: SectionView, report: act.Relieve) -> Decision:
    require_on_duty(section, report)
    require_named(report.name, "relief")
    yield ev.Relieved(report.duty, report.name, report.phone, report.at)


def require_on_duty(section: SectionView, report: act.Relieve) -> None:
    on_duty, message = {
        Duty.HANDSIGNALLER: (section.post(report.at), "No block post is working there."),
        Duty.PILOT: (section.current.pilot, "No pilot has been appointed."),
        Duty.HOLDER: (section.current.possession, "The section is not under possession."),
    }[report.duty]
    if not on_duty:
        raise Refusal("G0", message)


HANDLERS: Handlers = {act.Relieve: relieve}
