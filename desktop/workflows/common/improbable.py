"""What may be true, and so is never refused, but is more likely to be a slip."""

from desktop.desk.clock import duration
from desktop.rules.state import Movement
from desktop.rules.view import SectionView
from desktop.workflows.procedure import Job

_FASTEST = 160.0
"""In km/h. No single line that is worked by token allows more."""
_FAR_QUICKER = 1.5


def too_quick(job: Job, movement: Movement, point: str) -> str:
    """For a report that a train has reached a point on its way."""
    section, route = job.section, job.section.route(movement)
    heard = job.situation.ledger.reported.get(movement.train)
    plain = movement.departed and not (movement.failed or movement.assistant or movement.holds_all)
    if not (plain and heard and job.when and point in route[movement.front + 1 :]):
        return ""
    last = route[movement.front]
    km, taken = abs(section.layout.km_of(point) - section.layout.km_of(last)), job.when - heard
    if km <= _fastest(section) * _FAR_QUICKER * taken.total_seconds() / 3600:
        return ""
    return (
        f"That is very quick: {movement.train} was reported at {section.name(last)} only "
        f"{duration(taken)} before. Is it the right train, and are both times right?"
    )


def too_fast(section: SectionView, speed: float) -> str:
    if speed <= _fastest(section):
        return ""
    return f"{section.speed(speed)} is faster than any train runs here. Ask for the speed again."


def _fastest(section: SectionView) -> float:
    return section.state.network.line(section.layout.line).speed or _FASTEST
