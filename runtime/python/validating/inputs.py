"""What a strict `render` checks, with the validator that judges replies. See `inputs.ts`."""

from __future__ import annotations

import decimal
import functools
import re
from collections.abc import Mapping
from typing import Any, TypeAlias

from ..rendering.scopes import _enter, _item, _RecordScope, _Scope
from ..shared.json_view import _view
from ..shared.records import _has_own_text, _Record
from ..shared.to_text import Serializer, _plain, _text
from .blank_tags import _first_blank
from .rule_table import _RULES
from .subschemas import _member_schemas, _names_in
from .validator import _Finding, _ref_target, _ValidationRun, _Visit

# The keys that lead on to each field, and the depths of the objects that may give it.
_StandIns: TypeAlias = list[tuple[list[str], list[int]]]


# Stands for a value that fits every rule.
_UNCHECKED = object()


# Has a value copied to its full depth.
_COMPARED = {"const": None}


def _judges_of(root: Any, schemas: list[Any]) -> list[dict[str, Any]]:
    """Every schema that may judge the same value as these."""
    found: dict[int, dict[str, Any]] = {}
    waiting = list(schemas)
    for node in waiting:
        if type(node) is dict and node and id(node) not in found:
            found[id(node)] = node
            waiting.append("$ref" in node and _ref_target(root, node["$ref"]))
            waiting += [*node.get("allOf", ()), *node.get("anyOf", ()), *node.get("oneOf", ())]
            waiting += [node.get("not"), node.get("if"), node.get("then"), node.get("else")]
            waiting += node.get("dependentSchemas", {}).values()
    return list(found.values())


def _schemas_at(nodes: list[dict[str, Any]], key: str | int) -> list[Any]:
    others = ("contains", "unevaluatedItems") if type(key) is int else ("unevaluatedProperties",)
    schemas: list[Any] = []
    for node in nodes:
        schemas += [*_member_schemas(node, key), *map(node.get, others)]
        if "const" in node or "enum" in node or "uniqueItems" in node:
            schemas.append(_COMPARED)
    return schemas


def _unnamed_keys(fields: Any, nodes: list[dict[str, Any]]) -> list[str]:
    """A class may have more fields than a closed object, since its type may."""
    limits = [
        limit
        for node in nodes
        for keyword, limit in node.items()
        if re.fullmatch(r"const|enum|propertyNames|dependent\w+|\w+Properties", keyword)
    ]
    if isinstance(fields, _Record):
        fields = fields.whole() if any(limit is not False for limit in limits) else None
    return list(fields) if limits and type(fields) is dict else []


def _is_null_absent(root: Any, nodes: list[dict[str, Any]], key: str) -> bool:
    """Whether a null under the key can only mean that the field is left out."""
    declaring = [node for node in nodes if key in node.get("properties", ())]
    run = _ValidationRun(root, _RULES, {})
    return bool(declaring) and all(
        key not in node.get("required", ()) and _Visit(node["properties"][key], None, run).problems
        for node in declaring
    )


