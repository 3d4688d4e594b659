"""What every command has in common."""

import argparse
from collections.abc import Callable

DONE, CHECK_FAILED, BAD_INPUT = 0, 1, 2
Parser = argparse.ArgumentParser
Arguments = argparse.Namespace
Command = Callable[[Arguments], int]


class Group:
    """Commands that share their first word."""

    def __init__(self, parser: Parser) -> None:
        self._members = parser.add_subparsers(required=True, metavar="COMMAND")

    def add(self, verb: str, run: Command, about: str, *, record: bool = False) -> Parser:
        command = self._members.add_parser(verb, help=about, description=about)
        command.set_defaults(run=run)
        if record:
            command.add_argument("--record", required=True)
        return command
