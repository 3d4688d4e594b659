"""Reading network files."""

from pathlib import Path

from desktop.railway.network import Network
from desktop.railway.reading import convert, read_toml, take_format

FORMAT = 1


def load_network(path: Path) -> Network:
    table = read_toml(path)
    take_format(table, path, FORMAT)
    return convert(table, Network, path)
