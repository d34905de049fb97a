"""Keywords that apply other schemas to the same value."""

from __future__ import annotations

from typing import Any

from .values import _to_json
from .visit import _Visit


def _check_ref(visit: _Visit, ref: str) -> None:
    # Remembered, or a recursive union would take exponential time.
    root, _, memo = visit.run
    key = (ref, id(visit.value))
    if key not in memo:
        target = root if ref == "#" else root["$defs"][ref.removeprefix("#/$defs/")]
        memo[key] = visit.attempt(target, visit.value)
    visit.adopt(memo[key])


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
