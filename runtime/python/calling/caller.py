"""The methods that a prompt has for calling a model."""

from __future__ import annotations

import inspect
from collections.abc import Awaitable, Callable
from typing import Any, ClassVar, Generic, Literal, TypeVar, overload

from ..parsing.contract import _Contract
from ..parsing.parse import _parse
from ..parsing.restoring import _restoring
from ..parsing.results import ParseSuccess, _Data
from ..parsing.tools import DispatchResult, _Toolbox
from ..providers.adapter import _Call, _CallResult, _Fields
from ..providers.anthropic import AnthropicRequest
from ..providers.apis import Api, _adapter_of
from ..providers.gemini import GeminiRequest
from ..providers.openai_chat import OpenaiChatRequest
from ..providers.openai_responses import OpenaiResponsesRequest
from ..rendering.chat import PromptOutput
from ..rendering.render import _Prompt
from .replies import ReplyFailure, _fault_of_turn, _turn_of
from .request import _build_request, _Setup
from .run import RunFailure, RunSuccess, _converse, _converse_async, _RunState


class _Caller(_Prompt, Generic[_Data]):
    _setups: ClassVar[dict[str, _Setup]]
    _has_schema = False

    @overload
    def request(
        self, api: Api, rendered: PromptOutput, *, stream: Literal[True], **overrides: Any
    ) -> Any: ...
    @overload
    def request(
        self, api: Literal["anthropic"], rendered: PromptOutput, **overrides: Any
    ) -> AnthropicRequest: ...
    @overload
    def request(
        self, api: Literal["gemini"], rendered: PromptOutput, **overrides: Any
    ) -> GeminiRequest: ...
    @overload
    def request(
        self, api: Literal["openai-chat"], rendered: PromptOutput, **overrides: Any
    ) -> OpenaiChatRequest: ...
    @overload
    def request(
        self, api: Literal["openai-responses"], rendered: PromptOutput, **overrides: Any
    ) -> OpenaiResponsesRequest: ...
    def request(self, api: Api, rendered: PromptOutput, **overrides: Any) -> Any:
        """The arguments for an SDK's call. An override of None removes an argument."""
        return _build_request(self.name, api, self._setup(api), rendered, overrides)

    def read_reply(self, api: Api, reply: object) -> ParseSuccess[_Data] | ReplyFailure:
        """The answer in an SDK's reply, or why there is none."""
        turn = _turn_of(api, reply)
        return _fault_of_turn(turn) or self._read_text(self._setup(api), turn.text)

    def _handed_over(self, output: PromptOutput) -> PromptOutput:
        return output

    def _setup(self, api: str) -> _Setup:
        _adapter_of(api)  # Refuses an API that is not listed.
        return self._setups[api]

    def _read_text(self, setup: _Setup, text: str) -> Any:
        return {"success": True, "data": text, "repairs": []}

    def _exchange(
        self, api: str, rendered: PromptOutput, steps: int, retries: int, overrides: _Fields
    ) -> _RunState:
        setup = self._setup(api)
        request = _build_request(self.name, api, setup, rendered, overrides)
        retries = retries if self._has_schema else min(retries, 0)
        return _RunState(api, request, lambda text: self._read_text(setup, text), steps, retries)


