"""The instructor's view of a class: where each trainee has got to, and a copy of their record."""

from dataclasses import dataclass, field
from pathlib import Path

from desktop.files.settings import data_folder
from desktop.record.store import Record
from desktop.training.classes.room import CourseSet, Joined, Room, Standing
from desktop.training.clock_file import tell_the_time
from desktop.training.results import keep, results


@dataclass
class Register:
    room: Room
    course: CourseSet | None = None
    set_at: int = 0
    trainees: dict[str, Standing | None] = field(default_factory=dict)
    """In the order that they joined."""
    _kept: set[tuple[str, str]] = field(default_factory=set)

    def __post_init__(self) -> None:
        self._kept = {(each.sitting, each.reason) for each in results()[0]}

    def take_in(self) -> bool:
        """Whether there was any news."""
        news = self.room.news()
        for number, author, note in news:
            if isinstance(note, CourseSet):
                self.course, self.set_at = note, number
            elif isinstance(note, Joined):
                self.trainees = self.trainees | {author: self.trainees.get(author)}
            elif isinstance(note, Standing):
                self._keep(note)
                self.trainees = self.trainees | {author: note}
        return bool(news)

    def _keep(self, standing: Standing) -> None:
        result, path = standing.result, copy_of(standing)
        if standing.entries:
            with Record(path, create=True) as record, record.writing() as writer:
                newest = writer.newest()
                if fresh := [each for each in standing.entries if each.number > newest]:
                    writer.append(fresh)
        tell_the_time(path, standing.now)
        if (result.sitting, result.reason) not in self._kept:
            keep(result, standing.pdf)
            self._kept.add((result.sitting, result.reason))


def copy_of(standing: Standing) -> Path:
    """The trainee's record, as far as it has been sent."""
    name = "".join(filter(str.isalnum, standing.result.sitting))[:40]
    return data_folder() / "training" / "class" / f"{name}.db"
