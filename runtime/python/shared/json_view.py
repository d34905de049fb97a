"""A program's values, seen as JSON. `json-view.ts` does the same for JavaScript."""

from __future__ import annotations

import contextvars
import datetime
import enum
import inspect
import io
from collections.abc import AsyncIterable, Awaitable, Iterable, Iterator, Mapping
from typing import Any

from .pydantic_records import _ModelRecord
from .records import _ABSENT, _has_own_text, _public_names, _Record, _UnfitError

_JSON_TYPES = frozenset({str, int, float, bool, list, dict, type(None)})


# A value from these packages is text, so a path's `name` never hides an input of that name.
_TEXT_PACKAGES = frozenset(
    {"builtins", "collections", "datetime", "decimal", "fractions", "ipaddress", "pathlib"}
    | {"pydantic", "pydantic_core", "uuid", "zoneinfo"}
)


# Each object that the present render has met, by its id, with its view.
_VIEWS: contextvars.ContextVar[dict[int, tuple[Any, Any]]] = contextvars.ContextVar("views")


def _view(value: Any) -> Any:
    """A JSON value, one level deep, or a `_Record`. A render reads each iterator only once."""
    if type(value) in _JSON_TYPES:
        return value
    views = _VIEWS.get({})
    if id(value) not in views:
        scalar = _scalar_view(value)
        views[id(value)] = (value, _object_view(value) if scalar is _ABSENT else scalar)
    return views[id(value)][1]


def _in_place_of(origin: object, items: list[Any]) -> list[Any]:
    """Lets a changed copy of an object's items keep that object's attributes and text."""
    _VIEWS.get({})[id(items)] = (origin, items)
    return items


def _origin_of(value: Any) -> Any:
    return _VIEWS.get({}).get(id(value), (value,))[0]


def _scalar_view(value: Any) -> Any:
    if isinstance(value, enum.Enum):
        return _view(value.value)
    if isinstance(value, datetime.datetime) and value.utcoffset() == datetime.timedelta():
        # The spelling that JavaScript gives a Date.
        precision = "microseconds" if value.microsecond % 1000 else "milliseconds"
        return value.isoformat(timespec=precision).replace("+00:00", "Z")
    if isinstance(value, (datetime.date, datetime.time)):
        return value.isoformat()
    if isinstance(value, (int, float)):
        return int(value) if isinstance(value, int) else float(value)
    if isinstance(value, (bytes, bytearray)):
        try:
            return value.decode()
        except UnicodeDecodeError:
            raise _UnfitError(value, "it is not UTF-8, so decode it first") from None
    return str(value) if isinstance(value, str) else _ABSENT


def _array_view(array: Any) -> Any:
    """NumPy's arrays and scalars, and others like them."""
    dtype: Any = getattr(array, "dtype", None)
    if getattr(array, "ndim", 1) > 0:
        return list(array)
    if (item := array.tolist()) is None:
        return None
    if getattr(dtype, "names", None):
        return {name: array[name] for name in dtype.names}
    # As a Python value, a float32 gains digits and a time can turn into a bare number.
    kind = getattr(dtype, "kind", None)
    return float(str(array)) if kind == "f" else str(array) if kind in ("m", "M") else _view(item)


def _with_inner_read(item: Any) -> Any:
    """An iterator inside another's item, such as a group of `groupby`, ends at the next item."""
    parts = item.values() if type(item) is dict else item if type(item) in (tuple, list) else [item]
    for part in parts:
        if type(part).__name__ in ("_grouper", "generator", "map", "filter"):
            _view(part)
    return item


def _items_view(value: Any) -> Any:
    if getattr(value, "gi_frame", True) is None:
        raise _UnfitError(value, "it is used up, so pass a list or a new one")
    items = list(map(_with_inner_read, value) if isinstance(value, Iterator) else value)
    # An object that yields its own attributes, for `dict(value)`, is no list.
    names = [item[0] for item in items if type(item) is tuple and len(item) == 2]
    public = _public_names(value) if names else []
    is_record = 0 < len(items) == sum(isinstance(name, str) and name in public for name in names)
    return _Record(value) if is_record else items


def _set_order(item: Any) -> tuple[int, Any]:
    view = _view(item)
    if isinstance(view, _Record):
        view = view.whole()
    if isinstance(view, (list, dict)):
        return 2, [_set_order(part) for part in (view.values() if isinstance(view, dict) else view)]
    if isinstance(view, (int, float)):
        return 0, view
    return 1, "" if view is None else str(view)


def _is_database_row(kind: type) -> bool:
    """These iterate over their values, but `dict` reads their names."""
    packages = {base.__module__.partition(".")[0] for base in kind.__mro__}
    return hasattr(kind, "keys") and not packages.isdisjoint(("sqlite3", "asyncpg"))


def _object_view(value: Any) -> Any:
    if isinstance(value, _Record):
        return value
    kind: Any = type(value)
    if hasattr(kind, "__pydantic_fields_set__") or hasattr(kind, "__pydantic_fields__"):
        model = _ModelRecord(value)
        return _view(model.whole()) if getattr(kind, "__pydantic_root_model__", False) else model
    if hasattr(kind, "__dataclass_fields__") or hasattr(kind, "_asdict"):
        return _Record(value)
    if isinstance(value, Mapping) or _is_database_row(kind):
        return dict(value)
    if isinstance(value, (set, frozenset)):
        # A set's own order changes from one process to the next.
        return sorted(value, key=_set_order)
    if hasattr(kind, "__array__") and hasattr(kind, "tolist"):
        return _array_view(value)
    if hasattr(kind, "columns") and hasattr(kind, "shape"):
        raise _UnfitError(value, "pass its rows, or its text")
    if isinstance(value, io.IOBase):
        raise _UnfitError(value, "read it first")
    if inspect.isroutine(value) or inspect.isclass(value) or inspect.ismodule(value):
        raise _UnfitError(value, "pass a value")
    is_text = _has_own_text(value) and kind.__module__.partition(".")[0] in _TEXT_PACKAGES
    if is_text and not isinstance(value, Iterator):
        return str(value)
    if isinstance(value, (Awaitable, AsyncIterable)) and not _public_names(value):
        raise _UnfitError(value, "await it first")
    return _items_view(value) if isinstance(value, Iterable) else _Record(value)


def _path_of(wanted: object, root: object) -> str | None:
    """Where a value is, among the inputs that the present render has read."""
    wanted = wanted.value if isinstance(wanted, _Record) else wanted
    views = _VIEWS.get({})
    visited: set[int] = set()
    pending: list[tuple[Any, str]] = [(root, "")]
    for value, path in pending:
        if value is wanted:
            return path
        if id(value) in visited:
            continue
        visited.add(id(value))
        inner = views[id(value)][1] if id(value) in views else value
        inner = inner.read if isinstance(inner, _Record) else inner
        if type(inner) is dict:
            pending += [(item, f"{path}.{key}") for key, item in inner.items()]
        elif type(inner) is list:
            pending += [(item, f"{path}[{index}]") for index, item in enumerate(inner)]
    return None
