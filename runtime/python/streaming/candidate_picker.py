"""Decides which of a reply's values a stream shows. Only the reply's end settles the answer."""

from __future__ import annotations

from typing import Any

from ..parsing.answer_checker import _AnswerChecker
from ..parsing.choice import _ambiguous, _check_candidate, _is_echo
from ..repairing.lenient_json import _ValueKind, _ValueListener
from ..repairing.prose import _folded, _standing_of, _starts_line
from ..repairing.scanner import _Candidate
from ..shared.json_values import _fingerprint
from ..shared.reading import _CutOffError, _Place, _Reading, _UnreadableError
from ..shared.to_text import _to_json
from .stream_state import _StreamState
from .value_streamer import _ValueStreamer

# Stand-ins for a value that has only begun, to ask how its place makes it count.
_SAMPLES = {"object": '{"a": 0}', "array": "[0, 0]", "string": '""', "word": "0"}


class _CandidatePicker:
    """`wrapper` is the key that an API was told to put the answer under."""

    def __init__(self, checker: _AnswerChecker, wrapper: str | None) -> None:
        self.checker = checker
        self.wrapper = wrapper
        self.state = _StreamState()
        self.streamer = _ValueStreamer(checker, self.state)
        # The values so far that fit, and would be each other's rivals.
        self.fitting: set[Any] = set()
        self.has_answer = False
        # What is shown comes from the value that is being read.
        self.is_pending = False
        self.lead = ""
        self.in_wrapper = False

    def begin(self, lead: str) -> _ValueListener | None:
        if self.is_pending:
            self.state.reset()
        self.is_pending = not self.has_answer and not self.state.has_failed
        self.lead = lead
        self.in_wrapper = False
        self.streamer.restart()
        return self if self.is_pending else None

    def open(self, key: str | int, kind: _ValueKind) -> None:
        streamer = self.streamer
        if not streamer.frames and self.in_wrapper:
            is_stray = key != self.wrapper or bool(self.state.holder)
            streamer.restart(is_plausible=True, is_quiet=is_stray)
        elif not streamer.frames:
            if not self.is_offered(_SAMPLES[kind]):
                streamer.restart(is_quiet=True)
            elif kind == "object" and self.wrapper is not None:
                self.in_wrapper = True
                return
        streamer.open(key, kind)

    def text(self, written: str) -> None:
        self.streamer.text(written)

    def close(self, value: Any) -> None:
        streamer, state = self.streamer, self.state
        is_outermost = len(streamer.frames) == (0 if self.in_wrapper else 1)
        if streamer.frames:
            streamer.close(value)
        if is_outermost and not state.holder and not state.has_failed:
            result = self.checker.answer(_Reading(value))
            if result["success"] is True and self.is_offered(_to_json(value)):
                state.complete((), result["data"])

    def fail(self, fault: _UnreadableError) -> None:
        # In a sentence, it may be a half-written draft that the end of the reasoning cuts short.
        is_certain = not isinstance(fault, _CutOffError) and _starts_line(self.lead)
        if self.streamer.is_live and is_certain:
            self.state.invalid((), str(fault))

    def settle(self, candidate: _Candidate) -> None:
        state, is_pending = self.state, self.is_pending
        self.is_pending = False
        if state.has_failed and not is_pending:
            return
        _, candidate, result = _check_candidate(self.checker, 0, candidate)
        is_offered = candidate.standing == "offered"
        if result["success"] is True:
            if is_pending and (not is_offered or state.has_failed):
                state.reset()
            if is_offered or candidate.standing == "example":
                self.fitting.add(_fingerprint(result["data"]))
            if len(self.fitting) > 1 and (is_offered or self.has_answer):
                state.invalid((), _ambiguous()["error"])
            elif is_offered and not self.has_answer:
                state.complete((), result["data"])
            self.has_answer |= is_offered
            return
        was_shown = is_pending and self.streamer.is_live
        is_attempt = was_shown or self.checker.expected.has_key_in(candidate.text)
        may_be_draft = candidate.is_open and candidate.place == _Place.SENTENCE
        if is_offered and is_attempt and not _is_echo(result) and not may_be_draft:
            state.invalid((), result["error"])
        elif is_pending:
            state.reset()

    def start_over(self) -> None:
        self.state.reset()
        self.fitting.clear()
        self.has_answer = self.is_pending = False

    def is_offered(self, text: str) -> bool:
        return _standing_of(_folded(text), self.lead, "") == "offered"
