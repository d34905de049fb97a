"""Objects whose names are attributes."""

from __future__ import annotations

import copy
import dataclasses
import functools
import inspect
from typing import Any

_ABSENT: Any = object()


class _UnfitError(TypeError):
    """A value that has no text. `render` says which input it is."""

    def __init__(self, value: object, advice: str) -> None:
        self.value = value
        self.fault = f"is of type {type(value).__name__}, which has no text: {advice}"
        super().__init__(f"[sufleur] A value {self.fault}")


def _has_own_text(value: object) -> bool:
    return any("__str__" in vars(base) for base in type(value).__mro__[:-1])


def _public_names(value: object) -> list[str]:
    """What an ordinary object holds, then its properties."""
    names = list(getattr(value, "__dict__", ()))
    for base in reversed(type(value).__mro__):
        subschemas = vars(base).get("__slots__", ())
        names += [subschemas] if isinstance(subschemas, str) else subschemas
        for name, member in vars(base).items():
            if isinstance(member, (property, functools.cached_property)):
                names.append(name)
    return [name for name in names if not name.startswith("_")]


class _Record:
    """Reads an attribute when a template asks for it, and only once."""

    def __init__(self, value: Any) -> None:
        self.value = value
        self.read: dict[str, Any] = dict(value._asdict()) if hasattr(type(value), "_asdict") else {}
        self.filled: dict[str, Any] = {}

    def filled_with(self, defaults: dict[str, Any]) -> _Record:
        """A record for one place, since another may hold the same object. They share `read`."""
        record = copy.copy(self)
        record.filled = defaults
        return record

    def __contains__(self, name: str) -> bool:
        return self.get(name, _ABSENT) is not _ABSENT

    def get(self, name: str, default: Any = None) -> Any:
        if name in self.filled:
            return self.filled[name]
        if name not in self.read:
            self.read[name] = self.find(name)
        return default if self.read[name] is _ABSENT else self.read[name]

    def find(self, name: str) -> Any:
        kind: Any = type(self.value)
        held = getattr(self.value, "__dict__", {})
        # These would lead into the interpreter's own state, or SQLAlchemy's.
        if kind.__module__ == "builtins" or (
            name in ("metadata", "registry") and hasattr(kind, "__mapper__")
        ):
            return _ABSENT if name.startswith("_") else held.get(name, _ABSENT)
        try:
            found = _ABSENT if name.startswith("_") else getattr(self.value, name)
        except AttributeError:
            member = inspect.getattr_static(kind, name, None)
            if isinstance(member, functools.cached_property) or hasattr(member, "fget"):
                raise
            return _ABSENT
        if callable(found) and name not in held:
            is_field = inspect.isdatadescriptor(inspect.getattr_static(kind, name, None))
            return found if is_field else _ABSENT
        return found

    def whole(self) -> Any:
        """What the object prints as."""
        kind: Any = type(self.value)
        if hasattr(kind, "_asdict"):
            return {name: self.get(name) for name in self.value._asdict()}
        if hasattr(kind, "__dataclass_fields__"):
            names = [field.name for field in dataclasses.fields(self.value)]
        elif _has_own_text(self.value):
            return str(self.value)
        elif hasattr(kind, "__attrs_attrs__"):
            names = [field.name for field in kind.__attrs_attrs__]
        elif hasattr(kind, "__mapper__"):
            names = kind.__mapper__.column_attrs.keys()
        else:
            names = [name for name in _public_names(self.value) if not callable(self.get(name))]
            if not names:
                raise _UnfitError(self.value, "give it public attributes or `__str__`")
        return {name: self.get(name) for name in names if name in self}


def _wrong_input(value: object, fault: str) -> _UnfitError:
    """`render` says which input it is."""
    error = _UnfitError(value, "")
    error.fault = fault
    return error
