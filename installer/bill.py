"""Saying what is in the installer: each licence, and a CycloneDX bill of materials."""

import json
import re
import shutil
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from uuid import uuid4

from installer.component import CannotBuild, Component
from installer.libraries import QT_VERSION

_COMMON_LICENCES = Path("/usr/share/common-licenses")
_NSIS_LICENCE = Path("/usr/share/doc/nsis-common/copyright")
_SPDX_EXPRESSION = re.compile(r"\S+( (AND|OR|WITH) \S+)*")


def carried_inside(nsis_version: str) -> list[Component]:
    """What the packages and the installer bring with them, that has terms of its own."""
    gnu = (_COMMON_LICENCES / "LGPL-3", _COMMON_LICENCES / "GPL-3")
    if missing := [each for each in gnu if not each.is_file()]:
        raise CannotBuild(f"the text of a licence is not at {missing[0]}")
    own = tuple(filter(Path.is_file, [_NSIS_LICENCE]))
    return [
        Component("qt", QT_VERSION, "LGPL-3.0-only", licence_files=gnu),
        Component("nsis", nsis_version, "Zlib", licence_files=own),
    ]


def write_licences(components: list[Component], folder: Path) -> None:
    listing = []
    for each in components:
        for number, text in enumerate(each.licence_files):
            (own := folder / each.name).mkdir(parents=True, exist_ok=True)
            name = f"{number}-{text.name}" if (own / text.name).exists() else text.name
            shutil.copyfile(text, own / name)
        unsent = "" if each.licence_files else " (its package has no text of it)"
        listing.append(f"{each.name} {each.version}: {each.licence}{unsent}")
    notice = Path(__file__).with_name("notice.txt").read_text("utf-8")
    whole = notice.format(
        qt=QT_VERSION, series=QT_VERSION.rpartition(".")[0], listing="\n".join(listing)
    )
    (folder / "README.txt").write_text(whole, "utf-8", newline="\r\n")


def bill_of_materials(components: list[Component]) -> str:
    (ours,) = (each for each in components if each.name == "pilotstaff")
    others = [each for each in components if each is not ours]
    bill = {
        "bomFormat": "CycloneDX",
        "specVersion": "1.5",
        "serialNumber": uuid4().urn,
        "version": 1,
        "metadata": {
            "timestamp": f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}",
            "component": _described(ours) | {"type": "application"},
        },
        "components": list(map(_described, others)),
        "dependencies": [{"ref": ours.name, "dependsOn": [each.name for each in others]}],
    }
    return json.dumps(bill, indent=1)


def _described(component: Component) -> dict[str, Any]:
    name, version, licence, purl, _, sha256 = component
    is_spdx = _SPDX_EXPRESSION.fullmatch(licence)
    said = {
        "type": "library",
        "bom-ref": name,
        "name": name,
        "version": version,
        "licenses": [{"expression": licence} if is_spdx else {"license": {"name": licence}}],
        "purl": purl,
        "hashes": sha256 and [{"alg": "SHA-256", "content": sha256}],
    }
    return {key: value for key, value in said.items() if value}
