"""An xlsx workbook's cells, as somebody who had it open would see them."""

import io
import posixpath
import re
import warnings
import zipfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from itertools import islice
from typing import Any
from xml.etree.ElementTree import iterparse

from desktop.files.reading import BadInput, did_you_mean

NO_STORED_VALUE = "=?"
"""Stands for a formula that has never been worked out."""
_LARGEST_UNPACKED = 60_000_000
_COLUMNS_OF_A_SHEET = 16_384
_DAYS_OF_A_TIMETABLE = timedelta(days=3)


@contextmanager
def unreadable_as_bad_input(source: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except BadInput:
        raise
    except Exception as error:  # openpyxl lets through whatever its XML and zip readers raise.
        raise BadInput(source, "", f"is not an xlsx workbook that can be read ({error})") from error


@dataclass
class _Unseen:
    """What openpyxl does not tell of a sheet that it reads a row at a time."""

    rows: set[int] = field(default_factory=set)
    columns: set[int] = field(default_factory=set)
    unworked: set[str] = field(default_factory=set)
    struck: list[str] = field(default_factory=list)


class Workbook:
    def __init__(self, data: bytes, source: str) -> None:
        from openpyxl import load_workbook

        self._source, self._archive = source, zipfile.ZipFile(io.BytesIO(data))
        if sum(member.file_size for member in self._archive.infolist()) > _LARGEST_UNPACKED:
            limit = _LARGEST_UNPACKED // 10**6
            raise BadInput(source, "", f"unpacks to more than the limit of {limit} MB")
        self._book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        self._unseen: dict[str, _Unseen] = {}

    def sheets(self, wanted: str) -> list[str]:
        """A hidden one is read only if it is asked for."""
        every = self._book.worksheets
        if not wanted:
            return [s.title for s in every if s.sheet_state == "visible"] or [
                s.title for s in every
            ]
        if found := [s.title for s in every if s.title.casefold() == wanted.casefold()]:
            return found
        hint = did_you_mean(wanted, self._book.sheetnames)
        raise BadInput(self._source, "", f'has no sheet "{wanted}"{hint}')

    def rows(self, name: str, most: int | None, *, as_shown: bool) -> Iterator[list[object]]:
        sheet = self._book[name]
        sheet.reset_dimensions()  # Some programs write a wrong size, which would cut rows short.
        if not as_shown:
            yield from map(list, islice(sheet.iter_rows(values_only=True), most))
            return
        unseen = self._unseen[name] = self._look_through(name)
        for number, cells in enumerate(islice(sheet.iter_rows(), most), 1):
            seen = () if number in unseen.rows else enumerate(cells, 1)
            yield [None if n in unseen.columns else self._shown(cell, unseen) for n, cell in seen]

    def hidden_in(self, name: str) -> str:
        """A notice, once the sheet has been read."""
        unseen = self._unseen.get(name, _Unseen())
        parts: dict[str, Collection[Any]] = {
            "rows": unseen.rows,
            "columns": unseen.columns,
            "cells": unseen.struck,
        }
        said = [
            f"{what} {', '.join(map(str, sorted(hidden)[:8]))}"
            + (" and more" if len(hidden) > 8 else "")
            for what, hidden in parts.items()
            if hidden
        ]
        return (
            f'Left out, as hidden or struck through in "{name}": {"; ".join(said)}.' if said else ""
        )

    def _shown(self, cell: Any, unseen: _Unseen) -> object:
        value = cell.value
        if value is None:
            return NO_STORED_VALUE if getattr(cell, "coordinate", "") in unseen.unworked else None
        if cell.font.strike:
            unseen.struck.append(cell.coordinate)
            return None
        if isinstance(value, (time, datetime, timedelta)):
            minutes = round(self._since_midnight(value).total_seconds()) // 60
            clock = f"{minutes // 60:02}:{minutes % 60:02}"
            if not isinstance(value, datetime) or value.year < 2000:
                return clock
            return (
                f"{value:%Y-%m-%d} {clock}"
                if "h" in cell.number_format.lower()
                else f"{value:%Y-%m-%d}"
            )
        if type(value) is int and re.fullmatch("0{2,}", cell.number_format or ""):
            return f"{value:0{len(cell.number_format)}}"
        return value

    def _since_midnight(self, value: time | datetime | timedelta) -> timedelta:
        """A time past 24:00 comes as one of the first days of the workbook's calendar."""
        from openpyxl.utils.datetime import to_excel

        span = timedelta(days=to_excel(value, self._book.epoch))  # type: ignore[no-untyped-call]
        return span if span < _DAYS_OF_A_TIMETABLE else span % timedelta(days=1)

    def _look_through(self, name: str) -> _Unseen:
        unseen = _Unseen()
        with self._archive.open(self._path_of(name)) as xml:
            for _, element in iterparse(xml):
                tag, hidden = element.tag.rpartition("}")[2], element.get("hidden") in ("1", "true")
                if tag == "col" and hidden:
                    first, last = (int(element.get(each, 0)) for each in ("min", "max"))
                    unseen.columns.update(range(first, min(last, _COLUMNS_OF_A_SHEET) + 1))
                elif tag == "c" and element.find("{*}f") is not None and element.get("t") != "str":
                    if not element.findtext("{*}v"):
                        unseen.unworked.add(element.get("r", ""))
                elif tag == "row":
                    if hidden:
                        unseen.rows.add(int(element.get("r", 0)))
                    element.clear()
        return unseen

    def _path_of(self, name: str) -> str:
        def attributes(part: str) -> list[dict[str, str]]:
            with self._archive.open(part) as xml:
                return [
                    {key.rpartition("}")[2]: value for key, value in element.items()}
                    for _, element in iterparse(xml)
                ]

        link = next(
            e["id"] for e in attributes("xl/workbook.xml") if e.get("name") == name and "id" in e
        )
        targets = {
            each.get("Id"): each.get("Target", "")
            for each in attributes("xl/_rels/workbook.xml.rels")
        }
        return posixpath.normpath(posixpath.join("/xl", targets[link])).lstrip("/")
