"""Reading and writing network files."""

import re
from collections.abc import Iterator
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
from desktop.railway.distance import KM_IN_A_MILE, UnclearDistance
from desktop.railway.line import FEATURES
from desktop.railway.measure import Measure
from desktop.railway.network import Network

FORMAT = 1
MOST_POINTS = 40_000


def load_network(path: Path) -> Network:
    text = decode_text(read_bytes(path), path)
    # Counted before parsing, which would take many seconds on a file this far over the limit.
    if len(re.findall(r"(?:km|mileage)\s*=", text)) > MOST_POINTS:
        limits = f"{MOST_SECTIONS:,} sections or {MOST_POINTS:,} places and sites"
        raise BadInput(path, "", f"has more than the limit of {limits}")
    table = parse_toml(text, path)
    take_format(table, path, FORMAT)
    _to_metric(table, path)
    network = convert(table, Network, path)
    for problem in problems(network):
        raise BadInput(path, problem.where, problem.cause)
    return network


def find_network(name: str) -> Network:
    """A file, or failing that the bundled network of that name."""
    path = Path(name)
    return load_network(path if path.exists() else bundled_networks().get(name, path))


def is_bundled(network: Network) -> bool:
    """It is one of the invented railways that come with Pilotstaff, changed or not."""
    return any(load_network(each).name == network.name for each in bundled_networks().values())


def save_network(network: Network, path: Path) -> None:
    write_atomically(path, network_toml(network).encode())


def network_toml(network: Network) -> str:
    import tomli_w

    table: dict[str, Any] = {"format": FORMAT} | msgspec.to_builtins(network.all_open)
    for line in table["line"]:
        if line.pop("miles", False):
            if "speed" in line:
                line["mph"] = round(line.pop("speed") / KM_IN_A_MILE, 6)
            for _, point in _points(line):
                point["mileage"] = Measure.MILES.distance(point.pop("km"))
    return tomli_w.dumps(table, indent=2)


def read_mileage(given: object, source: object, where: str) -> float:
    """In kilometres. A bare 3.15 is refused, since it could be miles or miles and chains."""
    try:
        if re.fullmatch(r"\s*-?\d+[.,](?!0*\s*$)\d+\s*", str(given)):
            raise UnclearDistance('could be read two ways; write it as "3m 15ch" or "3.15 miles"')
        return Measure.MILES.read_distance(str(given))
    except UnclearDistance as error:
        raise BadInput(source, where, f'mileage "{str(given)[:60]}" {error}') from None


def _to_metric(table: dict[str, Any], path: Path) -> None:
    for number, line in enumerate(_tables(table, "line"), 1):
        if "mph" in line:
            if "speed" in line:
                raise BadInput(path, f"line {number}", "has both speed and mph")
            mph = convert(line.pop("mph"), float, path, f"line {number}, mph")
            line["speed"] = mph * KM_IN_A_MILE
        for where, point in _points(line):
            if "mileage" in point:
                if "km" in point:
                    raise BadInput(path, f"line {number}, {where}", "has both km and mileage")
                point["km"] = read_mileage(point.pop("mileage"), path, f"line {number}, {where}")
                line["miles"] = True


def _points(line: dict[str, Any]) -> Iterator[tuple[str, dict[str, Any]]]:
    """Everything on a line that has a distance, with where it is in the file."""
    for number, place in enumerate(_tables(line, "places"), 1):
        yield f"places {number}", place
    for section_number, section in enumerate(_tables(line, "section"), 1):
        for kind in FEATURES:
            for number, site in enumerate(_tables(section, kind), 1):
                yield f"section {section_number}, {kind} {number}", site


def _tables(table: dict[str, Any], key: str) -> list[dict[str, Any]]:
    """Whatever is of the wrong shape is left for `convert` to refuse."""
    found = table.get(key)
    return (
        [each for each in found if isinstance(each, dict)]
        if isinstance(found, (list, tuple))
        else []
    )


def names_in(network: Network) -> str:
    """Every word of it that could be printed, run together."""
    return msgspec.json.encode((network.name, network.operator, network.lines)).decode()
