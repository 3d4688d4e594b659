"""Pages for a train at a block post or an intermediate signal."""

from collections.abc import Iterator
from typing import Any

from desktop.rules import actions as act
from desktop.workflows.movements import YES_OR_NO, arrival_page
from desktop.workflows.procedure import Ask, Job, Page, procedure


@procedure("Let a train past")
def proceed(job: Job) -> Iterator[Page]:
    asks = _at_stop_asks(job, job["site"])
    at_stop = any(ask.value == "yes" for ask in asks)
    action = act.Proceed(job["train"], job["site"], at_stop, section=job.section_id)
    title = f"Let {job['train']} past {job.section.name(job['site'])}"
    yield Page("proceed", title, action, asks, button="Authorise")


@procedure("Train complete beyond")
def pass_complete(job: Job) -> Iterator[Page]:
    yield passing_page(job, job["train"], job["site"])


def passing_page(job: Job, train: str, site: str) -> Page:
    section, movement = job.section, job.section.movement(train)
    asks = [] if movement and movement.front > movement.rear else _at_stop_asks(job, site)
    fields: dict[str, Any] = {"at_stop": any(ask.value == "yes" for ask in asks)}
    if section.post(site):
        tail = job.choice(
            f"tail:{site}", "Was a tail light or end-of-train marker showing?", YES_OR_NO
        )
        ends = [(end, section.name(end)) for end in section.plan.ends]
        following = job.choice(
            f"next_from:{site}", "Next movement from", [("", "Not known"), *ends], ""
        )
        asks = [tail, following]
        fields = {"tail_marker": tail.value != "no", "next_from": following.value}
    action = act.Pass(train, site, section=job.section_id, **fields)
    warning = (
        "With no marker, part of the train may have been left behind."
        if job[f"tail:{site}"] == "no"
        else ""
    )
    return Page(
        f"pass:{site}",
        f"{train} complete beyond {section.name(site)}",
        action,
        asks,
        warning=warning,
    )


def _at_stop_asks(job: Job, site: str) -> list[Ask]:
    if job.section.plan.post_site(site):
        return []
    options = (("no", "It shows Proceed"), ("yes", "It is at Stop: authorise passing it"))
    return [job.choice("at_stop", f"Intermediate signal {job.section.name(site)}", options)]


def journey_pages(job: Job, train: str, *, done: bool) -> Iterator[Page]:
    """The report from each block post that is still ahead, and then the arrival."""
    section, movement = job.section, job.section.movement(train)
    for site in section.route(movement)[movement.rear + 1 :] if movement else ():
        if section.post(site):
            yield passing_page(job, train, site)._replace(done=False)
    yield arrival_page(job, train, done)