class _CallerWithoutTools(_Caller[_Data]):
    def run(
        self,
        api: Api,
        send: Callable[..., object],
        rendered: PromptOutput,
        *,
        tools: None = None,
        max_steps: int = 10,
        max_retries: int = 2,
        **overrides: Any,
    ) -> RunSuccess[_Data] | RunFailure:
        """Call `send` until the model answers. Other keywords are overrides, as for `request`."""
        self._refuse_tools(tools)
        exchange = self._exchange(api, rendered, max_steps, max_retries, overrides)
        result: RunSuccess[_Data] | RunFailure = _converse(exchange, send, self._refuse_call)
        return result

    async def run_async(
        self,
        api: Api,
        send: Callable[..., Awaitable[object]],
        rendered: PromptOutput,
        *,
        tools: None = None,
        max_steps: int = 10,
        max_retries: int = 2,
        **overrides: Any,
    ) -> RunSuccess[_Data] | RunFailure:
        """Like `run`, and awaits `send`."""

        async def refuse(call: _Call) -> _CallResult:
            return self._refuse_call(call)

        self._refuse_tools(tools)
        exchange = self._exchange(api, rendered, max_steps, max_retries, overrides)
        result: RunSuccess[_Data] | RunFailure = await _converse_async(exchange, send, refuse)
        return result

    def _refuse_tools(self, tools: object) -> None:
        if tools:
            raise TypeError(f'[sufleur] Prompt "{self.name}" has no tools')

    def _refuse_call(self, call: _Call) -> _CallResult:
        return _CallResult(call, f'Unknown tool "{call.name}" for prompt "{self.name}"', True)


class _WithOutputSchema:
    _output: ClassVar[_Contract]
    _has_schema = True

    def _read_text(self, setup: _Setup, text: str) -> Any:
        return _parse(_restoring(self._output, setup.undo), text, strict=False)


def _call_result(call: _Call, done: DispatchResult) -> _CallResult:
    if done["success"] is True:
        return _CallResult(call, done["content"], False)
    return _CallResult(call, done["error"], True)


_Bindings = TypeVar("_Bindings")


_AsyncBindings = TypeVar("_AsyncBindings")


class _CallerWithTools(_Caller[_Data], Generic[_Data, _Bindings, _AsyncBindings]):
    _toolbox: ClassVar[_Toolbox]

    def run(
        self,
        api: Api,
        send: Callable[..., object],
        rendered: PromptOutput,
        *,
        tools: _Bindings,
        max_steps: int = 10,
        max_retries: int = 2,
        **overrides: Any,
    ) -> RunSuccess[_Data] | RunFailure:
        """Call `send` until the model answers. Other keywords are overrides, as for `request`."""
        toolbox = self._toolbox_for(api, tools, can_await=False)

        def run_call(call: _Call) -> _CallResult:
            return _call_result(call, toolbox.dispatch(call.name, call.input, tools))

        exchange = self._exchange(api, rendered, max_steps, max_retries, overrides)
        result: RunSuccess[_Data] | RunFailure = _converse(exchange, send, run_call)
        return result

    async def run_async(
        self,
        api: Api,
        send: Callable[..., Awaitable[object]],
        rendered: PromptOutput,
        *,
        tools: _AsyncBindings | _Bindings,
        max_steps: int = 10,
        max_retries: int = 2,
        **overrides: Any,
    ) -> RunSuccess[_Data] | RunFailure:
        """Like `run`. It awaits `send`, and runs the tool calls of one reply side by side."""
        toolbox = self._toolbox_for(api, tools, can_await=True)

        async def run_call(call: _Call) -> _CallResult:
            return _call_result(call, await toolbox.dispatch_async(call.name, call.input, tools))

        exchange = self._exchange(api, rendered, max_steps, max_retries, overrides)
        result: RunSuccess[_Data] | RunFailure = await _converse_async(exchange, send, run_call)
        return result

    def _toolbox_for(self, api: str, tools: Any, can_await: bool) -> _Toolbox:
        undos = self._setup(api).tool_undos or {}
        contracts = {}
        for name, contract in self._toolbox.contracts.items():
            if name not in (tools or ()) or not callable(tools[name]):
                raise TypeError(
                    f'[sufleur] Prompt "{self.name}" needs a function for tool "{name}"'
                )
            if inspect.iscoroutinefunction(tools[name]) and not can_await:
                raise TypeError(f'[sufleur] Tool "{name}" is async: use run_async')
            contracts[name] = _restoring(contract, undos.get(name))
        return _Toolbox(self.name, contracts)
