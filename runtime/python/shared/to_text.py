"""How a value becomes text. `to-text.ts` must give the same bytes."""

from __future__ import annotations

import enum
import json
import math
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

from .json_view import _origin_of, _view
from .records import _has_own_text, _Record, _UnfitError

Serializer: TypeAlias = Callable[[Any], str]


def _plain(value: Any) -> Any:
    """Turn a native value into a JSON value, one level deep."""
    view = _view(value)
    return view.whole() if isinstance(view, _Record) else view


def _float_text(value: float) -> str:
    """Print a float as JavaScript does."""
    if math.isnan(value):
        return "NaN"
    if math.isinf(value):
        return "Infinity" if value > 0 else "-Infinity"
    mantissa, _, power = repr(value or 0.0).partition("e")
    if not power:
        return mantissa.removesuffix(".0")
    exponent = int(power)
    if not -7 < exponent < 21:
        return f"{mantissa}e{exponent:+d}"
    sign = "-" if value < 0 else ""
    digits = mantissa.lstrip("-").replace(".", "")
    if exponent < 0:
        return sign + "0." + "0" * (-exponent - 1) + digits
    return sign + digits.ljust(exponent + 1, "0")


def _to_json(native: Any, holders: tuple[int, ...] = ()) -> str:
    value = _plain(native)
    if isinstance(value, float):
        return _float_text(value) if math.isfinite(value) else "null"
    if not isinstance(value, (list, dict)):
        return json.dumps(value, ensure_ascii=False)
    if id(native) in holders:
        raise _UnfitError(native, "it holds itself")
    holders += (id(native),)
    if isinstance(value, list):
        return "[" + ",".join(_to_json(item, holders) for item in value) + "]"
    members = (_to_json(_text(key)) + ":" + _to_json(item, holders) for key, item in value.items())
    return "{" + ",".join(members) + "}"


def _has_text_besides_items(value: object) -> bool:
    """The `str` of an iterator, an array, a query, an enum or a root model is for debugging."""
    marks = ("__next__", "__array__", "__clause_element__", "__members__", "__pydantic_fields__")
    return _has_own_text(value) and not any(hasattr(type(value), mark) for mark in marks)


def _text(value: Any) -> str:
    if type(value) is str:
        return value
    if type(value) is int:
        return str(value)
    plain = _plain(value)
    if plain is None:
        return ""
    if isinstance(plain, float):
        return _float_text(plain)
    if type(_view(value)) is list and _has_text_besides_items(origin := _origin_of(value)):
        return str(origin)
    return plain if isinstance(plain, str) else _to_json(value)


def _text_with(serializer: Serializer) -> Serializer:
    def text(value: Any) -> str:
        if value is None or (isinstance(value, str) and not isinstance(value, enum.Enum)):
            return _text(value)
        # Another tag may have read the iterator already.
        return serializer(_view(value) if isinstance(value, Iterator) else value)

    return text


def _escape_html(text: str) -> str:
    text = text.replace("&", "&amp;").replace('"', "&quot;")
    return text.replace("<", "&lt;").replace(">", "&gt;")
