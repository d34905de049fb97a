"""Picks the answer among a reply's values. It must be the only sensible reading of the reply."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any, NamedTuple

from ..shared.json_values import _fingerprint
from ..shared.reading import _Place, _Reading, _UnreadableError
from .answer_checker import _AnswerChecker
from .expected_answer import _ExpectedAnswer
from .results import ParseFailure, _failure, _ParseResult, _unreadable

if TYPE_CHECKING:
    from ..repairing.scanner import _Candidate, _Passage


class _Checked(NamedTuple):
    order: int
    candidate: _Candidate
    result: _ParseResult


def _check_candidate(checker: _AnswerChecker, order: int, candidate: _Candidate) -> _Checked:
    reading = candidate.reading
    if checker.strict and isinstance(reading, _Reading) and reading.repairs:
        reading = _UnreadableError("invalid JSON: " + ", ".join(reading.repairs))
    if isinstance(reading, _UnreadableError):
        fenced = candidate.in_code or candidate.place >= _Place.FENCE
        return _Checked(order, candidate, _unreadable(reading, fenced))
    result = checker.answer(reading)
    # Any object fits where every property is optional, so one in a sentence proves nothing.
    is_accident = (
        result["success"] is True
        and candidate.place == _Place.SENTENCE
        and reading.value != {}
        and checker.expected.is_unrelated(reading.value)
        and "wrapper-key" not in result["repairs"]
    )
    return _Checked(
        order, candidate._replace(standing="aside") if is_accident else candidate, result
    )


def _kind_of(candidate: _Candidate) -> str:
    if _is_container(candidate):
        return "object" if candidate.text.startswith("{") else "list"
    return "string" if candidate.text.startswith(('"', "'", "\u201c")) else "word"


def _is_container(candidate: _Candidate) -> bool:
    return candidate.text.startswith(("{", "["))


def _is_echo(result: _ParseResult) -> bool:
    return result["success"] is False and result.get("reason") == "echoed-schema"


def _is_rival(other: _Checked, answer: _Checked) -> bool:
    """Whether a value that fits, and differs from the answer, could have been meant instead."""
    if other.candidate.standing != "aside":
        return True
    if not _is_container(other.candidate):
        return not _is_container(answer.candidate)
    return other.order > answer.order or answer.candidate.place == _Place.SENTENCE


def _is_failed_answer(other: _Checked, answer: _Checked, expected: _ExpectedAnswer) -> bool:
    """Whether what does not fit could be the real answer, and what fits only an example."""
    failed = other.candidate
    if _is_echo(other.result) or (failed.in_code and failed.standing != "offered"):
        return False
    if _is_container(failed) and expected.has_key_in(failed.text):
        return True
    if failed.in_code:
        return False
    if failed.is_open:
        return True
    is_read = isinstance(failed.reading, _Reading)
    is_same_kind = _kind_of(failed) == _kind_of(answer.candidate)
    if failed.standing == "aside":
        return is_same_kind and is_read and not _is_container(failed)
    if is_same_kind and (_kind_of(failed) != "object" or not expected.keys):
        return True
    is_block = failed.place >= (_Place.LINE if is_read else _Place.FENCE)
    is_later = other.order > answer.order and (
        failed.is_set_apart or not answer.candidate.is_set_apart
    )
    return (is_same_kind or is_block) and (is_later or failed.place > answer.candidate.place)


def _spaced_words(text: str) -> str:
    return " " + re.sub(r"[\t-/:-@\[-`]+", "  ", text.lower()) + " "


def _names_other_label(expected: _ExpectedAnswer, passage: _Passage, answer: Any) -> bool:
    if type(answer) is not str or not expected.labels:
        return False
    values = {candidate.text for candidate in passage.found}
    prose = " ".join(piece for piece in passage.pieces if piece not in values)
    rest = _spaced_words(prose).replace(_spaced_words(answer), " ")
    return any(label.strip(" ") and label in rest for label in map(_spaced_words, expected.labels))


def _ambiguous() -> ParseFailure:
    error = "the reply holds more than one possible answer; give only the final one, as JSON"
    return _failure("json-parse", error, "ambiguous")


def _without_answer(
    checked: list[_Checked], expected: _ExpectedAnswer, passage: _Passage
) -> _ParseResult:
    def weight(one: _Checked) -> tuple[bool, bool, _Place, int]:
        has_key = expected.has_key_in(one.candidate.text)
        return not _is_echo(one.result), has_key, one.candidate.place, one.order

    if offered := [one for one in checked if one.candidate.standing == "offered"]:
        return max(offered, key=weight).result
    values = {_fingerprint(result["data"]) for _, _, result in checked if result["success"] is True}
    if len(values) > 1:
        return _ambiguous()
    if not values:
        return _unreadable(_UnreadableError("the reply holds no JSON"), passage.has_fence)
    error = "the reply only mentions a value in passing; give the answer alone, as JSON"
    return _failure("json-parse", error, "only-mentioned")


def _choose(checker: _AnswerChecker, passage: _Passage) -> _ParseResult:
    expected = checker.expected
    checked = [_check_candidate(checker, *found) for found in enumerate(passage.found)]
    fitting = [
        (len(result["repairs"]), -candidate.place, order, result)
        for order, candidate, result in checked
        if result["success"] is True and candidate.standing == "offered"
    ]
    if not fitting:
        return _without_answer(checked, expected, passage)
    _, _, order, success = min(fitting)
    answer = checked.pop(order)
    data = _fingerprint(success["data"]) if checked else None
    for other in checked:
        if other.result["success"] is True:
            if _fingerprint(other.result["data"]) != data and _is_rival(other, answer):
                return _ambiguous()
        elif _is_failed_answer(other, answer, expected):
            is_later = other.order > order and other.candidate.standing == "offered"
            is_attempt = is_later and expected.has_key_in(other.candidate.text)
            return other.result if is_attempt else _ambiguous()
    return _ambiguous() if _names_other_label(expected, passage, success["data"]) else success
