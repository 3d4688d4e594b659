"""Reading and writing network files."""

import re
from pathlib import Path
from typing import Any

import msgspec

from desktop.files.bundled import bundled_networks
from desktop.files.reading import (
    BadInput,
    convert,
    decode_text,
    parse_toml,
    read_bytes,
    take_format,
)
from desktop.files.writing import write_atomically
from desktop.railway.checks import MOST_SECTIONS, problems
from desktop.railway.network import Network

FORMAT = 1
MOST_POINTS = 40_000


def load_network(path: Path) -> Network:
    text = decode_text(read_bytes(path), path)
    # Counted before parsing, which would take many seconds on a file this far over the limit.
    if len(re.findall(r"km\s*=", text)) > MOST_POINTS:
        limits = f"{MOST_SECTIONS:,} sections or {MOST_POINTS:,} places and sites"
        raise BadInput(path, "", f"has more than the limit of {limits}")
    table = parse_toml(text, path)
    take_format(table, path, FORMAT)
    network = convert(table, Network, path)
    for problem in problems(network):
        raise BadInput(path, problem.where, problem.cause)
    return network


def find_network(name: str) -> Network:
    """A file, or failing that the bundled network of that name."""
    path = Path(name)
    return load_network(path if path.exists() else bundled_networks().get(name, path))


def save_network(network: Network, path: Path) -> None:
    write_atomically(path, network_toml(network).encode())


def network_toml(network: Network) -> str:
    import tomli_w

    table: dict[str, Any] = {"format": FORMAT} | msgspec.to_builtins(network)
    return tomli_w.dumps(table, indent=2)
