"""ARTC ANPR 723: establishing, working and removing block posts; and manual block working."""

from collections.abc import Iterator
from functools import partial

from desktop.rules import actions as act
from desktop.rules.common.boundaries import opposed_at
from desktop.rules.state import Working
from desktop.rules.view import SectionView
from desktop.workflows.books.half_staff.steps import controller
from desktop.workflows.checks import Check
from desktop.workflows.common import questions
from desktop.workflows.procedure import YES_OR_NO, Job, Offering, Page, procedure
from desktop.workflows.rank import Rank

signaller = partial(Check, "Signaller")
handsignaller = partial(Check, "Handsignaller")


@procedure("Establish a block post", ends_with=(act.EstablishPost, act.RemovePost))
def establish_post(job: Job) -> Iterator[Page]:
    section, layout = job.section, job.section.layout
    sites = [
        (each.id, f"{each.label}, {section.distance(each.km)}")
        for each in layout.detail.block_posts
    ]
    site = job.choice("site", "Site", sites)
    one_way = [(end, f"Only trains from {section.name(end)}") for end in layout.ends]
    usual = section.current.entry if section.current.working is Working.MANUAL_BLOCK else ""
    serves = job.choice("serves", "It serves", [("", "Both directions"), *one_way], usual)
    staff_at = next(
        (token.place for token in section.current.tokens if token.place), layout.ends[0]
    )
    likely = serves.value or section.current.entry or staff_at
    first = job.place("first", "The first movement is from", layout.ends, likely)
    at = site.value or layout.detail.block_posts[0].id
    yield Page(
        "authorise",
        f"Authorise a block post at {section.name(at)}",
        act.AwaitPost(at, section=job.section_id),
        [site, serves, first],
        done=at in section.current.posts_awaited or job.did("authorise"),
    )
    known = job.situation.contact_at(at)
    who = job.text("handsignaller", "Handsignaller", known.name, needed=True)
    phone = job.text("phone", "Phone", known.phone, needed=True)
    signs = job.choice(
        "signs", "Are WARNING signs placed 500 m out, each way that trains will come?", YES_OR_NO
    )
    signed = signs.value != "no"
    action = act.EstablishPost(
        at,
        serves.value,
        first.value,
        signed,
        section=job.section_id,
        by=who.value,
        phone=phone.value,
    )
    yield Page(
        "establish", "The post is in place", action, [who, phone, signs], button="Establish post"
    )


def telling_page(job: Job, site: str, next_from: str) -> Page:
    name = job.section.name
    title = f"Tell {name(site)} that the next train is from {name(next_from)}"
    return Page(f"tell:{site}", title, act.TellPost(site, next_from, section=job.section_id))


def telling_pages(job: Job, origin: str) -> Iterator[Page]:
    """B2: each post that expects a train from the other end is told before one is authorised."""
    section = job.section
    for post in section.current.posts:
        if post.expects not in ("", origin) and not opposed_at(section, post.site, origin):
            yield telling_page(job, post.site, origin)._replace(done=False)


@procedure("Tell a block post")
def tell_post(job: Job) -> Iterator[Page]:
    yield telling_page(job, job["site"], job["next_from"])


def removal_pages(job: Job, site: str) -> Iterator[Page]:
    section, here = job.section, job.section_id
    if not job.did(f"remove:{site}"):
        title = f"Authorise the removal of the block post at {section.name(site)}"
        recalled = site in section.current.posts_awaited
        yield Page(f"recall:{site}", title, act.RecallPost(site, section=here), done=recalled)
    title = f"Remove the block post at {section.name(site)}"
    yield Page(f"remove:{site}", title, act.RemovePost(site, section=here), button="Remove post")


@procedure("Remove a block post")
def remove_post(job: Job) -> Iterator[Page]:
    yield from removal_pages(job, job["site"])


@procedure("Begin manual block working")
def begin_manual_block(job: Job) -> Iterator[Page]:
    why = job.text("reason", "Reason", needed=True)
    action = act.BeginManualBlock(job["origin"], why.value, section=job.section_id)
    title = f"Manual block working from {job.section.name(job['origin'])}"
    yield Page("begin", title, action, [why])


@procedure("End manual block working")
def end_manual_block(job: Job) -> Iterator[Page]:
    action = act.EndManualBlock(section=job.section_id)
    yield Page("end", "Return to working on signals", action)


