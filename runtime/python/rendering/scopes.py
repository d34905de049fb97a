"""Name lookup and sections."""

from __future__ import annotations

import numbers
import re
from collections.abc import Sequence
from typing import Any, TypeAlias

from ..shared.json_view import _origin_of, _view
from ..shared.records import _ABSENT, _Record

# Every name in sight, inner ones over outer ones. Read it only with `get`, and extend it with `|`.
_Scope: TypeAlias = dict[Any, Any]


# The key of the current item, which no input can spell.
_ITEM = object()


# The key of the current item's place in its list.
_POSITION = object()


class _RecordScope(dict[Any, Any]):
    """A scope with an object in it, whose properties must not run before they are asked for."""

    def __init__(self, inner: _Scope, record: _Record, outer: _Scope) -> None:
        super().__init__(inner)
        self.record = record
        self.outer = outer

    def __or__(self, inner: Any) -> Any:
        return _RecordScope({**self, **inner}, self.record, self.outer)

    def get(self, name: Any, default: Any = None) -> Any:
        if name in self:
            return self[name]
        found = self.record.get(name, _ABSENT) if isinstance(name, str) else _ABSENT
        return self.outer.get(name, default) if found is _ABSENT else found


def _enter(scope: _Scope, item: Any) -> _Scope:
    view = item if type(item) is dict or type(item) is str else _view(item)
    if type(view) is list:
        # A program's own class may have attributes beside its items. An array's `size` is no input.
        origin = _origin_of(item)
        if type(origin).__module__ != "builtins" and not hasattr(origin, "__array__"):
            view = _Record(origin)
    if isinstance(view, _Record):
        return _RecordScope({_ITEM: item}, view, scope)
    return scope | ({**view, _ITEM: item} if type(view) is dict else {_ITEM: item})


def _item(scope: _Scope) -> Any:
    return scope.get(_ITEM, scope)


def _opens(value: Any) -> bool:
    if value is None or value is True or value is False:
        return value is True
    view = _view(value)
    # A `Decimal` is seen as text, but its zero is a zero.
    if view is not value and isinstance(value, numbers.Number):
        return bool(value)
    return bool(view) or type(view) is dict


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
    items = value if type(value) is list else _view(value)
    if type(items) is not list:
        return (_enter(scope, value),) if _opens(value) else ()
    if uses and _are_whole(items, uses):
        return items
    return [scope | item if type(item) is dict else _enter(scope, item) for item in items]


def _tracked_section(scope: _Scope, value: Any) -> Sequence[_Scope]:
    """Like `_section`, and each scope knows its item, and its place if it is in a list."""
    items = _view(value)
    if type(items) is not list:
        return (_enter(scope, value),) if _opens(value) else ()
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


def _member(value: Any, *keys: str, absent: Any = None) -> Any:
    """Follow the rest of a dotted name."""
    for key in keys:
        view = _view(value)
        if type(view) is dict or isinstance(view, _Record):
            value = view.get(key, absent)
        elif type(view) is not list:
            return absent
        elif key == "length":
            value = len(view)
        elif re.fullmatch("0|-?[1-9][0-9]{0,9}", key):
            value = view[int(key)] if -len(view) <= int(key) < len(view) else None
        else:
            value = _Record(_origin_of(value)).get(key, absent)
    return value


_MAX_PARTIAL_DEPTH = 100


def _check_depth(depth: int, prompt: str, partial: str) -> None:
    if depth > _MAX_PARTIAL_DEPTH:
        raise RecursionError(
            f'[sufleur] Partial "{partial}" of prompt "{prompt}" includes itself '
            f"more than {_MAX_PARTIAL_DEPTH} levels deep"
        )


# The key of the scope that `../` leads to.
_ABOVE = object()


def _nested_section(scope: _Scope, value: Any) -> Sequence[_Scope]:
    """Like `_tracked_section`, and each scope knows the level above it. A flag is no level."""
    scopes = _tracked_section(scope, value)
    if _view(value) is not True:
        for inner in scopes:
            inner[_ABOVE] = scope
    return scopes


def _scope_above(scope: _Scope, levels: int) -> _Scope:
    for _ in range(levels):
        scope = scope.get(_ABOVE, scope)
    return scope
