"""What `read_reply` does."""

from __future__ import annotations

import inspect
from typing import Any, Literal, TypedDict

from ..parsing.results import ParseErrorCode
from ..providers.adapter import _ModelTurn, _object_in
from ..providers.apis import _adapter_of


class _ReplyFailureDetails(TypedDict, total=False):
    reason: str
    """A finer cause, such as the API's own word for why the model stopped."""


class ReplyFailure(_ReplyFailureDetails):
    success: Literal[False]
    error: str
    code: ParseErrorCode | Literal["refusal", "tool-calls"]


def _as_sent(reply: Any) -> Any:
    """An SDK's object as the JSON that it was made from."""
    if hasattr(reply, "model_dump"):
        return reply.model_dump(mode="json", by_alias=True, exclude_unset=True, warnings=False)
    return reply


def _turn_of(api: str, reply: Any) -> _ModelTurn:
    turn = _adapter_of(api).read(_object_in(_as_sent(reply)))
    if turn is None:
        cause = ": await it first" if inspect.isawaitable(reply) else ""
        raise TypeError(f'[sufleur] This is not a whole reply of the API "{api}"{cause}')
    return turn


def _fault_of_turn(turn: _ModelTurn) -> ReplyFailure | None:
    """Why a turn holds no answer, whatever its text."""
    said, reason = turn.detail and f": {turn.detail}", turn.reason
    if turn.ending == "refused":
        error = f"the model refused{said}"
        return {"success": False, "error": error, "code": "refusal", "reason": reason}
    if turn.ending != "finished":
        error = f"the reply was stopped before its end ({reason}){said}"
        return {"success": False, "error": error, "code": "truncated", "reason": reason}
    if turn.calls:
        error = f"the model asks for tools: {', '.join(call.name for call in turn.calls)}"
        return {"success": False, "error": error, "code": "tool-calls"}
    if not turn.text:
        error = "the reply has no text"
        return {"success": False, "error": error, "code": "json-parse", "reason": "no-text"}
    return None