class _InputCopier:
    """Copies inputs as JSON, no further than their schema looks."""

    def __init__(self, rules: Mapping[str, Any]) -> None:
        self.rules = rules
        # By a copy's id, the names that it may lack. The copy is kept, so no other takes that id.
        self.excused: dict[int, tuple[Any, list[str]]] = {}
        # By the ids of a value and its schemas. The value is kept likewise.
        self.copies: dict[tuple[int, ...], tuple[Any, Any]] = {}

    def copy(self, value: Any, schemas: list[Any], stand_ins: _StandIns, holders: Any) -> Any:
        nodes = _judges_of(self.rules["schema"], schemas)
        if value is None or not nodes:
            return None if value is None else _UNCHECKED
        view = _view(value)
        named = [node.get("type", []) for node in nodes]
        types = [one for names in named for one in ([names] if type(names) is str else names)]
        if type(view) not in (list, dict) and not isinstance(view, _Record):
            # A `Decimal` is seen as text, but is a number where one is wanted.
            is_decimal = type(view) is str and isinstance(value, decimal.Decimal)
            return float(view) if is_decimal and {"number", "integer"} & {*types} else view
        key = (id(value), *map(id, nodes))
        # A value that holds itself is checked where it is first met.
        if key in self.copies and (not stand_ins or self.copies[key][1] is _UNCHECKED):
            return self.copies[key][1]
        self.copies[key] = (value, _UNCHECKED)
        copy = self.copy_parts(value, nodes, types, stand_ins, holders)
        self.copies[key] = (value, copy)
        return copy

    def copy_parts(
        self, value: Any, nodes: list[Any], types: list[Any], stand_ins: _StandIns, holders: Any
    ) -> Any:
        view = _view(value)
        is_other = ("array" if type(view) is list else "object") not in types
        may_be_text = is_other and "string" in types and _has_own_text(value)
        if may_be_text and type(whole := _plain(value)) is str:
            return whole
        if type(view) is dict:
            fields = {_text(key): part for key, part in view.items()}
            return self.copy_fields(fields, nodes, stand_ins, holders)
        # An object that can be iterated may have the fields itself.
        scope = _enter({}, value)
        is_object = type(view) is not list or (is_other and "object" in types)
        if is_object and isinstance(scope, _RecordScope):
            return self.copy_fields(scope.record, nodes, stand_ins, holders)
        return [
            self.copy(item, _schemas_at(nodes, index), stand_ins, holders)
            for index, item in enumerate(_view(value))
        ]

    def copy_fields(self, fields: Any, nodes: list[Any], stand_ins: _StandIns, holders: Any) -> Any:
        names = _names_in(nodes)
        copy: dict[str, Any] = {}
        for key in dict.fromkeys([*names, *_unnamed_keys(fields, nodes)]):
            if key not in fields:
                continue
            part = fields.get(key)
            if part is None and _is_null_absent(self.rules["schema"], nodes, key):
                continue
            is_function = callable(part) and key in self.rules.get("functions", ())
            is_media = key == "data" and isinstance(part, (bytes, bytearray, memoryview))
            step = key if key in names else "{}"
            inner = [(at[1:], depths) for at, depths in stand_ins if at[0] == step and at[1:]]
            schemas = [] if is_function or is_media else _schemas_at(nodes, key)
            copy[key] = self.copy(part, schemas, inner, (*holders, fields))
        given = [
            at[0]
            for at, depths in stand_ins
            if not at[1:] and at[0] not in copy and any(at[0] in holders[one] for one in depths)
        ]
        self.excused[id(copy)] = (copy, given)
        return copy


def _input_findings(rules: Mapping[str, Any], given: Any) -> list[_Finding]:
    """Where inputs break their schema."""
    schema, copier = rules["schema"], _InputCopier(rules)
    stand_ins = [(place.split("."), depths) for place, depths in rules.get("outer", {}).items()]
    copy = copier.copy(given, [schema], stand_ins, ())

    def is_excused(visit: _Visit, rule: str, key: str | int) -> bool:
        if rule == "required":
            return key in copier.excused[id(visit.value)][1]
        # A null stands for an input that is left out.
        if rule == "properties":
            return visit.value[key] is None and visit.is_optional(key)
        if rule == "additionalProperties":
            return visit.value[key] is None and visit.schema[rule] is not False
        return rule == "patternProperties" and visit.value[key] is None

    def apply(rule: str, visit: _Visit, expected: Any) -> None:
        earlier = len(visit.problems)
        if visit.value is not _UNCHECKED:
            _RULES[rule](visit, expected)
        visit.problems[earlier:] = [
            one
            for one in visit.problems[earlier:]
            if not (one.path and is_excused(visit, rule, one.path[0]))
        ]

    run = _ValidationRun(schema, {rule: functools.partial(apply, rule) for rule in _RULES}, {})
    return run.visit_whole(schema, copy).problems


def _check_inputs(
    rules: Mapping[str, Any], scope: _Scope, text: Serializer
) -> tuple[str, str] | None:
    """The path of the first input that is at fault, and what is wrong with it."""
    for path, message, _ in _input_findings(rules, _item(scope)):
        return "".join(f"[{key}]" if type(key) is int else f".{key}" for key in path), message
    units = rules.get("tags", [[]])
    blank = _first_blank(units, units[0], scope, text)
    return ("", f"leaves a blank: {blank}") if blank else None
