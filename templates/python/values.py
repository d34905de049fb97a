"""How a value becomes text. `values.ts` must give the same bytes."""

from __future__ import annotations

import dataclasses
import datetime
import enum
import json
import math
from collections.abc import Callable, Collection, Mapping
from typing import Any, TypeAlias

Serializer: TypeAlias = Callable[[Any], str]

_JSON_TYPES = frozenset({str, int, float, bool, list, dict, type(None)})


def _plain(value: Any) -> Any:
    """Turn a native value into a JSON value, one level deep."""
    if type(value) in _JSON_TYPES:
        return value
    if isinstance(value, enum.Enum):
        return _plain(value.value)
    if isinstance(value, datetime.datetime) and value.utcoffset() == datetime.timedelta():
        # The spelling that JavaScript gives a Date.
        precision = "microseconds" if value.microsecond % 1000 else "milliseconds"
        return value.isoformat(timespec=precision).replace("+00:00", "Z")
    if isinstance(value, (datetime.date, datetime.time)):
        return value.isoformat()
    if isinstance(value, (int, float)):
        return int(value) if isinstance(value, int) else float(value)
    if isinstance(value, (str, bytes)):
        return str(value) if isinstance(value, str) else value.decode(errors="replace")
    return _plain_container(value)


def _plain_container(value: Any) -> Any:
    if getattr(value, "__pydantic_root_model__", False):
        return _plain(value.root)
    if hasattr(value, "__pydantic_fields_set__"):
        declared = {
            name if (alias := field.serialization_alias) is None else alias: getattr(value, name)
            for name, field in type(value).model_fields.items()
            if not field.exclude
        }
        return {**declared, **(value.model_extra or {})}
    if dataclasses.is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    if hasattr(value, "_asdict"):
        return value._asdict()
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, (set, frozenset)):
        # A set's own order changes from one process to the next.
        return sorted(value, key=_text)
    if isinstance(value, Collection):
        return list(value)
    if any("__str__" in vars(base) for base in type(value).__mro__[:-1]):
        return str(value)
    attributes: dict[str, Any] = getattr(value, "__dict__", {})
    return {name: item for name, item in attributes.items() if not name.startswith("_")}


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


def _to_json(value: Any) -> str:
    value = _plain(value)
    if isinstance(value, list):
        return "[" + ",".join(map(_to_json, value)) + "]"
    if isinstance(value, dict):
        members = (_to_json(_text(key)) + ":" + _to_json(item) for key, item in value.items())
        return "{" + ",".join(members) + "}"
    if isinstance(value, float):
        return _float_text(value) if math.isfinite(value) else "null"
    return json.dumps(value, ensure_ascii=False)


def _text(value: Any) -> str:
    if type(value) is str:
        return value
    if type(value) is int:
        return str(value)
    value = _plain(value)
    if value is None:
        return ""
    if isinstance(value, float):
        return _float_text(value)
    return value if isinstance(value, str) else _to_json(value)


def _text_with(serializer: Serializer) -> Serializer:
    def text(value: Any) -> str:
        is_string = isinstance(value, str) and not isinstance(value, enum.Enum)
        return _text(value) if value is None or is_string else serializer(value)

    return text


def _escape_html(text: str) -> str:
    text = text.replace("&", "&amp;").replace('"', "&quot;")
    return text.replace("<", "&lt;").replace(">", "&gt;")
