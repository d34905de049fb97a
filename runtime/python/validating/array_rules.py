"""Keywords for arrays."""

from __future__ import annotations

from typing import Any

from ..shared.json_values import _fingerprint
from ..shared.to_text import _to_json
from .validator import _Visit
from .value_rules import _count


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


def _check_unevaluated_items(visit: _Visit, schema: Any) -> None:
    if type(visit.value) is list:
        for index in sorted(set(range(len(visit.value))).difference(visit.seen)):
            visit.descend(index, schema)
