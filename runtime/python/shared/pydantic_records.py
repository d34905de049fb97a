"""Pydantic models as inputs. They are known by their looks, so Pydantic need not be installed."""

from __future__ import annotations

import functools
from collections.abc import Mapping
from typing import Any, NamedTuple

from .records import _ABSENT, _Record


def _changes_dump(node: Mapping[str, Any]) -> bool:
    """Whether a part of a core schema is left out, or written by a function of the caller's."""
    how: Any = node.get("serialization")
    function = how.get("function") if isinstance(how, dict) else None
    package = str(getattr(function, "__module__", "")).partition(".")[0]
    # A generated model's own serializer leaves a dump by alias as it is.
    is_generated = getattr(function, "__qualname__", "").startswith("_ModelWithAliases.")
    is_custom = (
        callable(function) and not is_generated and package not in ("pydantic", "pydantic_core")
    )
    return is_custom or bool(
        node.get("serialization_exclude") or node.get("serialization_exclude_if")
    )


class _ModelFields(NamedTuple):
    keys: dict[str, str]
    # The fields that only a dump gives rightly. `""` is the whole model.
    dumped: set[str]
    # The models and dataclasses that each field's annotation names.
    classes: dict[str, tuple[type, ...]]


@functools.lru_cache(maxsize=512)
def _model_fields(kind: Any) -> _ModelFields:
    schema = kind.__pydantic_core_schema__
    definitions = {node["ref"]: node for node in schema.get("definitions", ())}
    keys: dict[str, str] = {}
    dumped: set[str] = set()
    classes: dict[str, tuple[type, ...]] = {}
    visited: set[tuple[int, str]] = set()
    pending: list[tuple[Any, str]] = [(schema["schema"] if definitions else schema, "")]
    for node, field in pending:
        if isinstance(node, (list, tuple)):
            pending += [(item, field) for item in node]
        if not isinstance(node, Mapping) or (id(node), field) in visited:
            continue
        visited.add((id(node), field))
        if _changes_dump(node):
            dumped.add(field)
        if node.get("type") in ("model", "dataclass") and field:
            classes[field] = (*classes.get(field, ()), node["cls"])
        if node.get("type") == "definition-ref":
            pending.append((definitions.get(node["schema_ref"]), field))
        elif node.get("root_model") is True and not field:
            pending.append((node["schema"], "root"))
        elif node.get("type") in ("model-fields", "dataclass-args") and not field:
            own = node["fields"]
            parts = dict(own) if isinstance(own, dict) else {part["name"]: part for part in own}
            parts.update((part["property_name"], part) for part in node.get("computed_fields", ()))
            for name, part in parts.items():
                keys[name] = part.get("serialization_alias", part.get("alias", name))
                pending.append((part, name))
        elif node.get("type") != "model" or not field:  # A model in a field speaks for itself.
            pending += [(part, field) for part in node.values()]
    return _ModelFields(keys, dumped, classes)


def _holds_subclass(value: Any, classes: tuple[type, ...]) -> bool:
    """Pydantic dumps only the fields of the class that was declared, and programs rely on it."""
    if isinstance(value, (dict, list, tuple, set, frozenset)):
        items = value.values() if isinstance(value, dict) else value
        return any(_holds_subclass(item, classes) for item in items)
    return isinstance(value, classes) and type(value) not in classes


class _ModelRecord(_Record):
    """Finds a field by its name or its alias, and gives what its serializer makes of it."""

    def __init__(self, value: Any) -> None:
        super().__init__(value)
        kind: Any = type(value)
        self.keys, self.dumped, self.classes = _model_fields(kind)
        self.extra: dict[str, Any] = getattr(value, "__pydantic_extra__", None) or {}

    def dump(self, only: set[str] | None = None) -> Any:
        serializer = self.value.__pydantic_serializer__
        return serializer.to_python(self.value, mode="json", by_alias=True, include=only)

    def find(self, name: str) -> Any:
        field = next((field for field, key in self.keys.items() if key == name), name)
        if "" in self.dumped and isinstance(whole := self.dump(), dict):
            key = self.keys.get(field, name)
            if key in whole or field in self.keys or name in self.extra:
                return whole.get(key, whole.get(field, _ABSENT))
        if field not in self.keys and name in self.extra:
            return self.extra[name]
        # Reading it first loads a field that SQLModel has expired.
        found = super().find(field)
        if field in self.dumped and field in self.keys:
            return self.dump({field}).get(self.keys[field], _ABSENT)
        return found

    def whole(self) -> Any:
        narrowed = {
            field
            for field, classes in self.classes.items()
            if _holds_subclass(self.get(field), classes)
        }
        if getattr(self.value, "__pydantic_root_model__", False):
            return self.dump() if self.dumped or narrowed else self.value.root
        if "" in self.dumped:
            return self.dump()
        fields = {key: self.get(key) for key in (*self.keys.values(), *self.extra) if key in self}
        # Under the name of an aliased field, `get` finds the field and not the extra.
        fields |= {key: value for key, value in self.extra.items() if key in self.keys}
        return fields | self.dump(narrowed) if narrowed else fields
