"""Asking CUPS what became of a job, in IPP (RFC 8010 and 8011). `lpstat` cannot tell us."""

import socket
import struct
from collections.abc import Iterator
from contextlib import closing
from enum import IntEnum
from http.client import HTTPConnection, HTTPException
from typing import NamedTuple

_VERSION, _GET_JOB_ATTRIBUTES, _LAST_SUCCESS = 0x0101, 0x0009, 0x00FF
_OPERATION, _END, _FIRST_VALUE_TAG = 0x01, 0x03, 0x10
_KEYWORD, _URI, _CHARSET, _LANGUAGE = 0x44, 0x45, 0x47, 0x48
_SECONDS = 10


class JobState(IntEnum):
    PENDING = 3
    HELD = 4
    PROCESSING = 5
    STOPPED = 6
    CANCELLED = 7
    ABORTED = 8
    COMPLETED = 9


class JobReport(NamedTuple):
    state: JobState
    reasons: frozenset[str]


def report_on(server: str, job: int) -> JobReport | None:
    """`server` is a socket's path, or a host and port. None if it will not say."""
    request = b"".join(
        [
            struct.pack(">HHIB", _VERSION, _GET_JOB_ATTRIBUTES, 1, _OPERATION),
            _attribute(_CHARSET, "attributes-charset", "utf-8"),
            _attribute(_LANGUAGE, "attributes-natural-language", "en"),
            _attribute(_URI, "job-uri", f"ipp://localhost/jobs/{job}"),
            _attribute(_KEYWORD, "requested-attributes", "job-state"),
            _attribute(_KEYWORD, "", "job-state-reasons"),
            bytes([_END]),
        ]
    )
    try:
        answer = _post(server, request)
        if int.from_bytes(answer[2:4]) > _LAST_SUCCESS:
            return None
        said = list(_attributes(answer[8:]))
        state = JobState(int.from_bytes(dict(said)["job-state"]))
        reasons = (value.decode() for name, value in said if name == "job-state-reasons")
        return JobReport(state, frozenset(reasons))
    except (OSError, HTTPException, LookupError, ValueError):
        return None


def _post(server: str, request: bytes) -> bytes:
    is_local = server.startswith("/")
    with closing(HTTPConnection("localhost" if is_local else server, timeout=_SECONDS)) as link:
        if is_local:
            link.sock = socket.socket(socket.AF_UNIX)
            link.sock.settimeout(_SECONDS)
            link.sock.connect(server)
        link.request("POST", "/jobs/", request, {"Content-Type": "application/ipp"})
        return link.getresponse().read()


def _attribute(tag: int, name: str, value: str) -> bytes:
    counted = (len(each).to_bytes(2) + each for each in (name.encode(), value.encode()))
    return bytes([tag]) + b"".join(counted)


def _attributes(data: bytes) -> Iterator[tuple[str, bytes]]:
    """A value with no name is a further value of the attribute before it."""
    name = ""
    while (tag := data[0]) != _END:
        data = data[1:]
        if tag >= _FIRST_VALUE_TAG:
            given, data = _counted(data)
            value, data = _counted(data)
            name = given.decode() or name
            yield name, value


def _counted(data: bytes) -> tuple[bytes, bytes]:
    end = 2 + int.from_bytes(data[:2])
    return data[2:end], data[end:]
