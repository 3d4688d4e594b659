"""Pages for a train at a block post or an intermediate signal."""

from collections.abc import Iterator
from typing import Any

from desktop.rules import actions as act
from desktop.workflows.common.arrivals import arrival_page
from desktop.workflows.common.improbable import too_quick
from desktop.workflows.common.warnings import news_for
from desktop.workflows.procedure import Ask, Instead, Job, Page, as_answers, hh_mm, procedure

_TAILS = (("yes", "A tail light or end-of-train marker"), ("no", "No marker was seen"))


@procedure("Let a train past")
def proceed(job: Job) -> Iterator[Page]:
    asks, fields = _waiting_asks(job, job["site"])
    action = act.Proceed(job["train"], job["site"], section=job.section_id, **fields)
    title = f"Let {job['train']} past {job.section.name(job['site'])}"
    news = news_for(job.situation.state, job["train"], on_the_radio=True)
    yield Page("proceed", title, action, asks, say="\n".join(news))


@procedure("Train complete beyond")
def pass_complete(job: Job) -> Iterator[Page]:
    yield passing_page(job, job["train"], job["site"])


def passing_page(job: Job, train: str, site: str) -> Page:
    section, movement = job.section, job.section.movement(train)
    let_past = movement and site in section.route(movement)[: movement.front + 1]
    asks, fields = ([], {}) if let_past else _waiting_asks(job, site)
    warning = too_quick(job, movement, site) if movement else ""
    if section.post(site):
        tail = job.choice(f"tail:{site}", "What was on its last vehicle?", _TAILS)._replace(
            heard=True
        )
        ends = [(end, section.name(end)) for end in section.layout.ends]
        question = "Where does the post expect the next train from?"
        following = job.choice(f"next_from:{site}", question, [("", "It has not said"), *ends], "")
        asks = [tail, following, *asks]
        fields |= {"tail_marker": tail.value != "no", "next_from": following.value}
        if tail.value == "no":
            warning = "Part of the train may have been left behind, so the block stays occupied."
    divided = as_answers(train=train, divided=True)
    action = act.Pass(train, site, section=job.section_id, **fields)
    title = f"{train} has passed {section.name(site)}"
    return Page(
        f"pass:{site}",
        title,
        action,
        asks,
        warning=warning,
        instead=[Instead("complete", f"{train} has divided", "fail_train", divided, True)],
    )


def _waiting_asks(job: Job, site: str) -> tuple[list[Ask], dict[str, Any]]:
    """What is asked of a train before it is let past, and the action's fields for the answers."""
    if job.section.layout.post_site(site):
        stood = job.text(f"stood:{site}", "When it came to the post (HH:MM)")
        return [stood], {"stood": hh_mm(stood.value)}
    options = (("no", "Proceed"), ("yes", "Stop: it needs authority to pass"))
    aspect = job.choice("at_stop", f"What does signal {job.section.name(site)} show?", options)
    return [aspect], {"at_stop": aspect.value == "yes"}


def journey_pages(job: Job, train: str, *, done: bool) -> Iterator[Page]:
    """The report from each block post that is still ahead, and then the arrival."""
    section, movement = job.section, job.section.movement(train)
    for site in section.route(movement)[movement.head + 1 :] if movement else ():
        if section.post(site):
            yield passing_page(job, train, site)._replace(done=False)
    yield arrival_page(job, train, done)
