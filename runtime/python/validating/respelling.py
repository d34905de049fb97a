"""Strings that spell the right value, or the right key, in the wrong way."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable
from typing import Any

from ..shared.json_numbers import _read_number
from .validator import _Edit, _ValidationRun, _Visit


def _decoded(text: str, run: _ValidationRun) -> _Edit | None:
    if text in ("true", "false"):
        return _Edit("quoted-boolean", text == "true")
    if re.fullmatch(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?", text):
        return _Edit("quoted-number", _read_number(text))
    return run.decode(text) if run.decode and re.match(r'[ \t\r\n]*["{\[]', text) else None


def _unquoted(visit: _Visit, fits: Callable[[Any], bool]) -> _Edit | None:
    """The JSON value that a string spells, if that would fit."""
    edit = _decoded(visit.value, visit.run) if type(visit.value) is str else None
    return edit if edit and fits(edit.value) else None


def _respelt_label(value: Any, options: list[Any]) -> _Edit | None:
    """The one option that differs from a string only in letter case."""
    if type(value) is not str:
        return None
    labels = {one for one in options if type(one) is str and one.lower() == value.lower()}
    return _Edit("enum-case", labels.pop()) if len(labels) == 1 else None


def _bare_key(key: str) -> str:
    """A key without its case, Unicode form and what parts its words. `-1` keeps its hyphen."""
    key = unicodedata.normalize("NFKC", key)
    return (key if key.isalnum() else re.sub(r"(?a)[_ ]|\b-\b", "", key)).lower()


def _misspelt_keys(keys: Iterable[str], absent: Iterable[str]) -> list[tuple[str, str]]:
    """Each key that is another spelling of an absent name, with that name."""
    names = {_bare_key(name): name for name in absent}
    return [(key, names[bare]) for key in keys if (bare := _bare_key(key)) in names]
