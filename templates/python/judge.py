"""Whether one value, taken alone, is an answer."""

from __future__ import annotations

import re
from typing import Any

from .conform import _conform, _describe, _Verdict
from .lenient_json import _Reading
from .outline import _Outline
from .prose import _ANSWER_WORDS
from .respelling import _respelt_label
from .results import _failure, _ParseResult
from .rules import _RULES
from .slots import _describes_key
from .visit import _Path, _Run

# A label in bold, before a full stop, or after a heading such as `Answer:`.
_DRESSED_LABEL = (
    rf"(?is)[*_`]*(?:(?:final )?(?:{_ANSWER_WORDS})\**:[* ]*)?"
    r"([^*_`].{0,200}?)[*_`.!\u3002]{0,8}"
)


def _fits_schema(result: _ParseResult) -> bool:
    return result["success"] is True or result.get("reason") == "misspelt-key"


class _Judge:
    """It serves one reply, and remembers, since a stream asks again as each level closes."""

    def __init__(self, outline: _Outline, strict: bool) -> None:
        self.outline = outline
        self.strict = strict
        self.run = _Run(outline.schema, _RULES, {})
        # By the id of a reading, which is kept so that no other takes that id.
        self.results: dict[int, tuple[_Reading, _ParseResult]] = {}

    def fits(self, schema: Any, value: Any) -> bool:
        return _conform(schema, value, self.strict, self.run).error is None

    def part(self, schema: Any, value: Any, path: _Path = ()) -> _Verdict:
        """A misspelt key fails a value that fits, since its data would lack the property."""
        verdict = _conform(schema, value, self.strict, self.run, path)
        if not verdict.doubts:
            return verdict
        root = self.outline.schema
        misspelt = [one for one in verdict.doubts if not _describes_key(root, path + one.path)]
        return _Verdict(_describe(misspelt, path), reason="misspelt-key") if misspelt else verdict

    def answer(self, reading: _Reading) -> _ParseResult:
        if id(reading) not in self.results:
            self.results[id(reading)] = (reading, self.result_of(reading))
        return self.results[id(reading)][1]

    def label(self, text: str) -> _ParseResult | None:
        """The result for a text that is only one of the schema's labels."""
        labels = self.outline.labels
        if self.strict or not labels:
            return None
        line = text.strip(" \t\n\v\f\r")
        heading = re.match(r"[^\n:\uff1a]*[:\uff1a]", line)
        headed = line
        if heading and self.outline.ends_with_title(heading[0]):
            headed = "Answer:" + line[heading.end() :]
        bare = re.fullmatch(_DRESSED_LABEL, headed)
        for written in (line, bare[1] if bare else line):
            if written and (written in labels or _respelt_label(written, labels)):
                return self.conformed(written, ("bare-label",))
        return None

    def result_of(self, reading: _Reading) -> _ParseResult:
        outline = self.outline
        value = outline.restore(reading.value) if outline.restore else reading.value
        if outline.is_schema(value):
            error = "the reply repeats the schema; give a value that fits it"
            return _failure("schema-validation", error, "echoed-schema")
        result = self.conformed(value, reading.repairs)
        if _fits_schema(result) and outline.is_unrelated(value) and self.holds_answer(value):
            keys = ", ".join(outline.keys)
            error = f"(root): must hold its properties directly, under these exact names: {keys}"
            result = _failure("schema-validation", error, "wrapped-answer")
        if result["success"] or self.strict or not outline.is_wrapper(value):
            return result
        [inner] = value.values()
        unwrapped = self.conformed(inner, (*reading.repairs, "wrapper-key"))
        return unwrapped if _fits_schema(unwrapped) else result

    def conformed(self, value: Any, earlier: tuple[str, ...]) -> _ParseResult:
        error, data, repairs, _, reason = self.part(self.outline.schema, value)
        if error is not None:
            return _failure("schema-validation", error, reason)
        return {"success": True, "data": data, "repairs": [*dict.fromkeys(earlier + repairs)]}

    def holds_answer(self, value: Any) -> bool:
        """Whether an object at any depth looks like the answer, by its keys in any letter case."""
        outline = self.outline
        if type(value) is str:
            return value.startswith("{") and outline.has_key_in(value)
        if type(value) is list:
            return any(map(self.holds_answer, value))
        if type(value) is not dict:
            return False
        known = sum(map(outline.knows, value))
        if known and (
            known * 2 >= len(value) or not _conform(outline.schema, value, False, self.run).error
        ):
            return True
        return self.holds_answer(list(value.values()))
