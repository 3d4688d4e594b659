"""What many tests share: the drill territory, actions in shorthand, and PDFs as text."""

import shlex
import subprocess
import sys
from datetime import UTC, datetime, timedelta

import msgspec
import pypdfium2

from desktop.files.bundled import RESOURCES, bundled_networks
from desktop.railway.network_file import load_network
from desktop.rules.actions import ACTIONS

TERRITORY = load_network(bundled_networks()["territory"])
PRACTICE = load_network(bundled_networks()["practice"])
VALLEY = load_network(bundled_networks()["valley"])
SALTMARSH = load_network(bundled_networks()["saltmarsh"])
_MOOR = RESOURCES / "drills" / "day" / "moor.toml"
MOOR = load_network(_MOOR)
DRILLS = sorted(
    {*(RESOURCES / "drills").rglob("*.toml")} - {_MOOR, bundled_networks()["territory"]}
)
START = datetime(2026, 3, 2, 12, 40, tzinfo=UTC)  # 23:40 in Sydney
PASSWORD = "correct horse"
STOCK_LISTS = ("inside", "gone", "posts", "denied", "closed")

ONE_WAY = "withdraw at=ALD; withdraw at=BRK; secure at=BRK; introduce from=ALD reason=Failure"
TWO_WAY = f"{ONE_WAY}; send item=half:BRK to=ALD; receive item=half:BRK; join at=ALD"
IN_LOCKS = "tokens=half:ALD>lock,half:BRK>lock"
KEY_AT_DAR = (
    "withdraw at=ELL; send item=half:ELL to=DAR approved_by=Manager; receive item=half:ELL;"
    "withdraw at=DAR; join at=DAR"
)


def action(text, section="ALD-BRK", **more):
    """`authorise 4SA8 from=ALD with=ticket`: a bare word is the train. `a>b,c>d` is a table."""
    do, *words = shlex.split(text)
    fields = dict(word.split("=", 1) if "=" in word else ("train", word) for word in words)
    for name in fields.keys() & {"unconfirmed", "beyond", "bringing", "handed_in", *STOCK_LISTS}:
        fields[name] = list(filter(None, fields[name].split(",")))
    for name in fields.keys() & {"tokens", "standing", "elsewhere"}:
        fields[name] = dict(pair.split(">") for pair in fields[name].split(","))
    return msgspec.convert({"section": section, **fields, **more}, ACTIONS[do], strict=False)


def go(train, origin, authority, more=""):
    read_back = "" if authority == "signal" else f"read-back {train};"
    return f"authorise {train} from={origin} with={authority} {more}; {read_back} depart {train}"


def lines_of(script):
    return [line.strip() for line in script.replace("\n", ";").split(";") if line.strip()]


def work(desk, script, section="ALD-BRK"):
    """Play actions that must be accepted, a minute apart. Gives the last outcome."""
    for line in lines_of(script):
        if hasattr(desk.clock, "now"):
            desk.clock.now += timedelta(minutes=1)
        outcome = desk.actor.act(action(line, section))
        assert outcome.refusal is None, outcome.entry.text
    return outcome


def pages_of(pdf):
    document = pypdfium2.PdfDocument(pdf)
    return [" ".join(page.get_textpage().get_text_range().split()) for page in document]


def text_of(pdf):
    return " ".join(pages_of(pdf))


def command(*arguments):
    return [sys.executable, "-m", "desktop", *map(str, arguments)]


def pilotstaff(*arguments, **options):
    """Run the real command in a process of its own."""
    options = {"capture_output": True, "encoding": "utf-8", "timeout": 120} | options
    return subprocess.run(command(*arguments), check=False, **options)
