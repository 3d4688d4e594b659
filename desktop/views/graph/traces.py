"""The train graph as plain data: reported points joined up, and nothing guessed beyond them."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal, NamedTuple

from desktop.railway.line import Line

TraceKind = Literal["train", "out-and-back", "token"]
BandKind = Literal["working", "possession", "post", "trouble"]


class Point(NamedTuple):
    when: datetime
    km: float
    entry: int


@dataclass
class Trace:
    kind: TraceKind
    """An assistant, or a train drawn back, has no line: nobody reports how far it got."""
    label: str
    section: str
    description: str
    points: list[Point]
    unfinished: tuple[float, float] | None = None
    """The stretch that it is somewhere in, having not been reported since its last point."""
    outcome: str = ""
    in_brief: str = ""
    """Its description, with no word of an authority that was only the signal."""
    failed: bool = False


@dataclass
class Band:
    kind: BandKind
    label: str
    section: str
    low: float
    high: float
    start: Point
    end: datetime


@dataclass
class Graph:
    line: Line
    start: datetime
    end: datetime
    traces: list[Trace] = field(default_factory=list)
    bands: list[Band] = field(default_factory=list)

    @property
    def trips(self) -> list[Trace]:
        return [trace for trace in self.traces if trace.kind != "token"]
