"""The base of generated models."""

from __future__ import annotations

import re
import threading
from typing import TYPE_CHECKING, Any

from pydantic import BaseModel, ConfigDict


class _Model(BaseModel):
    model_config = ConfigDict(
        extra="allow", defer_build=True, validate_default=True, protected_namespaces=()
    )


def _from_json(default: object) -> Any:
    """A default as the schema has it, which Pydantic turns into the field's type."""
    return default


# Pydantic takes about half a millisecond to define a class, so a module with many of them
# keeps each class body aside until something asks for the class.
_deferred: dict[str, dict[str, Any]] = {}

_deferred_lock = threading.RLock()


class _Deferring(type):
    def __new__(cls, name: str, bases: tuple[type, ...], body: dict[str, Any]) -> Any:
        if not bases:
            return super().__new__(cls, name, bases, body)
        _deferred[name] = body
        return None


if TYPE_CHECKING:
    _DeferredModel = _Model
else:
    _DeferredModel = _Deferring("_DeferredModel", (), {})


def _define(name: str) -> Any:
    """Define a deferred model, with the models that its fields name."""
    with _deferred_lock:
        pending = [name]
        while pending:
            if body := _deferred.pop(current := pending.pop(), None):
                pending += re.findall(r"\w+", " ".join(body.get("__annotations__", {}).values()))
                globals()[current] = type(current, (_Model,), body)
    if name not in globals():
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return globals()[name]


def _defer_models() -> None:
    """Unbind the deferred names, so that asking the module for one defines it."""
    globals()["__all__"] = [name for name in globals() if not name.startswith("_")]
    for name in _deferred:
        del globals()[name]
    globals()["__getattr__"] = _define
