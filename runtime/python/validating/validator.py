"""The core of the JSON Schema validator."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

_Path: TypeAlias = tuple[str | int, ...]


def _ref_target(root: Any, ref: str) -> Any:
    return root if ref == "#" else root["$defs"][ref.removeprefix("#/$defs/")]


class _Edit(NamedTuple):
    """A change to a reply: a named repair, or a default to fill in."""

    repair: str
    value: Any


class _Finding(NamedTuple):
    path: _Path
    message: str
    edit: _Edit | None = None


class _ValidationRun(NamedTuple):
    """What visits share. `memo` holds some of them, by the ids of their schemas and values."""

    root: Any
    rules: dict[str, Callable[[_Visit, Any], None]]
    memo: dict[tuple[int, int], _Visit]
    # Reads the JSON inside a string, where that is a repair.
    decode: Callable[[str], _Edit | None] | None = None

    def visit_once(self, schema: Any, value: Any) -> _Visit:
        key = (id(schema), id(value))
        if key not in self.memo:
            self.memo[key] = _Visit(schema, value, self)
        return self.memo[key]

    def visit_whole(self, schema: Any, value: Any) -> _Visit:
        """Where Python's stack is too short for a value, its innermost parts are visited first."""
        try:
            return self.visit_once(schema, value)
        except RecursionError:
            parts = [value]
        for part in parts:
            members = part.values() if type(part) is dict else part if type(part) is list else ()
            parts += [member for member in members if type(member) in (dict, list)]
        for part in reversed(parts):
            for target in (*self.root.get("$defs", {}).values(), self.root):
                self.visit_once(target, part)
        return self.visit_once(schema, value)


class _Visit:
    """One value, checked against one schema."""

    __slots__ = ("absences", "problems", "run", "schema", "seen", "value")

    def __init__(self, schema: Any, value: Any, run: _ValidationRun) -> None:
        self.schema = schema
        self.value = value
        self.run = run
        self.problems: list[_Finding] = []
        # For absent properties: a default to fill in or, with no edit, a key that may mean one.
        self.absences: list[_Finding] = []
        # The keys that a rule has looked at, which the `unevaluated` keywords leave alone.
        self.seen: list[str | int] = []
        if schema is False:
            self.fail("is not allowed")
        elif schema is not True:
            for keyword, expected in schema.items():
                if keyword in run.rules:
                    run.rules[keyword](self, expected)

    def fail(self, message: str, edit: _Edit | None = None) -> None:
        self.problems.append(_Finding((), message, edit))

    def attempt(self, schema: Any, value: Any) -> _Visit:
        return _Visit(schema, value, self.run)

    def adopt(self, other: _Visit) -> None:
        self.problems += other.problems
        self.absences += other.absences
        self.seen += other.seen

    def is_optional(self, key: str | int) -> bool:
        schema = self.schema
        return key in schema.get("properties", ()) and key not in schema.get("required", ())

    def descend(self, key: str | int, schema: Any) -> None:
        value, run = self.value[key], self.run
        inner = run.memo.get((id(schema), id(value))) or _Visit(schema, value, run)
        self.seen.append(key)
        for path, message, edit in inner.problems:
            if value is None and self.is_optional(key):
                edit = _Edit("null-for-optional", None)
            self.problems.append(_Finding((key, *path), message, edit))
        for path, message, edit in inner.absences:
            self.absences.append(_Finding((key, *path), message, edit))
