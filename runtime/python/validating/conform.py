"""From a JSON value to checked data: validate, repair, fill in defaults."""

from __future__ import annotations

import copy
import re
from typing import Any, NamedTuple

from ..shared.to_text import _to_json
from .rule_table import _RULES
from .validator import _Edit, _Finding, _Path, _ValidationRun, _Visit


class _Verdict(NamedTuple):
    error: str | None
    data: Any = None
    repairs: tuple[str, ...] = ()
    # The keys that look like another spelling of an absent property.
    doubts: tuple[_Finding, ...] = ()
    reason: str | None = None


def _path_text(path: _Path) -> str:
    text = ""
    for key in path:
        is_word = isinstance(key, str) and re.fullmatch(r"[A-Za-z_]\w*", key, re.ASCII)
        text += f".{key}" if is_word else f"[{_to_json(key)}]"
    return text.removeprefix(".") or "(root)"


def _describe(problems: list[_Finding], at: _Path = ()) -> str:
    lines = [f"{_path_text(at + one.path)}: {one.message}" for one in problems[:10]]
    more = f"; and {len(problems) - 10} more" if len(problems) > 10 else ""
    return "; ".join(dict.fromkeys(lines)) + more


def _edited(value: Any, findings: list[_Finding]) -> Any:
    holder = [copy.deepcopy(value)]
    for path, _, edit in findings:
        if edit is None:
            continue
        parent: Any = holder
        *steps, last = (0, *path)
        for step in steps:
            parent = parent[step]
        if edit.repair == "null-for-optional":
            parent.pop(last, None)
        else:
            parent[last] = copy.deepcopy(edit.value)
    return holder[0]


# One repair or default can select another branch of the schema, which may need one more.
_MAX_ROUNDS = 4


def _note_absent(visit: _Visit, schemas: dict[str, Any]) -> None:
    """In place of `properties`: note the whole schema of each absent property."""
    if type(visit.value) is dict:
        for key, schema in schemas.items():
            if key in visit.value:
                visit.descend(key, schema)
            else:
                visit.absences.append(_Finding((key,), "", _Edit("", schema)))


def _typed_defaults(schema: Any, value: Any, root: Any) -> list[_Finding]:
    """The defaults that fit the type, which knows no condition and no rule between properties."""
    rules = {name: rule for name, rule in _RULES.items() if name not in ("if", "dependentSchemas")}
    run = _ValidationRun(root, {**rules, "properties": _note_absent}, {})
    absent: dict[_Path, list[Any]] = {}
    for path, _, edit in run.visit_whole(schema, value).absences:
        absent.setdefault(path, []).append(edit and edit.value)
    fills = []
    for path, all_of in absent.items():
        for fill in (one["default"] for one in all_of if type(one) is dict and "default" in one):
            if not any(_Visit(one, fill, run).problems for one in all_of):
                fills.append(_Finding(path, "", _Edit("", fill)))
                break
    return fills


def _conform(
    schema: Any, value: Any, strict: bool, run: _ValidationRun, at: _Path = ()
) -> _Verdict:
    """For a part of a value, `at` is its path."""
    visit = run.visit_whole(schema, value)
    if not visit.problems and not visit.absences:
        return _Verdict(None, value)
    repairs: dict[str, None] = {}
    for _ in range(0 if strict else _MAX_ROUNDS):
        if needed := [problem.edit.repair for problem in visit.problems if problem.edit]:
            repairs.update(dict.fromkeys(needed))
            visit = run.visit_whole(schema, _edited(visit.value, visit.problems))
    if visit.problems:
        return _Verdict(_describe(visit.problems, at))
    doubts = tuple(one for one in visit.absences if not one.edit)
    for _ in range(_MAX_ROUNDS):
        if visit.absences and any(one.edit for one in visit.absences):
            filled = run.visit_whole(schema, _edited(visit.value, visit.absences))
            if filled.problems:
                data = _edited(visit.value, _typed_defaults(schema, visit.value, run.root))
                return _Verdict(None, data, tuple(repairs), doubts)
            visit = filled
    return _Verdict(None, visit.value, tuple(repairs), doubts)
