"""Keywords that apply other schemas to the same value."""

from __future__ import annotations

from typing import Any

from ..shared.json_values import _fingerprint
from ..shared.to_text import _to_json
from .validator import _Finding, _Path, _ref_target, _Visit


def _distinct_findings(findings: list[_Finding]) -> list[_Finding]:
    if len(findings) < 2:
        return findings
    keys = ((path, message, edit and _fingerprint(edit.value)) for path, message, edit in findings)
    return list(dict(zip(keys, findings, strict=True)).values())


def _check_ref(visit: _Visit, ref: str) -> None:
    # Remembered, or a recursive union would take exponential time.
    visit.adopt(visit.run.visit_once(_ref_target(visit.run.root, ref), visit.value))
    # Two rules that lead to the same member would double its findings at each level.
    visit.problems = _distinct_findings(visit.problems)
    visit.absences = _distinct_findings(visit.absences)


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


def _labels_wanted(attempt: _Visit) -> dict[_Path, str]:
    return {
        path: message.removeprefix("must be ")
        for path, message, _ in reversed(attempt.problems)
        if message.startswith('must be "')
    }


def _message_among(problem: _Finding, wanted: list[dict[_Path, str]]) -> str:
    """Where each alternative wants a label of its own, the message names them all."""
    labels = [one.get(problem.path, "") for one in wanted]
    is_tag = problem.message.startswith('must be "') and len(labels) > 1 and all(labels)
    return "must be " + " or ".join(dict.fromkeys(labels)) if is_tag else problem.message


def _fail_as_nearest(visit: _Visit, attempts: list[_Visit]) -> None:
    """Report the nearest alternative's problems. If another is as near, a repair is a guess."""

    def edits(attempt: _Visit) -> list[Any]:
        return [(path, _fingerprint(edit.value)) for path, _, edit in attempt.problems if edit]

    nearest = min(attempts, key=_distance)
    is_guess = any(
        _distance(other) == _distance(nearest) and edits(other) != edits(nearest)
        for other in attempts
    )
    wanted = [_labels_wanted(attempt) for attempt in attempts if _distance(attempt) < 1_000_000]
    visit.problems += [
        _Finding(one.path, _message_among(one, wanted), None if is_guess else one.edit)
        for one in nearest.problems
    ]
    visit.seen += nearest.seen


def _alternatives(visit: _Visit, schemas: list[Any]) -> list[_Visit]:
    """The alternatives that match. The one that names most of the keys gives the defaults."""
    attempts = [visit.attempt(schema, visit.value) for schema in schemas]
    matches = [attempt for attempt in attempts if not attempt.problems]
    matches.sort(key=lambda match: -len(set(match.seen)))
    if matches:
        visit.adopt(matches[0])
    else:
        _fail_as_nearest(visit, attempts)
    for other in matches[1:]:
        visit.seen += other.seen
    return matches


def _check_any_of(visit: _Visit, schemas: list[Any]) -> None:
    _alternatives(visit, schemas)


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
