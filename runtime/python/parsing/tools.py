"""Tool dispatch."""

from __future__ import annotations

import inspect
from collections.abc import Mapping
from typing import Any, Literal, TypeAlias, TypedDict

from ..shared.to_text import _to_json
from .contract import _Contract
from .parse import _parse


class ToolExecutionError(Exception):
    """Raise this in a tool to tell the model that the call failed."""


class DispatchSuccess(TypedDict):
    success: Literal[True]
    content: str
    """The tool's result, as JSON text."""


class DispatchFailure(TypedDict):
    success: Literal[False]
    error: str
    code: Literal["unknown-tool", "input-validation", "execution"]


DispatchResult: TypeAlias = DispatchSuccess | DispatchFailure


class _Toolbox:
    def __init__(self, prompt: str, contracts: Mapping[str, _Contract]) -> None:
        self.prompt = prompt
        self.contracts = contracts

    def call(self, name: str, raw_input: Any, tools: Any) -> tuple[DispatchFailure | None, Any]:
        if name not in self.contracts:
            error = f'Unknown tool "{name}" for prompt "{self.prompt}"'
            return {"success": False, "error": error, "code": "unknown-tool"}, None
        # One API hands over the arguments as JSON text, another as an object.
        text = raw_input if isinstance(raw_input, str) else _to_json(raw_input)
        is_empty = raw_input is None or not text.strip()
        parsed = _parse(self.contracts[name], "{}" if is_empty else text, strict=False)
        if parsed["success"] is False:
            return {"success": False, "error": parsed["error"], "code": "input-validation"}, None
        return None, tools[name](parsed["data"])

    def dispatch(self, name: str, raw_input: Any, tools: Any) -> DispatchResult:
        try:
            failure, result = self.call(name, raw_input, tools)
        except ToolExecutionError as error:
            return {"success": False, "error": str(error), "code": "execution"}
        if inspect.iscoroutine(result):
            result.close()
            raise TypeError(f'[sufleur] Tool "{name}" is async: use dispatch_tool_async')
        return failure or {"success": True, "content": _to_json(result)}

    async def dispatch_async(self, name: str, raw_input: Any, tools: Any) -> DispatchResult:
        try:
            failure, result = self.call(name, raw_input, tools)
            if inspect.isawaitable(result):
                result = await result
        except ToolExecutionError as error:
            return {"success": False, "error": str(error), "code": "execution"}
        return failure or {"success": True, "content": _to_json(result)}
