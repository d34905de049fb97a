"""What `stream_output` does."""

from __future__ import annotations

from typing import Generic

from ..parsing.answer_checker import _AnswerChecker
from ..parsing.contract import _Contract
from ..parsing.parse import _parse_buffer
from ..parsing.results import ParseFailure, ParseSuccess, _Data, _ParseResult
from ..parsing.stream_output import _SoFar
from ..repairing.text_buffer import _TextBuffer
from .candidate_picker import _CandidatePicker
from .stream_state import StreamEvent


class OutputStream(Generic[_Data, _SoFar]):
    """Parses a reply as it arrives."""

    def __init__(self, contract: _Contract, strict: bool, wrapper: str | None = None) -> None:
        checker = _AnswerChecker(contract.expected, strict)
        picker = _CandidatePicker(checker, wrapper)
        self._contract = contract
        self._state = picker.state
        self._buffer = _TextBuffer()
        self._steps = _parse_buffer(checker, self._buffer, picker)
        self._result: _ParseResult | None = None

    @property
    def partial(self) -> _SoFar | None:
        """The answer so far, or None until it begins. It grows in place, so copy it to keep it."""
        holder: list[_SoFar] = self._state.holder
        return holder[0] if holder else None

    def push(self, chunk: str | None) -> list[StreamEvent]:
        """Take the next piece of the reply, and give what it settled."""
        if self._buffer.ended:
            raise ValueError("[sufleur] This stream has finished")
        if chunk is not None and not isinstance(chunk, str):
            raise TypeError("[sufleur] A chunk must be text")
        if not chunk or self._result:
            return []
        self._buffer.push(chunk)
        result = self._advance()
        if result and result["success"] is False:
            self._state.invalid((), result["error"])
        events, self._state.events = self._state.events, []
        return events

    def finish(self) -> ParseSuccess[_Data] | ParseFailure:
        """What `parse_output` gives for all the pieces together."""
        self._buffer.ended = True
        while not self._result:
            self._advance()
        return self._result

    def _advance(self) -> _ParseResult | None:
        try:
            next(self._steps)
        except StopIteration as stop:
            if stop.value["success"]:
                self._state.set((), stop.value["data"])
            self._result = self._contract.typed(stop.value)
        return self._result
