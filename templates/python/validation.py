"""The core of the JSON Schema validator, and its table of keywords."""

from __future__ import annotations

import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from .formats import _FORMATS
from .values import _to_json

_Path: TypeAlias = tuple[str | int, ...]


class _Edit(NamedTuple):
    """A change to a reply: a named repair, or a default to fill in."""

    repair: str
    value: Any


class _Finding(NamedTuple):
    path: _Path
    message: str
    edit: _Edit | None = None


class _Visit:
    """One value, checked against one schema."""

    __slots__ = ("defaults", "memo", "problems", "root", "schema", "seen", "value")

    def __init__(self, schema: Any, value: Any, root: Any, memo: dict[Any, _Visit]) -> None:
        self.schema = schema
        self.value = value
        self.root = root
        self.memo = memo
        self.problems: list[_Finding] = []
        self.defaults: list[_Finding] = []
        self.seen: list[str | int] = []
        if schema is False:
            self.fail("is not allowed")
        elif schema is not True:
            for keyword, expected in schema.items():
                if keyword in _RULES:
                    _RULES[keyword](self, expected)

    def fail(self, message: str, edit: _Edit | None = None) -> None:
        self.problems.append(_Finding((), message, edit))

    def attempt(self, schema: Any, value: Any) -> _Visit:
        return _Visit(schema, value, self.root, self.memo)

    def adopt(self, other: _Visit) -> None:
        self.problems += other.problems
        self.defaults += other.defaults
        self.seen += other.seen

    def descend(self, key: str | int, schema: Any) -> None:
        inner = _Visit(schema, self.value[key], self.root, self.memo)
        self.seen.append(key)
        is_optional = isinstance(key, str) and key not in self.schema.get("required", ())
        for path, message, edit in inner.problems:
            if inner.value is None and is_optional and key in self.schema.get("properties", ()):
                edit = _Edit("null-for-optional", None)
            self.problems.append(_Finding((key, *path), message, edit))
        for path, message, edit in inner.defaults:
            self.defaults.append(_Finding((key, *path), message, edit))


def _is_number(value: Any) -> bool:
    return type(value) is int or type(value) is float


def _has_type(value: Any, name: str) -> bool:
    if name == "integer":
        return type(value) is int or (type(value) is float and value.is_integer())
    return name == _TYPE_NAMES[type(value)]


_TYPE_NAMES: dict[type, str] = {
    str: "string",
    int: "number",
    float: "number",
    bool: "boolean",
    list: "array",
    dict: "object",
    type(None): "null",
}


