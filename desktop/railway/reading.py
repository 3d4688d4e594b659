"""The one place where users' files become text, TOML tables and typed values."""

import codecs
import difflib
import re
import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TypeVar

import msgspec
from msgspec import inspect

T = TypeVar("T")

MAX_FILE_BYTES = 20_000_000
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class BadInput(Exception):
    """Something a user gave us cannot be used. Says which file, where in it, and why."""

    def __init__(self, source: object, where: str, cause: str) -> None:
        super().__init__(": ".join(part for part in (str(source), where, cause) if part))
        self.where = where
        self.cause = cause


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A hint to append to a message, or nothing if no known word is close."""
    folded = {each.casefold(): each for each in known}
    close = difflib.get_close_matches(word.casefold()[:100], folded, n=1, cutoff=0.55)
    return f'; did you mean "{folded[close[0]]}"?' if close else ""


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise BadInput(path, "", f"cannot be read ({error.strerror})") from error
    if len(data) > MAX_FILE_BYTES:
        raise BadInput(path, "", f"is larger than the limit of {MAX_FILE_BYTES // 10**6} MB")
    return data


def decode_text(data: bytes, source: object) -> str:
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), "utf-8")
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise BadInput(source, f"line {line}", "is not Unicode text; save it as UTF-8") from error


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(decode_text(read_bytes(path), path))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise BadInput(path, "", f"is not valid TOML: {error}") from error


def take_format(table: dict[str, Any], source: object, newest: int) -> None:
    """Remove the `format` key, refusing a file that a later version wrote."""
    version = table.pop("format", newest)
    if type(version) is not int or not 1 <= version <= newest:
        cause = f"is {version!r}, but this version of Pilotstaff reads up to format {newest}"
        raise BadInput(source, "format", cause)


def convert(raw: object, kind: type[T], source: object, where: str = "") -> T:
    """Turn parsed TOML into `kind`, naming the first key or value that does not fit."""
    tidy = _tidied(raw, inspect.type_info(kind), source, where)
    try:
        return msgspec.convert(tidy, kind)
    except msgspec.ValidationError as error:
        cause, _, path = str(error).partition(" - at `$")
        place = re.sub(r"\[(\d+)\]", lambda m: f" {int(m[1]) + 1}", path.rstrip("`"))
        raise BadInput(source, _within(where, *place.split(".")), cause) from error


def _within(*parts: str) -> str:
    return ", ".join(part for part in parts if part)


def _tidied(raw: object, shape: inspect.Type, source: object, where: str) -> object:
    """Trim text, let a bare number stand for a name, and refuse unknown keys and words."""
    match shape, raw:
        case inspect.StructType(), dict(table):
            fields = {each.encode_name: each.type for each in shape.fields}
            for key in table.keys() - fields.keys():
                raise BadInput(source, where, f'unknown key "{key}"{did_you_mean(key, fields)}')
            return {k: _tidied(v, fields[k], source, _within(where, k)) for k, v in table.items()}
        case inspect.VarTupleType(), list(items):
            return [
                _tidied(item, shape.item_type, source, f"{where} {number}")
                for number, item in enumerate(items, 1)
            ]
        case inspect.TupleType(), list(items) if len(items) == len(shape.item_types):
            pairs = zip(items, shape.item_types, strict=True)
            return [_tidied(item, kind, source, where) for item, kind in pairs]
        case inspect.EnumType(), str(word):
            return _one_of(word, [each.value for each in shape.cls], source, where)
        case inspect.LiteralType(), str(word):
            return _one_of(word, [str(each) for each in shape.values], source, where)
        case inspect.StrType(), str() | int() if not isinstance(raw, bool):
            return str(raw).strip()
    return raw


def _one_of(word: str, words: list[str], source: object, where: str) -> str:
    if (plain := word.strip().lower()) in words:
        return plain
    hint = did_you_mean(word, words) or f"; use one of {', '.join(words)}"
    raise BadInput(source, where, f'unknown value "{word}"{hint}')
