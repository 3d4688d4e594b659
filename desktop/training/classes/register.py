"""The instructor's view of a class: where each trainee has got to, and a copy of their record."""

from dataclasses import dataclass, field
from pathlib import Path

from desktop.files.settings import data_folder
from desktop.record.store import Record
from desktop.training.classes.room import Bulletin, CourseSet, Joined, Room
from desktop.training.clock_file import tell_the_time
from desktop.training.results import keep, results


@dataclass
class Register:
    room: Room
    course: CourseSet | None = None
    set_at: int = 0
    trainees: dict[str, Bulletin | None] = field(default_factory=dict)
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
            elif isinstance(note, Bulletin):
                self._keep(note)
                self.trainees = self.trainees | {author: note}
        return bool(news)

    def _keep(self, bulletin: Bulletin) -> None:
        result, path = bulletin.result, copy_of(bulletin)
        if bulletin.entries:
            with Record(path, create=True) as record, record.writing() as writer:
                newest = writer.newest()
                if fresh := [each for each in bulletin.entries if each.number > newest]:
                    writer.append(fresh)
        tell_the_time(path, bulletin.now)
        if (result.sitting, result.reason) not in self._kept:
            keep(result, bulletin.pdf)
            self._kept.add((result.sitting, result.reason))


def copy_of(bulletin: Bulletin) -> Path:
    """The trainee's record, as far as it has been sent."""
    name = "".join(filter(str.isalnum, bulletin.result.sitting))[:40]
    return data_folder() / "training" / "class" / f"{name}.db"
