"""Keywords for any value, for numbers and for strings."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import Any

from ..shared.json_values import _fingerprint
from ..shared.to_text import _to_json
from .formats import _FORMATS
from .respelling import _respelt_label, _unquoted
from .validator import _Visit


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


def _count(number: int, one: str, many: str) -> str:
    return f"{number} {one if number == 1 else many}"


def _check_type(visit: _Visit, expected: str | list[str]) -> None:
    if expected == _TYPE_NAMES[type(visit.value)]:
        return
    names = [expected] if isinstance(expected, str) else expected

    def fits(value: Any) -> bool:
        return any(_has_type(value, name) for name in names)

    if not fits(visit.value):
        visit.fail("must be of type " + " or ".join(names), _unquoted(visit, fits))


def _check_enum(visit: _Visit, options: list[Any]) -> None:
    def fits(value: Any) -> bool:
        if type(value) is str:
            return value in options
        return _fingerprint(value) in map(_fingerprint, options)

    if not fits(visit.value):
        lead = "must be " if len(options) == 1 else "must be one of "
        edit = _respelt_label(visit.value, options) or _unquoted(visit, fits)
        visit.fail(lead + ", ".join(map(_to_json, options)), edit)


def _check_const(visit: _Visit, expected: Any) -> None:
    _check_enum(visit, [expected])


# The bounds are negated, so that NaN is within none.
def _check_minimum(visit: _Visit, limit: float) -> None:
    if _is_number(visit.value) and not visit.value >= limit:
        visit.fail(f"must be at least {_to_json(limit)}")


def _check_maximum(visit: _Visit, limit: float) -> None:
    if _is_number(visit.value) and not visit.value <= limit:
        visit.fail(f"must be at most {_to_json(limit)}")


def _check_exclusive_minimum(visit: _Visit, limit: float) -> None:
    if _is_number(visit.value) and not visit.value > limit:
        visit.fail(f"must be greater than {_to_json(limit)}")


def _check_exclusive_maximum(visit: _Visit, limit: float) -> None:
    if _is_number(visit.value) and not visit.value < limit:
        visit.fail(f"must be less than {_to_json(limit)}")


def _check_multiple_of(visit: _Visit, step: float) -> None:
    # In decimal, because 0.3 is no multiple of 0.1 in binary.
    if _is_number(visit.value):
        digits = repr(visit.value)
        if digits in ("inf", "-inf", "nan") or Fraction(digits) % Fraction(repr(step)):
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
