"""The time that conditions and worksites cost a train, where the line's speed is known."""

import math

from desktop.rules.hazards import Condition, Hazard
from desktop.rules.view import SectionView

_TRAIN_KM = 0.2
"""All of the train must be past before it may speed up."""
_KM_AN_HOUR_EACH_MINUTE = 60.0
"""How quickly a train slows down, and speeds up again: about 0.3 m/s²."""
_MINUTES_AT_A_FAILED_CROSSING = 1.0


def minutes_lost(section: SectionView) -> int:
    full = section.state.network.line(section.layout.line).speed
    return math.ceil(sum(_lost(each, full) for each in section.current.on_the_line)) if full else 0


def _lost(condition: Condition, full: float) -> float:
    if condition.kind is Hazard.CROSSING:
        return _braking_and_starting(full, 0) + _MINUTES_AT_A_FAILED_CROSSING
    if not condition.speed or condition.speed >= full:
        return 0
    length = _TRAIN_KM + (condition.kms[-1] - condition.kms[0] if condition.kms else 0)
    crawling = 60 * length * (1 / condition.speed - 1 / full)
    return crawling + _braking_and_starting(full, condition.speed)


def _braking_and_starting(full: float, slow: float) -> float:
    return (full - slow) ** 2 / (full * _KM_AN_HOUR_EACH_MINUTE)
