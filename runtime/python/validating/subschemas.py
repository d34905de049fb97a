"""The schema of each place in a value, found by following keys."""

from __future__ import annotations

import math
from typing import Any

from .validator import _Path, _ref_target
from .value_rules import _matches

# A union with more alternatives is shown only when it closes.
_MAX_BRANCHES = 200


_CLOSED_TEXT = frozenset({"enum", "const", "pattern", "format"})


def _branches_of(root: Any, schemas: list[Any]) -> list[dict[str, Any]]:
    """The schemas that describe the same value as these."""
    found: dict[int, dict[str, Any]] = {}
    waiting = list(schemas)
    for node in waiting:
        if type(node) is dict and id(node) not in found:
            found[id(node)] = node
            waiting.append("$ref" in node and _ref_target(root, node["$ref"]))
            waiting += [*node.get("allOf", ()), *node.get("anyOf", ()), *node.get("oneOf", ())]
            waiting += [node.get("then"), node.get("else")]
    return list(found.values())


def _names_in(branches: list[dict[str, Any]]) -> list[str]:
    return [
        name
        for node in branches
        for name in (*node.get("properties", ()), *node.get("required", ()))
    ]


def _describes_value(schema: Any) -> bool:
    """Alternatives such as `{"required": ["a"]}` do not change what a value looks like."""
    describing = {"$ref", "allOf", "anyOf", "oneOf", "properties", "items", "type", *_CLOSED_TEXT}
    return type(schema) is dict and not describing.isdisjoint(schema)


def _ways_to_fit(root: Any, schema: Any) -> list[list[dict[str, Any]]]:
    """Each way to fit a schema, as the schema objects that must all hold."""
    if type(schema) is bool:
        return [[]] if schema else []
    parts = [_ref_target(root, schema["$ref"])] if "$ref" in schema else []
    choices = [[part] for part in (*parts, *schema.get("allOf", ()))]
    unions = (schema.get("anyOf", ()), schema.get("oneOf", ()))
    choices += [union for union in unions if any(map(_describes_value, union))]
    ways = [[schema]]
    for choice in choices:
        options = [way for option in choice for way in _ways_to_fit(root, option)]
        if len(ways) * len(options) > _MAX_BRANCHES:
            return [[], []]
        ways = [way + option for way in ways for option in options]
    return ways


def _member_schemas(node: dict[str, Any], key: str | int) -> list[Any]:
    if isinstance(key, int):
        return node.get("prefixItems", [])[key : key + 1] or [node.get("items", True)]
    patterns = node.get("patternProperties", {})
    schemas = [schema for pattern, schema in patterns.items() if _matches(pattern, key)]
    if key in node.get("properties", ()):
        schemas.append(node["properties"][key])
    return schemas or [node.get("additionalProperties", True)]


def _conditions_in(node: dict[str, Any]) -> list[Any]:
    """The schemas that apply or not, depending on the whole value."""
    items, properties = node.get("unevaluatedItems"), node.get("unevaluatedProperties")
    return [
        node.get("then"),
        node.get("else"),
        *node.get("dependentSchemas", {}).values(),
        type(items) is dict and {"items": items},
        type(properties) is dict and {"additionalProperties": properties},
    ]


def _describes_key(root: Any, path: _Path) -> bool:
    """Whether any alternative or condition names the last key of a path, or gives it a schema."""
    schemas = [root]
    holders: list[dict[str, Any]] = []
    for key in path:
        nodes = _branches_of(root, schemas)
        conditions = [one for node in nodes for one in _conditions_in(node)]
        holders = _branches_of(root, [*nodes, *conditions])
        schemas = [one for node in holders for one in _member_schemas(node, key)]
    return path[-1] in _names_in(holders) or any(type(one) is dict and one for one in schemas)


class _SchemaBranch:
    """One alternative of a schema."""

    def __init__(self, root: Any, nodes: list[dict[str, Any]]) -> None:
        self.root = root
        # A schema that is reached in two ways would otherwise double at each level.
        self.nodes = list({id(node): node for node in nodes}.values())
        self.conditions = _branches_of(
            root, [one for node in nodes for one in _conditions_in(node)]
        )
        self.members: dict[str | int, _Subschema] = {}
        self.is_free_text = all(map(_CLOSED_TEXT.isdisjoint, nodes))
        self.is_tuple = any("prefixItems" in node for node in nodes)
        self.max_items = self.limit("maxItems")
        self.max_length = self.limit("maxLength")

    def limit(self, keyword: str) -> float:
        return min((node[keyword] for node in self.nodes if keyword in node), default=math.inf)

    def allows(self, name: str) -> bool:
        types = (node.get("type", name) for node in self.nodes)
        return all(name == one or (type(one) is list and name in one) for one in types)

    def is_optional(self, key: str | int) -> bool:
        is_declared = any(key in node.get("properties", ()) for node in self.nodes)
        return is_declared and not any(key in node.get("required", ()) for node in self.nodes)

    def holds_back(self, key: str | int) -> bool:
        """Whether a condition may still repair a member. A list's items wait together."""
        key = 0 if isinstance(key, int) else key
        return bool(self.conditions) and any(
            schema is not True for node in self.conditions for schema in _member_schemas(node, key)
        )

    def member(self, key: str | int) -> _Subschema:
        if isinstance(key, int) and not self.is_tuple:
            key = 0
        if key not in self.members:
            all_of = [one for node in self.nodes for one in _member_schemas(node, key)]
            only, *more = [schema for schema in all_of if schema is not True] or [True]
            self.members[key] = _Subschema(self.root, {"allOf": all_of} if more else only)
        return self.members[key]


class _Subschema:
    def __init__(self, root: Any, schema: Any) -> None:
        self.root = root
        self.schema = schema
        self.by_type: dict[str, list[_SchemaBranch]] = {}

    def branches_for(self, name: str) -> list[_SchemaBranch]:
        if name not in self.by_type:
            branches = (
                _SchemaBranch(self.root, way) for way in _ways_to_fit(self.root, self.schema)
            )
            self.by_type[name] = [branch for branch in branches if branch.allows(name)]
        return self.by_type[name]
