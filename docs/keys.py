"""Writes the manual's page of keys from the tables that bind them: `python -m docs.keys`."""

from pathlib import Path

from desktop.window.commands import MENUS
from desktop.workflows.keys import WIZARD_KEYS

PAGE = Path(__file__).with_suffix(".md")


def table(keys):
    return [
        "| key | what it does |",
        "|---|---|",
        *(f"| {k} | {does} |" for k, does in keys.items()),
    ]


def keys_page():
    commands = (each for menu in MENUS.values() for each in menu if each and each.key)
    lines = [
        "# Keys",
        "",
        "Type a train's number anywhere to open its next step. Alt+S lists everything that can be",
        "done in the selected section. The number pad never answers a question. On a Mac, Command",
        "takes the place of Ctrl, and of Alt with a digit, and the handover is Command+Shift+H.",
        "",
        "## In a wizard",
        "",
        *table(WIZARD_KEYS),
        "",
        "## At the desk",
        "",
        *table({each.key: each.does for each in commands}),
        "",
        "In an exercise, F5 skips to the next call.",
    ]
    return "\n".join([*lines, ""])


if __name__ == "__main__":
    PAGE.write_text(keys_page(), "utf-8")
