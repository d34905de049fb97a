"""Fits a schema that is no prompt's to Anthropic, since a released helper takes any schema."""

from __future__ import annotations

import copy
import re
from collections import Counter
from typing import Any

from ..shared.to_text import _to_json


class _UnenforceableError(Exception):
    """What Anthropic has no way to enforce."""


_ANTHROPIC_FORMATS = "date(-time)?|time|duration|email|hostname|uri|ipv[46]|uuid"


# Backreferences, lookaround, word boundaries, Unicode classes and large counts.
_INTRICATE_PATTERN = r"\\[bBpPk1-9]|\(\?[^:]|[{,]\d{3,}[,}]"


def _is_taken(keyword: str, value: Any) -> bool:
    if keyword == "pattern":
        return not re.search(_INTRICATE_PATTERN, value)
    if keyword == "format":
        return bool(re.fullmatch(_ANTHROPIC_FORMATS, value))
    if keyword == "minItems":
        return bool(value <= 1)
    if keyword in ("enum", "const"):
        values = value if keyword == "enum" else [value]
        return not any(isinstance(one, (dict, list)) for one in values)
    return keyword in ("type", "title", "description", "default", "required")


def _joined_schemas(base: dict[str, Any], more: dict[str, Any]) -> dict[str, Any]:
    joined = {**base, **more}
    if "properties" in base and "properties" in more:
        first, second = base["properties"], more["properties"]
        both = {key: {"allOf": [first[key], second[key]]} for key in first if key in second}
        joined["properties"] = {**first, **second, **both}
    if "required" in base and "required" in more:
        joined["required"] = list(dict.fromkeys([*base["required"], *more["required"]]))
    return joined


def _inlined(schema: Any, root: Any, trail: list[str]) -> dict[str, Any]:
    """The schema without `$ref` and `allOf` at its top. `trail` gains each reference."""
    rest = dict(schema) if isinstance(schema, dict) else {}
    parts = list(rest.pop("allOf", ()))
    if (ref := rest.pop("$ref", None)) is not None:
        if ref in trail:
            raise _UnenforceableError("it holds itself")
        start, *keys = (key.replace("~1", "/").replace("~0", "~") for key in ref.split("/"))
        target = root if start == "#" else None
        for key in keys:
            members = enumerate(target) if isinstance(target, list) else (target or {}).items()
            target = {str(name): member for name, member in members}.get(key)
        parts.append(target)
        trail.append(ref)
    above, whole = list(trail), dict[str, Any]()
    for part in parts:
        own = list(above)
        whole = _joined_schemas(whole, _inlined(part, root, own))
        trail += own[len(above) :]
    return _joined_schemas(whole, rest)


def _fitted(schema: Any, root: Any, above: list[str], tally: Counter[str]) -> dict[str, Any]:
    trail = list(above)
    node = _inlined(schema, root, trail)

    def fit(inner: Any) -> dict[str, Any]:
        return _fitted(inner, root, trail, tally)

    notes = {"description": node["description"]} if "description" in node else {}
    if node.pop("nullable", None) is True:
        return {"anyOf": [fit(node), {"type": "null"}], **notes}
    any_of, one_of = node.pop("anyOf", None), node.pop("oneOf", None)
    if any_of or one_of:
        node.pop("description", None)
        return {"anyOf": [fit({"allOf": [node, one]}) for one in any_of or one_of], **notes}
    properties, items = node.pop("properties", None), node.pop("items", None)
    others = node.pop("additionalProperties", None)
    kind = node.get("type", "object" if properties is not None else "array" if items else [])
    types = [kind] if isinstance(kind, str) else kind
    rules = {key: rule for key, rule in node.items() if not re.match(r"\$|definitions$", key)}
    result = {key: copy.deepcopy(rule) for key, rule in rules.items() if _is_taken(key, rule)}
    if "enum" not in result and "const" not in result:
        if not types:
            raise _UnenforceableError("a part of it has no type")
        result.setdefault("type", types[0])
    if "array" in types:
        if "prefixItems" in node:
            raise _UnenforceableError("it holds a tuple")
        result["items"] = fit(items)
    if "object" not in types:
        result.pop("required", None)
    else:
        members, required = properties or {}, node.get("required", ())
        is_closable = others is False or (members and others is None)
        if "patternProperties" in node or not is_closable or not members.keys() >= set(required):
            raise _UnenforceableError("it holds a map")
        written = {key: fit(inner) for key, inner in members.items()}
        tally["optional"] += len(members) - len(required)
        tally["unions"] += sum(
            "anyOf" in one or isinstance(one.get("type"), list) for one in written.values()
        )
        result.update(properties=written, additionalProperties=False)
    if unsaid := [
        f"{key}: {_to_json(rule)}" for key, rule in rules.items() if not _is_taken(key, rule)
    ]:
        texts = [result.get("description"), "{" + ", ".join(unsaid) + "}"]
        result["description"] = "\n\n".join(filter(None, texts))
    return result


def _fitted_to_anthropic(schema: Any) -> dict[str, Any]:
    tally: Counter[str] = Counter()
    try:
        result = _fitted(dict(schema), schema, ["#"], tally)
    except _UnenforceableError as cause:
        return {"obstacle": str(cause)}
    if tally["optional"] > 24 or tally["unions"] > 16:
        return {"obstacle": "it has too many optional or union-typed properties"}
    return {"schema": result}
