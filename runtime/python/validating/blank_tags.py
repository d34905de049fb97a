"""Tags that find nothing, where no type could tell. `blank-tags.ts` describes the rows."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ..rendering.scopes import (
    _item,
    _member,
    _nested_section,
    _opens,
    _position,
    _Scope,
    _scope_above,
)
from ..rendering.transforms import (
    _count_of,
    _entries_of,
    _first_of,
    _indented_json,
    _last_of,
    _reversed_list,
    _sorted_list,
    _trim,
)
from ..shared.json_view import _view
from ..shared.records import _ABSENT
from ..shared.to_text import Serializer, _text


class _MissedKey(NamedTuple):
    """The key at which a lookup ended, and what stands before its dot, if it has one."""

    key: str
    holder: Any = None
    holder_name: str | None = None


class _NameTrace(NamedTuple):
    value: Any
    label: str
    miss: _MissedKey | None = None


def _transformed(transform: str, value: Any, text: Serializer) -> Any:
    transforms: dict[str, Callable[[Any], Any]] = {
        "trim": lambda given: _trim(text(given)),
        "uppercase": lambda given: text(given).upper(),
        "lowercase": lambda given: text(given).lower(),
        "json": _indented_json,
        "count": _count_of,
        "first": _first_of,
        "last": _last_of,
        "reversed": _reversed_list,
        "sorted": _sorted_list,
        "entries": _entries_of,
        "present": _opens,
    }
    return transforms[transform](value)


def _lacks_key(holder: Any, key: str) -> bool:
    """A list may be short."""
    is_item = type(_view(holder)) is list and re.fullmatch("0|-?[1-9][0-9]*", key)
    return not is_item and _member(holder, key, absent=_ABSENT) is _ABSENT


def _trace_start(part: Any, scope: _Scope) -> _NameTrace:
    if isinstance(part, str):
        is_absent = scope.get(part, _ABSENT) is _ABSENT
        return _NameTrace(scope.get(part), part, _MissedKey(part) if is_absent else None)
    if part[0] == "position":
        return _NameTrace(_position(scope, part[1]), f"@{part[1]}")
    if part[0] != "own":
        return _NameTrace(_item(scope), ".")
    holder, key = _item(scope), part[1]
    miss = _MissedKey(key) if _lacks_key(holder, key) else None
    return _NameTrace(_member(holder, key), f"./{key}", miss)


def _trace_name(name: Any, scope: _Scope, text: Serializer) -> _NameTrace:
    parts: list[Any] = name.split(".") if isinstance(name, str) else name
    levels: int = parts[0][1] if parts[0][:1] == ["up"] else 0
    start, *rest = parts[1:] if levels else parts
    value, label, miss = _trace_start(start, _scope_above(scope, levels))
    label = "../" * levels + label
    for part in rest:
        if isinstance(part, str):
            if not miss and value is not None and _lacks_key(value, part):
                miss = _MissedKey(part, value, label)
            value, label = _member(value, part), f"{label}.{part}"
        elif part[0] == "call":
            value, label = _transformed(part[1], value, text), f"{part[1]}({label})"
        elif value is None:
            value = part[1]
    return _NameTrace(value, label, miss)


def _cause_of_miss(miss: _MissedKey) -> str:
    if miss.holder_name is None:
        return f"no `{miss.key}` was found"
    kinds = {list: "list", str: "string", bool: "boolean", int: "number", float: "number"}
    kind = kinds.get(type(_view(miss.holder)))
    subject = f"`{miss.holder_name}` is a {kind}, which" if kind else f"`{miss.holder_name}`"
    return f"{subject} has no `{miss.key}`"


def _blank_of(tag: dict[str, Any], trace: _NameTrace) -> str | None:
    """Why a tag rendered nothing, unless its author allowed for that."""
    value, label, miss = trace
    is_section = tag["op"] not in ("print", "include")
    if miss and (value is None or (not is_section and type(value) is str and not value)):
        is_length_of_text = miss.key == "length" and type(_view(miss.holder)) is str
        if is_length_of_text or not (is_section or miss.key in tag.get("mayLack", ())):
            effect = "counted as false" if is_section else "printed nothing"
            return f"`{label}` {effect}, since {_cause_of_miss(miss)}"
    # An empty or false value asks for no file.
    file = _text(value) if "files" in tag and _view(value) is not False else ""
    if not file or file in tag["files"]:
        return None
    return "`{{>*" + label + "}}` included nothing, since no file is named `" + file + "`"


def _bodies_of(tag: dict[str, Any], value: Any, scope: _Scope) -> tuple[Any, Sequence[_Scope]]:
    if "files" in tag:
        return tag["files"].get(_text(value), ()), [scope]
    if "body" not in tag:
        return (), []
    if tag["op"] == "each":
        return tag["body"], _nested_section(scope, value)
    return tag["body"], [scope] if _opens(value) == (tag["op"] == "if") else []


def _first_blank(units: Any, rows: Any, scope: _Scope, text: Serializer) -> str | None:
    """Follow the rows as their template runs. `units` has those of each partial."""
    for row in rows:
        scopes: Sequence[_Scope]
        if isinstance(row, int):
            body, scopes = units[row], [scope]
        else:
            tag: dict[str, Any] = {"op": "print", "name": row} if isinstance(row, str) else row
            trace = _trace_name(tag["name"], scope, text)
            if blank := _blank_of(tag, trace):
                return blank
            body, scopes = _bodies_of(tag, trace.value, scope)
        for inner in scopes:
            if blank := _first_blank(units, body, inner, text):
                return blank
    return None
