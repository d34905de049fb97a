"""What `read_stream` does with an SDK's events."""

from __future__ import annotations

import dataclasses
from typing import Any, Generic

from ..calling.replies import ReplyFailure, _as_sent, _fault_of_turn, _turn_of
from ..calling.request import _Setup
from ..parsing.contract import _Contract
from ..parsing.restoring import _restoring
from ..parsing.results import ParseSuccess, _Data
from ..parsing.stream_output import _SoFar
from ..providers.adapter import _object_in
from ..providers.apis import Api, _adapter_of
from .collectors import _COLLECTORS
from .output_stream import OutputStream
from .stream_state import StreamEvent


@dataclasses.dataclass(frozen=True)
class StreamUpdate(Generic[_Data, _SoFar]):
    partial: _SoFar | None
    events: list[StreamEvent]
    """What has been settled since the last update."""
    result: ParseSuccess[_Data] | ReplyFailure | None = None
    """Only the last update has it."""


class _ApiStream:
    """One stream of an API. It waits for nothing, so that it serves sync and async alike."""

    def __init__(self, api: Api, output: _Contract, setups: dict[str, _Setup]) -> None:
        _adapter_of(api)  # Refuses an API that is not listed.
        undo = setups[api].undo
        self.api = api
        self.contract = _restoring(output, undo)
        self.wrapper = undo.get("wrapper") if undo else None
        self.collector = _COLLECTORS[api]()
        self.stream: OutputStream[Any, Any] = OutputStream(self.contract, False, self.wrapper)
        self.pieces: list[str] = []
        self.is_of_api: bool | None = None

    def receive(self, event: object) -> StreamUpdate[Any, Any] | None:
        more = self.collector.add(_object_in(_as_sent(event)))
        self.is_of_api = self.is_of_api or more is not None
        if not more:
            return None
        self.pieces.append(more)
        events = self.stream.push(more)
        return StreamUpdate(self.stream.partial, events)

    def finish(self) -> StreamUpdate[Any, Any]:
        if self.is_of_api is False:
            raise TypeError(f'[sufleur] This is not a stream of the API "{self.api}"')
        if self.collector.reply is None:
            unfinished: ReplyFailure = {
                "success": False,
                "error": "the stream ended before the reply did",
                "code": "truncated",
                "reason": "stream-ended",
            }
            return StreamUpdate(self.stream.partial, [], unfinished)
        turn, text = _turn_of(self.api, self.collector.reply), "".join(self.pieces)
        events: list[StreamEvent] = []
        # A last event that repeats the text is right, where the pieces were not all the answer.
        if turn.text and turn.text != text:
            events = [{"type": "reset"}] if text else []
            self.stream = OutputStream(self.contract, False, self.wrapper)
            events += self.stream.push(turn.text)
        result: Any = _fault_of_turn(turn._replace(text=turn.text or text)) or self.stream.finish()
        return StreamUpdate(self.stream.partial, events, result)
