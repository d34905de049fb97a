"""From a JSON value to typed data: validate, repair, fill in defaults, build."""

from __future__ import annotations

import copy
import functools
import json
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from pydantic import TypeAdapter, ValidationError

from .rules import _RULES
from .values import _to_json
from .visit import _Finding, _Path, _Run, _Visit


class _Verdict(NamedTuple):
    error: str | None
    data: Any = None
    repairs: tuple[str, ...] = ()


def _path_text(path: _Path) -> str:
    text = ""
    for key in path:
        is_word = isinstance(key, str) and re.fullmatch(r"[A-Za-z_]\w*", key, re.ASCII)
        text += f".{key}" if is_word else f"[{_to_json(key)}]"
    return text.removeprefix(".") or "(root)"


def _describe(problems: list[_Finding]) -> str:
    lines = [f"{_path_text(problem.path)}: {problem.message}" for problem in problems[:10]]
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
            parent[last] = edit.value
    return holder[0]


class _Contract:
    """A JSON Schema, and the type that its values are given.

    `exact` says that the type checks all that the schema does, so that Pydantic alone can pass
    a clean reply. `lax_null` is the exception: the type lets an optional property be null.
    """

    def __init__(
        self, schema: Any, data_type: Callable[[], Any], exact: bool = False, lax_null: bool = False
    ) -> None:
        self.schema = schema
        self.data_type = data_type
        self.exact = exact
        self.lax_null = lax_null

    @functools.cached_property
    def build(self) -> Callable[..., Any]:
        return TypeAdapter(self.data_type()).validate_json

    def visit(self, value: Any) -> _Visit:
        return _Visit(self.schema, value, _Run(self.schema, _RULES, {}))

    def conform(self, value: Any, strict: bool) -> _Verdict:
        visit = self.visit(value)
        repairs: dict[str, None] = {}
        # One repair can select another branch of the schema, which may need one more.
        for _ in range(0 if strict else 3):
            needed = [problem.edit.repair for problem in visit.problems if problem.edit]
            if needed:
                repairs.update(dict.fromkeys(needed))
                visit = self.visit(_edited(visit.value, visit.problems))
        if visit.problems:
            return _Verdict(_describe(visit.problems))
        if visit.defaults:
            filled = self.visit(_edited(visit.value, visit.defaults))
            visit = visit if filled.problems else filled
        try:
            return _Verdict(None, self.build(json.dumps(visit.value), strict=True), tuple(repairs))
        except ValidationError as error:
            return _Verdict(_describe([_Finding(e["loc"], e["msg"]) for e in error.errors()]))
