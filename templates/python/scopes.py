"""Name lookup and sections."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, TypeAlias

from .values import _plain

# Every name in sight, inner ones over outer ones.
_Scope: TypeAlias = dict[Any, Any]

# The key of the current item, which no input can spell.
_ITEM = object()

# The key of the current item's place in its list.
_POSITION = object()


def _enter(scope: _Scope, item: Any) -> _Scope:
    fields = item if type(item) is dict or type(item) is str else _plain(item)
    return {**scope, **fields, _ITEM: item} if type(fields) is dict else {**scope, _ITEM: item}


def _item(scope: _Scope) -> Any:
    return scope.get(_ITEM, scope)


def _opens(value: Any) -> bool:
    if value is None or value is True or value is False:
        return value is True
    value = _plain(value)
    return bool(value) or type(value) is dict


def _are_whole(items: list[Any], names: tuple[str, ...]) -> bool:
    """Whether each item has all the names, and so can be its own scope."""
    for item in items:
        if type(item) is not dict:
            return False
        for name in names:
            if name not in item:
                return False
    return True


def _section(scope: _Scope, value: Any, uses: tuple[str, ...] = ()) -> Sequence[_Scope]:
    """One scope for each time that a section renders. `uses` is each name in its body."""
    if value is True:
        return (scope,)
    if value is None or value is False:
        return ()
    items = value if type(value) is list else _plain(value)
    if type(items) is not list:
        return (_enter(scope, value),) if _opens(items) else ()
    if uses and _are_whole(items, uses):
        return items
    return [scope | item if type(item) is dict else _enter(scope, item) for item in items]


def _tracked_section(scope: _Scope, value: Any) -> Sequence[_Scope]:
    """Like `_section`, and each scope knows its item, and its place if it is in a list."""
    items = _plain(value)
    if type(items) is not list:
        return (_enter(scope, value),) if _opens(items) else ()
    scopes = [_enter(scope, item) for item in items]
    for index, inner in enumerate(scopes):
        inner[_POSITION] = (index, len(scopes))
    return scopes


def _position(scope: _Scope, name: str) -> int | None:
    place: tuple[int, int] | None = scope.get(_POSITION)
    if place is None:
        return None
    index, count = place
    if name in ("index", "number"):
        return index if name == "index" else index + 1
    return index == (0 if name == "first" else count - 1)


def _member(value: Any, *keys: str) -> Any:
    """Follow the rest of a dotted name."""
    for key in keys:
        value = _plain(value)
        if type(value) is dict:
            value = value.get(key)
        elif type(value) is not list:
            return None
        elif key == "length":
            value = len(value)
        elif re.fullmatch("0|-?[1-9][0-9]{0,9}", key) and -len(value) <= int(key) < len(value):
            value = value[int(key)]
        else:
            return None
    return value


_MAX_PARTIAL_DEPTH = 100


def _check_depth(depth: int, prompt: str, partial: str) -> None:
    if depth > _MAX_PARTIAL_DEPTH:
        raise RecursionError(
            f'[sufleur] Partial "{partial}" of prompt "{prompt}" includes itself '
            f"more than {_MAX_PARTIAL_DEPTH} levels deep"
        )
