"""What an assisting driver is told of where the failed train stands."""

from typing import NamedTuple

from desktop.workflows.procedure import Ask, Job


class Casualty(NamedTuple):
    train: str
    ask: Ask
    position: str
    """For the driver. It always gives the limits that the record has, whatever was typed."""
    doubt: str
    """For the controller, if what was typed lies outside those limits."""


def casualty_of(job: Job) -> Casualty:
    section = job.section
    failed = [each.train for each in section.casualties]
    train = job["assisting"] or (failed[0] if len(failed) == 1 else "")
    limits = section.plan.ends
    if (movement := section.movement(train)) and not movement.assisting:
        route = section.route(movement)
        limits = route[movement.rear], route[movement.front + 1]
    between = " and ".join(map(section.name, limits))
    low, high = sorted(map(section.plan.km_of, limits))
    ask = job.text("stands", "Exactly where the failed train stands")
    km = ask._replace(kind="distance").number
    exactly = f"at {ask.value.strip()}," if ask.value.strip() else "somewhere"
    doubt = ""
    if km is not None and not low <= km <= high:
        doubt = (
            f"The record has {train} between {between}, {low:.9g} to {high:.9g} km. "
            "Ask its driver again before anything is sent in."
        )
    divided = any(each.divided for each in section.casualties if each.train == train)
    what = "The train has DIVIDED. Its nearest portion" if divided else "The failed train"
    return Casualty(train, ask, f"{what} stands {exactly} between {between}", doubt)
