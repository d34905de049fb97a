"""Transforms and lambdas. `transforms.ts` must give the same results."""

from __future__ import annotations

import decimal
import math
import re
from collections.abc import Callable
from typing import Any, TypeAlias

from ..shared.json_view import _view
from ..shared.records import _wrong_input
from ..shared.to_text import _plain, _text, _to_json

# What JavaScript trims.
_SPACES = (
    " \t\n\v\f\r\xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a"
    "\u2028\u2029\u202f\u205f\u3000\ufeff"
)


def _trim(text: str) -> str:
    return text.strip(_SPACES)


def _list_for(tag: str, value: Any) -> list[Any]:
    items = _view(value)
    if items is None or type(items) is list:
        return items or []
    raise _wrong_input(value, f"must be a list, for {tag}")


def _indented_json(value: Any) -> str:
    depth = 0

    def spaced(match: re.Match[str]) -> str:
        nonlocal depth
        token = match[0]
        if len(token) > 1 or token == ":":
            return ": " if token == ":" else token
        depth += (token in "[{") - (token in "]}")
        margin = "\n" + "  " * depth
        return margin + token if token in "]}" else token + margin

    compact = "" if _view(value) is None else _to_json(value)
    return re.sub(r'"[^"\\]*(?:\\.[^"\\]*)*"|\[\]|\{\}|[\[\]{},:]', spaced, compact)


def _entries_of(value: Any) -> list[dict[str, Any]]:
    fields = {} if value is None else _plain(value)
    if type(fields) is not dict:
        raise _wrong_input(value, "must be an object, for entries()")
    return [{"key": _text(key), "value": item} for key, item in fields.items()]


def _count_of(value: Any) -> int:
    view = [] if value is None else _plain(value)
    if type(view) is list or type(view) is dict:
        return len(view)
    raise _wrong_input(value, "must be a list or an object, for count()")


def _first_of(value: Any) -> Any:
    return next(iter(_list_for("first()", value)), None)


def _last_of(value: Any) -> Any:
    return next(reversed(_list_for("last()", value)), None)


def _reversed_list(value: Any) -> list[Any]:
    return _list_for("reversed()", value)[::-1]


def _sort_key(item: Any) -> Any:
    # A decimal prints as text, but is a number.
    view: Any = float(item) if isinstance(item, decimal.Decimal) else _view(item)
    is_entry = type(view) is dict and "key" in view and "value" in view
    return _view(view["key"]) if is_entry else view


def _sorted_list(value: Any) -> list[Any]:
    items = _list_for("sorted()", value)
    keys = [_sort_key(item) for item in items]
    are_numbers = all(
        type(key) is int or (type(key) is float and not math.isnan(key)) for key in keys
    )
    if not are_numbers and not all(type(key) is str for key in keys):
        raise _wrong_input(value, "must hold only texts or only numbers, for sorted()")
    return sorted(items, key=_sort_key)


# Takes the rendered text of a section, and returns the text to put in its place.
TextFunction: TypeAlias = Callable[[str], str]


def _through(change: Any, text: str) -> str:
    """A section's text, as the caller's function returns it."""
    if change is None:
        return text
    if not callable(change):
        raise _wrong_input(change, "must be a function")
    result = change(text)
    if isinstance(result, str):
        return result
    raise _wrong_input(change, "must return text")
