"""What `run` does: ask, answer tool calls, and ask again until there is a result."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any, Generic

from typing_extensions import TypedDict

from ..parsing.results import ParseSuccess, _Data
from ..providers.adapter import TokenUsage, _Call, _CallResult, _Fields, _object_in
from ..providers.apis import _adapter_of
from .replies import ReplyFailure, _fault_of_turn, _turn_of


class _RunRecord(TypedDict):
    messages: list[Any]
    """The whole exchange in the API's own form, the model's last turn too."""
    replies: list[Any]
    """What `send` returned, for each request."""
    usage: TokenUsage
    """The sum over all requests."""


class RunSuccess(ParseSuccess[_Data], _RunRecord, Generic[_Data]):
    pass


class RunFailure(ReplyFailure, _RunRecord):
    pass


def _forces_call(choice: Any) -> bool:
    """Repeated on each step, such a choice would never let the model answer."""
    return _object_in(choice).get("type", choice) in ("required", "any", "tool", "function")


class _RunState:
    """The state of one run. It waits for nothing, so that it serves `run` and `run_async` alike."""

    def __init__(
        self, api: str, request: _Fields, read: Callable[[str], Any], steps: int, retries: int
    ) -> None:
        if steps < 1 or retries < 0:
            limits = "The limit on steps must be 1 or more, and on retries 0 or more"
            raise ValueError(f"[sufleur] {limits}")
        if request.get("stream"):
            raise TypeError("[sufleur] `run` cannot stream")
        self.api = api
        self.adapter = _adapter_of(api)
        self.arguments = request
        self.read = read
        self.max_steps = steps
        self.retries_left = retries
        given = request[self.adapter.messages_key]
        self.messages = list(given) if isinstance(given, (list, tuple)) else [given]
        self.replies: list[Any] = []
        self.usage: TokenUsage = {"input_tokens": 0, "output_tokens": 0, "cached_tokens": 0}
        self.paused_text = ""
        self.result: Any = None

    def request(self) -> _Fields:
        return {**self.arguments, self.adapter.messages_key: list(self.messages)}

    def receive(self, reply: Any) -> list[_Call]:
        """Take in a reply, and give the tool calls to answer. It may settle `result`."""
        turn = _turn_of(self.api, reply)
        self.replies.append(reply)
        self.usage["input_tokens"] += turn.usage["input_tokens"]
        self.usage["output_tokens"] += turn.usage["output_tokens"]
        self.usage["cached_tokens"] += turn.usage["cached_tokens"]
        # An empty turn would be refused.
        if turn.text or turn.calls or turn.ending == "paused":
            self.messages += turn.messages

        turn = turn._replace(text=self.paused_text + turn.text)
        self.paused_text = turn.text if turn.ending == "paused" else ""
        if turn.calls and _forces_call(self.arguments.get("tool_choice")):
            del self.arguments["tool_choice"]

        result: Any = _fault_of_turn(turn) or self.read(turn.text)
        has_steps = len(self.replies) < self.max_steps
        if result["success"] or turn.ending in ("refused", "cut-off") or turn.has_foreign_call:
            self.finish(result)
        elif turn.calls or turn.ending == "paused":
            if has_steps:
                return [] if turn.ending == "paused" else turn.calls
            error = f"{result['error']}; the limit on steps, {self.max_steps}, is reached"
            self.finish({**result, "error": error, "reason": "step-limit"})
        elif has_steps and self.retries_left > 0:
            self.retries_left -= 1
            complaint = f"That reply cannot be used: {result['error']}\nAnswer again."
            self.messages.append(self.adapter.user_turn(complaint))
        else:
            self.finish(result)
        return []

    def answer(self, results: list[_CallResult]) -> None:
        self.messages += self.adapter.answers(results)

    def finish(self, result: _Fields) -> None:
        record = {"messages": self.messages, "replies": self.replies, "usage": self.usage}
        self.result = {**result, **record}


def _converse(exchange: _RunState, send: Any, run_call: Callable[[_Call], _CallResult]) -> Any:
    while exchange.result is None:
        reply = send(**exchange.request())
        if inspect.iscoroutine(reply):
            reply.close()
            raise TypeError("[sufleur] `send` is async: use run_async")
        if calls := exchange.receive(reply):
            exchange.answer([run_call(call) for call in calls])
    return exchange.result


async def _converse_async(exchange: _RunState, send: Any, run_call: Callable[[_Call], Any]) -> Any:
    import asyncio  # Slow to import, and loaded already wherever this runs.

    while exchange.result is None:
        reply = send(**exchange.request())
        if calls := exchange.receive(await reply if inspect.isawaitable(reply) else reply):
            tasks = [asyncio.ensure_future(run_call(call)) for call in calls]
            try:
                exchange.answer(await asyncio.gather(*tasks))
            finally:
                for task in tasks:
                    task.cancel()
    return exchange.result