def steps(section: SectionView, action: act.Action) -> Iterator[Check]:
    match action:
        case act.AwaitPost():
            yield signaller(
                "Both confirm that the line is empty.", "ANPR 723 establishing 1, 5"
            ).asking(questions.section_empty())
            yield signaller("Let nothing in until the post is ready.", "ANPR 723 establishing 6")
            text = "Authorise the post, giving the directions that it serves and which comes first."
            yield controller(text, "ANPR 723 establishing 2, 3")
            yield signaller(
                "Tell a Handsignaller where to go, and those directions.", "ANPR 723 establishing 7"
            )
        case act.EstablishPost():
            question = questions.either(
                "Whom can you reach from the site?",
                "The locations on both sides",
                "Only one side, or neither",
                "A post must be able to call both ways.",
            )
            text = "Is at the site, and in touch with the locations on each side."
            yield handsignaller(text, "ANPR 723 establishing 8, 12", "communication").asking(
                question
            )
            question = questions.either(
                "What can you see from where you stand?",
                "Trains in good time, from a safe place",
                "Trains will be hidden until they are close",
                "Have the post moved to where it can be seen.",
            )
            text = "Stands somewhere safe, and can see, and be seen by, approaching drivers."
            yield handsignaller(text, "ANPR 723 establishing 9, 13, 14", "line-of-sight").asking(
                question
            )
            text = "Ask when to begin, and confirm the directions served and which comes first."
            yield handsignaller(text, "ANPR 723 establishing 12")
            yield signaller(
                "Tell the Train Controller that the post is ready.", "ANPR 723 establishing 10"
            )
            yield from _times_noted("ANPR 723 establishing", 4, 11, 15)
        case act.TellPost():
            coming, other = map(
                section.name, (action.next_from, section.layout.other_end(action.next_from))
            )
            question = questions.either(
                "Which way do your STOP and detonators face?",
                f"Towards {coming}",
                f"Towards {other}",
                "The next train would find no protection. Tell the post again.",
            )
            text = f"Has STOP and three detonators facing the next train, from {coming}."
            yield handsignaller(text, "ANPR 723 working 1").asking(question)
        case act.RecallPost():
            yield signaller(
                "Both confirm that the line is empty.", "ANPR 723 removing 1, 4"
            ).asking(questions.section_empty())
            yield signaller("Let nothing in until the post has gone.", "ANPR 723 removing 5")
            yield controller("Authorise its removal.", "ANPR 723 removing 2")
            text = "Tell the Handsignaller to lift the detonators, and to report when that is done."
            yield signaller(text, "ANPR 723 removing 6")
        case act.RemovePost():
            question = questions.either(
                "What is still on the line?",
                "Nothing",
                "Detonators or signs",
                "Have them taken up first.",
            )
            text = "Reports the detonators and any WARNING signs taken up."
            yield handsignaller(text, "ANPR 723 removing 9, 10, 11", "protection-removed").asking(
                question
            )
            text = "Tell the Train Controller, the other Signallers and any other posts."
            yield signaller(text, "ANPR 723 removing 7")
            yield from _times_noted("ANPR 723 removing", 3, 8, 12)
        case act.BeginManualBlock() | act.EndManualBlock():
            yield controller("Both Signallers confirm that the section is empty.").asking(
                questions.section_empty()
            )
            yield controller("Tell both Signallers how trains will now be worked.")
        case act.Proceed() | act.Pass() if section.layout.post_site(action.at):
            yield from _working(section, action)


def _times_noted(part: str, ours: int, signallers: int, posts: int) -> Iterator[Check]:
    yield signaller("Write the time in your own record.", f"{part} {signallers}")
    yield handsignaller("Write the time in the post’s log.", f"{part} {posts}")
    yield controller("The time goes in the record.", f"{part} {ours}", automatic=True)


def _working(section: SectionView, action: act.Proceed | act.Pass) -> Iterator[Check]:
    movement, train = section.movement(action.train), action.train
    site = section.layout.post_site(action.at)
    if movement and site and site.id not in section.route(movement)[: movement.front + 1]:
        if site.signal_box and site.signals_from == movement.origin:
            text = "Clear the fixed signal only when the block ahead is clear."
            yield Check("Signaller at the box", text, "ANPR 723 introduction", "detonators-removed")
        else:
            text = "Hold STOP, with three detonators, until it stands and the block is clear."
            yield handsignaller(text, "ANPR 723 working 1, 2")
            text = "Take the detonators off the line before you show PROCEED."
            yield handsignaller(text, "ANPR 723 working 2, 3", "detonators-removed")
    if isinstance(action, act.Proceed):
        yield handsignaller(f"Has {train} at the post.").asking(
            questions.which_train(section, train, "is at your post")
        )
        return
    passed = handsignaller(f"Reports {train} beyond the post.", "ANPR 723 working 4", "complete")
    yield passed.asking(questions.which_train(section, train, "has passed you"))
    text = "Give its number and time to each side, and confirm the next direction."
    yield handsignaller(text, "ANPR 723 working 4, 5")
    text = "Write its number, when it came and left, and its tail marker in the post’s log."
    yield handsignaller(text, "ANPR 723 working 6")


def offer(menu: Offering) -> None:
    section, working = menu.section, menu.section.current.working
    for site in section.layout.detail.block_posts:
        about = menu.element("site", site.id)
        awaited = site.id in section.current.posts_awaited
        if post := section.post(site.id):
            label = f"Remove the block post at {site.label}"
            rank = Rank.ANSWER_AWAITED if awaited else Rank.UNDO_BEGINNING
            menu.add(label, remove_post, rank, about, site=site.id)
            misdirected = post.expects and opposed_at(section, site.id, post.expects)
            for end in (each for each in section.layout.ends if each != post.expects):
                label = f"Tell {site.label} that the next train is from {section.name(end)}"
                rank = Rank.DANGER if misdirected else Rank.UNLIKELY
                menu.add(label, tell_post, rank, about, site=site.id, next_from=end)
        else:
            label = f"Establish a block post at {site.label}"
            rank = Rank.ANSWER_AWAITED if awaited else Rank.BEGIN_WORKING
            menu.add(label, establish_post, rank, about, site=site.id)
            if awaited:
                label = f"Call off the block post at {site.label}"
                menu.add(label, remove_post, Rank.CALL_OFF, about, site=site.id)
    if working is Working.MANUAL_BLOCK:
        menu.add(end_manual_block.title, end_manual_block, Rank.WIND_UP)
    elif working is Working.NORMAL:
        for end in section.layout.ends:
            label = f"Begin manual block working from {section.name(end)}"
            menu.add(label, begin_manual_block, origin=end)
