"""Whether one value, taken alone, is an answer."""

from __future__ import annotations

import re
from typing import Any

from ..shared.reading import _ANSWER_WORDS, _Reading
from ..validating.conform import _conform, _describe, _Verdict
from ..validating.respelling import _respelt_label
from ..validating.rule_table import _RULES
from ..validating.subschemas import _describes_key
from ..validating.validator import _Edit, _Path, _ValidationRun
from .expected_answer import _ExpectedAnswer
from .results import _failure, _ParseResult

# A label in bold, before a full stop, or after a heading such as `Answer:`.
_DRESSED_LABEL = (
    rf"(?is)[*_`]*(?:(?:final )?(?:{_ANSWER_WORDS})\**:[* ]*)?"
    r"([^*_`].{0,200}?)[*_`.!\u3002]{0,8}"
)


def _fits_schema(result: _ParseResult) -> bool:
    return result["success"] is True or result.get("reason") == "misspelt-key"


def _encoded_twice(text: str) -> _Edit | None:
    from ..repairing.lenient_json import _read_whole

    reading = _read_whole(text)
    return _Edit("encoded-twice", reading.value) if isinstance(reading, _Reading) else None


class _AnswerChecker:
    """It serves one reply, and remembers, since a stream asks again as each level closes."""

    def __init__(self, expected: _ExpectedAnswer, strict: bool) -> None:
        self.expected = expected
        self.strict = strict
        self.run = _ValidationRun(expected.schema, _RULES, {}, _encoded_twice)
        # By the id of a reading, which is kept so that no other takes that id.
        self.results: dict[int, tuple[_Reading, _ParseResult]] = {}

    def fits(self, schema: Any, value: Any) -> bool:
        return _conform(schema, value, self.strict, self.run).error is None

    def part(self, schema: Any, value: Any, path: _Path = ()) -> _Verdict:
        """A misspelt key fails a value that fits, since its data would lack the property."""
        verdict = _conform(schema, value, self.strict, self.run, path)
        if not verdict.doubts:
            return verdict
        root = self.expected.schema
        misspelt = [one for one in verdict.doubts if not _describes_key(root, path + one.path)]
        return _Verdict(_describe(misspelt, path), reason="misspelt-key") if misspelt else verdict

    def answer(self, reading: _Reading) -> _ParseResult:
        if id(reading) not in self.results:
            self.results[id(reading)] = (reading, self.result_of(reading))
        return self.results[id(reading)][1]

    def label(self, text: str) -> _ParseResult | None:
        """The result for a text that is only one of the schema's labels."""
        labels = self.expected.labels
        if self.strict or not labels:
            return None
        line = text.strip(" \t\n\v\f\r")
        heading = re.match(r"[^\n:\uff1a]*[:\uff1a]", line)
        headed = line
        if heading and self.expected.ends_with_title(heading[0]):
            headed = "Answer:" + line[heading.end() :]
        bare = re.fullmatch(_DRESSED_LABEL, headed)
        for written in (line, bare[1] if bare else line):
            if written and (written in labels or _respelt_label(written, labels)):
                return self.conformed(written, ("bare-label",))
        return None

    def result_of(self, reading: _Reading) -> _ParseResult:
        expected = self.expected
        value = expected.restore(reading.value) if expected.restore else reading.value
        if expected.is_schema(value):
            error = "the reply repeats the schema; give a value that fits it"
            return _failure("schema-validation", error, "echoed-schema")
        result = self.conformed(value, reading.repairs)
        if _fits_schema(result) and expected.is_unrelated(value) and self.holds_answer(value):
            keys = ", ".join(expected.keys)
            error = f"(root): must hold its properties directly, under these exact names: {keys}"
            result = _failure("schema-validation", error, "wrapped-answer")
        if result["success"] or self.strict or not expected.is_wrapper(value):
            return result
        [inner] = value.values()
        unwrapped = self.conformed(inner, (*reading.repairs, "wrapper-key"))
        return unwrapped if _fits_schema(unwrapped) else result

    def conformed(self, value: Any, earlier: tuple[str, ...]) -> _ParseResult:
        error, data, repairs, _, reason = self.part(self.expected.schema, value)
        if error is not None:
            return _failure("schema-validation", error, reason)
        return {"success": True, "data": data, "repairs": [*dict.fromkeys(earlier + repairs)]}

    def holds_answer(self, value: Any) -> bool:
        """Whether an object at any depth looks like the answer, by its keys in any letter case."""
        expected = self.expected
        if type(value) is str:
            return value.startswith("{") and expected.has_key_in(value)
        if type(value) is list:
            return any(map(self.holds_answer, value))
        if type(value) is not dict:
            return False
        known = sum(map(expected.knows, value))
        if known and (
            known * 2 >= len(value) or not _conform(expected.schema, value, False, self.run).error
        ):
            return True
        return self.holds_answer(list(value.values()))
