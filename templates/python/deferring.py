"""Classes that are defined on first use."""

from __future__ import annotations

import re
import threading
import types
from typing import TYPE_CHECKING, Any, NamedTuple

from typing_extensions import TypedDict

from .models import _Model


class _Deferred(NamedTuple):
    """A class body, kept aside because defining hundreds of classes makes an import slow."""

    name: str
    base: Any
    body: dict[str, Any]


class _Deferring(type):
    def __new__(cls, name: str, bases: tuple[Any, ...], body: dict[str, Any]) -> Any:
        if bases:
            return _Deferred(name, bases[0].real, body)
        return super().__new__(cls, name, bases, body)


if TYPE_CHECKING:
    _DeferredModel = _Model
else:
    _DeferredModel = _Deferring("_DeferredModel", (), {"real": _Model})


if TYPE_CHECKING:
    from typing_extensions import TypedDict as _DeferredDict
else:
    _DeferredDict = _Deferring("_DeferredDict", (), {"real": TypedDict})


_deferred: dict[str, _Deferred] = {}

_deferred_lock = threading.RLock()


def _create(name: str, base: Any, body: dict[str, Any]) -> Any:
    return types.new_class(name, (base,), exec_body=lambda namespace: namespace.update(body))


def _define(name: str) -> Any:
    """Define a deferred class, with the classes that its fields name."""
    with _deferred_lock:
        pending = [name]
        while pending:
            if found := _deferred.pop(current := pending.pop(), None):
                annotations = found.body.get("__annotations__", {}).values()
                pending += re.findall(r"\w+", " ".join(annotations))
                is_alias = found.name != current
                globals()[current] = _define(found.name) if is_alias else _create(*found)
    if name not in globals():
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return globals()[name]


def _defer_classes() -> None:
    """Unbind the deferred names, so that asking the module for one defines it."""
    names = globals()
    names["__all__"] = [name for name in names if not name.startswith("_")]
    _deferred.update((name, value) for name, value in names.items() if type(value) is _Deferred)
    for name in _deferred:
        del names[name]
    names["__getattr__"] = _define
