"""Keywords for objects."""

from __future__ import annotations

from typing import Any

from ..shared.to_text import _to_json
from .combinators import _check_all_of
from .respelling import _misspelt_keys
from .validator import _Edit, _Finding, _Visit
from .value_rules import _count, _matches


def _note_misspelt_keys(visit: _Visit, schemas: dict[str, Any]) -> None:
    unknown = [key for key in visit.value if key not in schemas]
    absent = [key for key, one in schemas.items() if key not in visit.value and one is not False]
    for key, name in _misspelt_keys(unknown, absent):
        visit.absences.append(_Finding((key,), f"must be spelt {_to_json(name)}"))


def _check_properties(visit: _Visit, schemas: dict[str, Any]) -> None:
    if type(visit.value) is not dict:
        return
    absent = 0
    for key, schema in schemas.items():
        if key in visit.value:
            visit.descend(key, schema)
            continue
        absent += 1
        if type(schema) is dict and "default" in schema:
            visit.absences.append(_Finding((key,), "", _Edit("", schema["default"])))
    if absent and len(visit.value) > len(schemas) - absent:
        _note_misspelt_keys(visit, schemas)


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