def _unquoted(value: Any, fits: Callable[[Any], bool]) -> _Edit | None:
    """The number or boolean that a string spells, if that would fit."""
    if value in ("true", "false"):
        edit = _Edit("quoted-boolean", value == "true")
    elif type(value) is str and re.fullmatch(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?", value):
        number = float(value)
        edit = _Edit("quoted-number", int(number) if number.is_integer() else number)
    else:
        return None
    return edit if fits(edit.value) else None


def _fingerprint(value: Any) -> Any:
    """Equal for equal JSON values: `1.0` is `1`, and `true` is not."""
    if type(value) is dict:
        return frozenset((key, _fingerprint(item)) for key, item in value.items())
    if type(value) is list:
        return tuple(map(_fingerprint, value))
    return (bool, value) if type(value) is bool else value


def _count(number: int, one: str, many: str) -> str:
    return f"{number} {one if number == 1 else many}"


def _check_type(visit: _Visit, expected: str | list[str]) -> None:
    if expected == _TYPE_NAMES[type(visit.value)]:
        return
    names = [expected] if isinstance(expected, str) else expected

    def fits(value: Any) -> bool:
        return any(_has_type(value, name) for name in names)

    if not fits(visit.value):
        visit.fail("must be of type " + " or ".join(names), _unquoted(visit.value, fits))


def _check_enum(visit: _Visit, options: list[Any]) -> None:
    def fits(value: Any) -> bool:
        if type(value) is str:
            return value in options
        return _fingerprint(value) in map(_fingerprint, options)

    if not fits(visit.value):
        lead = "must be " if len(options) == 1 else "must be one of "
        visit.fail(lead + ", ".join(map(_to_json, options)), _unquoted(visit.value, fits))


def _check_const(visit: _Visit, expected: Any) -> None:
    _check_enum(visit, [expected])


def _check_minimum(visit: _Visit, limit: float) -> None:
    if _is_number(visit.value) and visit.value < limit:
        visit.fail(f"must be at least {_to_json(limit)}")


def _check_maximum(visit: _Visit, limit: float) -> None:
    if _is_number(visit.value) and visit.value > limit:
        visit.fail(f"must be at most {_to_json(limit)}")


def _check_exclusive_minimum(visit: _Visit, limit: float) -> None:
    if _is_number(visit.value) and visit.value <= limit:
        visit.fail(f"must be greater than {_to_json(limit)}")


def _check_exclusive_maximum(visit: _Visit, limit: float) -> None:
    if _is_number(visit.value) and visit.value >= limit:
        visit.fail(f"must be less than {_to_json(limit)}")


def _check_multiple_of(visit: _Visit, step: float) -> None:
    # In decimal, because 0.3 is no multiple of 0.1 in binary.
    if _is_number(visit.value):
        digits = repr(visit.value)
        if "inf" in digits or Fraction(digits) % Fraction(repr(step)):
            visit.fail(f"must be a multiple of {_to_json(step)}")


def _check_min_length(visit: _Visit, limit: int) -> None:
    if type(visit.value) is str and len(visit.value) < limit:
        visit.fail("must have at least " + _count(limit, "character", "characters"))


def _check_max_length(visit: _Visit, limit: int) -> None:
    if type(visit.value) is str and len(visit.value) > limit:
        visit.fail("must have at most " + _count(limit, "character", "characters"))


# Schemas write patterns as JavaScript does. These are the same patterns for `re`.
_PATTERNS: dict[str, str] = {}


def _matches(pattern: str, text: str) -> bool:
    return re.search(_PATTERNS[pattern], text, re.ASCII) is not None


def _check_pattern(visit: _Visit, pattern: str) -> None:
    if type(visit.value) is str and not _matches(pattern, visit.value):
        visit.fail(f"must match the pattern {pattern}")


def _check_format(visit: _Visit, name: str) -> None:
    if type(visit.value) is str and not _FORMATS[name](visit.value):
        visit.fail(f"must be a valid {name}")


def _check_prefix_items(visit: _Visit, schemas: list[Any]) -> None:
    if type(visit.value) is list:
        for index, schema in enumerate(schemas[: len(visit.value)]):
            visit.descend(index, schema)


def _check_items(visit: _Visit, schema: Any) -> None:
    if type(visit.value) is list:
        for index in range(len(visit.schema.get("prefixItems", ())), len(visit.value)):
            visit.descend(index, schema)


def _check_min_items(visit: _Visit, limit: int) -> None:
    if type(visit.value) is list and len(visit.value) < limit:
        visit.fail("must have at least " + _count(limit, "item", "items"))


def _check_max_items(visit: _Visit, limit: int) -> None:
    if type(visit.value) is list and len(visit.value) > limit:
        visit.fail("must have at most " + _count(limit, "item", "items"))


def _check_unique_items(visit: _Visit, unique: bool) -> None:
    items = visit.value
    if unique and type(items) is list and len(set(map(_fingerprint, items))) < len(items):
        visit.fail("must not have duplicate items")


def _check_contains(visit: _Visit, schema: Any) -> None:
    if type(visit.value) is not list:
        return
    found = [i for i, item in enumerate(visit.value) if not visit.attempt(schema, item).problems]
    visit.seen += found
    least = visit.schema.get("minContains", 1)
    most = visit.schema.get("maxContains", len(found))
    if not least <= len(found) <= most:
        bound, limit = ("least", least) if len(found) < least else ("most", most)
        items = _count(limit, "item", "items")
        visit.fail(f"must have at {bound} {items} matching {_to_json(schema)}")


def _check_properties(visit: _Visit, schemas: dict[str, Any]) -> None:
    if type(visit.value) is not dict:
        return
    for key, schema in schemas.items():
        if key in visit.value:
            visit.descend(key, schema)
        elif type(schema) is dict and "default" in schema:
            visit.defaults.append(_Finding((key,), "", _Edit("", schema["default"])))


def _check_pattern_properties(visit: _Visit, schemas: dict[str, Any]) -> None:
    if type(visit.value) is dict:
        for pattern, schema in schemas.items():
            for key in visit.value:
                if _matches(pattern, key):
                    visit.descend(key, schema)


def _check_additional_properties(visit: _Visit, schema: Any) -> None:
    if type(visit.value) is dict:
        declared = visit.schema.get("properties", ())
        patterns = visit.schema.get("patternProperties", ())
        for key in visit.value:
            if key not in declared and not any(_matches(pattern, key) for pattern in patterns):
                visit.descend(key, schema)


def _check_required(visit: _Visit, keys: list[str]) -> None:
    if type(visit.value) is dict:
        visit.problems += [_Finding((k,), "is required") for k in keys if k not in visit.value]


def _check_min_properties(visit: _Visit, limit: int) -> None:
    if type(visit.value) is dict and len(visit.value) < limit:
        visit.fail("must have at least " + _count(limit, "property", "properties"))


def _check_max_properties(visit: _Visit, limit: int) -> None:
    if type(visit.value) is dict and len(visit.value) > limit:
        visit.fail("must have at most " + _count(limit, "property", "properties"))


def _check_property_names(visit: _Visit, schema: Any) -> None:
    if type(visit.value) is dict:
        for key in visit.value:
            for problem in visit.attempt(schema, key).problems:
                visit.problems.append(_Finding((key,), f"its name {problem.message}"))


def _check_dependent_required(visit: _Visit, needs: dict[str, list[str]]) -> None:
    if type(visit.value) is dict:
        for key, others in needs.items():
            for other in others:
                if key in visit.value and other not in visit.value:
                    message = f"is required when {_to_json(key)} is present"
                    visit.problems.append(_Finding((other,), message))


def _check_dependent_schemas(visit: _Visit, schemas: dict[str, Any]) -> None:
    if type(visit.value) is dict:
        _check_all_of(visit, [schema for key, schema in schemas.items() if key in visit.value])


def _check_unevaluated_properties(visit: _Visit, schema: Any) -> None:
    if type(visit.value) is dict:
        seen = set(visit.seen)
        for key in visit.value:
            if key not in seen:
                visit.descend(key, schema)


def _check_unevaluated_items(visit: _Visit, schema: Any) -> None:
    if type(visit.value) is list:
        for index in sorted(set(range(len(visit.value))).difference(visit.seen)):
            visit.descend(index, schema)


def _check_ref(visit: _Visit, ref: str) -> None:
    # Remembered, or a recursive union would take exponential time.
    key = (ref, id(visit.value))
    if key not in visit.memo:
        target = visit.root if ref == "#" else visit.root["$defs"][ref.removeprefix("#/$defs/")]
        visit.memo[key] = visit.attempt(target, visit.value)
    visit.adopt(visit.memo[key])


def _check_all_of(visit: _Visit, schemas: list[Any]) -> None:
    for schema in schemas:
        visit.adopt(visit.attempt(schema, visit.value))


def _distance(attempt: _Visit) -> int:
    """How far a value is from an alternative. A wrong type or tag weighs most."""
    distance = 0
    for path, message, edit in attempt.problems:
        if edit is not None:
            distance += 1
        elif not path and message.startswith("must be of type"):
            distance += 1_000_000
        elif len(path) == 1 and message.startswith('must be "'):
            distance += 10_000
        else:
            distance += 100
    return distance


def _alternatives(visit: _Visit, schemas: list[Any]) -> list[_Visit]:
    """The alternatives that match. With none, the nearest one's problems are reported."""
    attempts = [visit.attempt(schema, visit.value) for schema in schemas]
    matches = [attempt for attempt in attempts if not attempt.problems]
    visit.adopt(matches[0] if matches else min(attempts, key=_distance))
    return matches


def _check_any_of(visit: _Visit, schemas: list[Any]) -> None:
    for match in _alternatives(visit, schemas)[1:]:
        visit.seen += match.seen


def _check_one_of(visit: _Visit, schemas: list[Any]) -> None:
    if len(_alternatives(visit, schemas)) > 1:
        visit.fail("must match exactly one alternative, but matches several")


def _check_not(visit: _Visit, schema: Any) -> None:
    if not visit.attempt(schema, visit.value).problems:
        visit.fail(f"must not match {_to_json(schema)}")


def _check_if(visit: _Visit, schema: Any) -> None:
    condition = visit.attempt(schema, visit.value)
    if not condition.problems:
        visit.seen += condition.seen
    branch = visit.schema.get("else" if condition.problems else "then", True)
    visit.adopt(visit.attempt(branch, visit.value))


_RULES: dict[str, Callable[[_Visit, Any], None]] = {
    "type": _check_type,
    "enum": _check_enum,
    "const": _check_const,
    "minimum": _check_minimum,
    "maximum": _check_maximum,
    "exclusiveMinimum": _check_exclusive_minimum,
    "exclusiveMaximum": _check_exclusive_maximum,
    "multipleOf": _check_multiple_of,
    "minLength": _check_min_length,
    "maxLength": _check_max_length,
    "pattern": _check_pattern,
    "format": _check_format,
    "prefixItems": _check_prefix_items,
    "items": _check_items,
    "minItems": _check_min_items,
    "maxItems": _check_max_items,
    "uniqueItems": _check_unique_items,
    "contains": _check_contains,
    "properties": _check_properties,
    "patternProperties": _check_pattern_properties,
    "additionalProperties": _check_additional_properties,
    "required": _check_required,
    "minProperties": _check_min_properties,
    "maxProperties": _check_max_properties,
    "propertyNames": _check_property_names,
    "dependentRequired": _check_dependent_required,
    "dependentSchemas": _check_dependent_schemas,
    "unevaluatedProperties": _check_unevaluated_properties,
    "unevaluatedItems": _check_unevaluated_items,
    "$ref": _check_ref,
    "allOf": _check_all_of,
    "anyOf": _check_any_of,
    "oneOf": _check_one_of,
    "not": _check_not,
    "if": _check_if,
}
