"""The one place where users' files become text, TOML tables and typed values."""

import codecs
import difflib
import re
import tomllib
import unicodedata
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import msgspec
from msgspec import inspect

T = TypeVar("T")

MAX_FILE_BYTES = 20_000_000
MOST_ACCENTS = 30
"""On one letter. It is Unicode's own limit for text that is safe to normalise."""
MOST_KEY_PARTS = 50
_MAY_BE_ACCENTS = re.compile(f"[^\\x00-\\u02ff]{{{MOST_ACCENTS + 1},}}")
_KEY_PART = r"""(?:(?<![\w-])[\w-]++|(?<!\\)"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+\.[ \t]*+"""
_ENDLESS_KEY = re.compile(f"(?:{_KEY_PART}){{{MOST_KEY_PARTS}}}")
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
        self.source = source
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


def unicode_encoding(data: bytes) -> str:
    """The encoding that the file itself shows; UTF-8 if it shows none."""
    for mark, name in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return name
    # UTF-16 without its mark: every ASCII character has a zero byte on one side.
    start = data[:400]
    for zeros, name in ((start[1::2], "utf-16-le"), (start[0::2], "utf-16-be")):
        if zeros.count(0) > len(zeros) / 3:
            return name
    return "utf-8"


def decode_text(data: bytes, source: object, encoding: str = "") -> str:
    try:
        text = data.decode(encoding or unicode_encoding(data))
        return normalised(re.sub(r"\r+\n?", "\n", text).strip("\ufeff\x1a"), source)
    except LookupError as error:
        raise BadInput(source, "", f'unknown encoding "{encoding}"') from error
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        cause = f"is not {encoding or 'Unicode'} text; save it as UTF-8"
        raise BadInput(source, f"line {line}", cause) from error


def normalised(text: str, source: object, where: str = "") -> str:
    """Putting a letter's accents in order takes the square of their number, hence the limit."""
    for run in _MAY_BE_ACCENTS.finditer(text):
        kinds = "".join(unicodedata.category(letter)[0] for letter in run[0])
        if "M" * (MOST_ACCENTS + 1) in kinds:
            cause = f"has a letter with more than the limit of {MOST_ACCENTS} accents"
            raise BadInput(source, where or _line_of(text, run), cause)
    return unicodedata.normalize("NFC", text)


def _line_of(text: str, found: re.Match[str]) -> str:
    number = text.count("\n", 0, found.start()) + 1
    return f"line {number}"


def read_toml(path: Path) -> dict[str, Any]:
    return parse_toml(decode_text(read_bytes(path), path), path)


def parse_toml(text: str, path: Path) -> dict[str, Any]:
    # tomllib's time and memory grow with the square of a dotted key's parts.
    if key := _ENDLESS_KEY.search(text):
        cause = f"has a key with more than the limit of {MOST_KEY_PARTS} dotted parts"
        raise BadInput(path, _line_of(text, key), cause)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise BadInput(path, "", f"is not valid TOML: {error}") from error


def take_format(table: dict[str, Any], source: object, newest: int) -> None:
    """Remove the `format` key, refusing a file that a later version wrote."""
    version = table.pop("format", newest)
    if type(version) is not int or not 1 <= version <= newest:
        cause = f"is {version!r}; it must be a number, and this version reads up to format {newest}"
        raise BadInput(source, "format", cause)


def convert(raw: object, kind: type[T], source: object, where: str = "") -> T:
    """Turn parsed TOML into `kind`, naming the first key or value that does not fit."""
    tidy = _tidied(raw, _shape_of(kind), source, where)
    try:
        return msgspec.convert(tidy, kind)
    except msgspec.ValidationError as error:
        cause, _, path = str(error).partition(" - at `$")
        place = re.sub(r"\[(\d+)\]", lambda m: f" {int(m[1]) + 1}", path.rstrip("`"))
        raise BadInput(source, _within(where, *place.split(".")), _plainly(cause)) from error


_shape_of: Callable[[type], inspect.Type] = cache(inspect.type_info)
_PLAIN_WORDS = {
    "Object missing required field": "needs",
    "Expected": "expected",
    "`str`": "text in quotes",
    "`float`": "a number",
    "`int`": "a whole number",
    "`bool`": "true or false",
    "`array`": "a list",
    "`object`": "a table",
    "`": '"',
}


def _plainly(message: str) -> str:
    for jargon, plain in _PLAIN_WORDS.items():
        message = message.replace(jargon, plain)
    return message


def _within(*parts: str) -> str:
    return ", ".join(filter(None, parts))


def _tidied(raw: object, shape: inspect.Type, source: object, where: str) -> object:
    """Trim text, let a bare number stand for a name, and refuse unknown keys and words."""
    if isinstance(shape, inspect.StrType | inspect.AnyType) and isinstance(raw, str):
        # Most values are text, and a large timetable has a quarter of a million.
        return raw.strip() if isinstance(shape, inspect.StrType) else raw
    match shape, raw:
        case inspect.StructType(), dict(table):
            fields = {each.encode_name: each.type for each in shape.fields}
            for key in sorted(table.keys() - fields.keys()):
                raise BadInput(source, where, f'unknown key "{key}"{did_you_mean(key, fields)}')
            return {k: _tidied(v, fields[k], source, _within(where, k)) for k, v in table.items()}
        case inspect.UnionType(types=(only, inspect.NoneType())), _:
            return _tidied(raw, only, source, where)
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
        case inspect.Metadata(extra={"choices": choices}), str(word):
            return _one_of(word, list(choices), source, where)
        case inspect.LiteralType(), str(word):
            return _one_of(word, [str(each) for each in shape.values], source, where)
        case inspect.StrType(), int() if not isinstance(raw, bool):
            return str(raw)
    return raw


def _one_of(word: str, words: list[str], source: object, where: str) -> str:
    if (plain := word.strip().lower()) in words:
        return plain
    hint = did_you_mean(word, words) or f"; use one of {', '.join(words)}"
    raise BadInput(source, where, f'unknown value "{word}"{hint}')
