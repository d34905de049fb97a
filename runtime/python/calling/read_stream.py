"""The method `read_stream`. What it needs is imported when it is first called."""

from __future__ import annotations

import inspect
from collections.abc import AsyncGenerator, AsyncIterable, Generator, Iterable
from typing import TYPE_CHECKING, ClassVar

from ..parsing.results import _Data
from ..parsing.stream_output import _SoFar, _Streaming
from ..providers.apis import Api
from .request import _Setup

if TYPE_CHECKING:
    from ..streaming.api_stream import StreamUpdate


class _StreamingFromApis(_Streaming[_Data, _SoFar]):
    _setups: ClassVar[dict[str, _Setup]]

    def read_stream(
        self, api: Api, stream: Iterable[object]
    ) -> Generator[StreamUpdate[_Data, _SoFar], None, None]:
        """An update for each piece of text in an SDK's stream, and a last one with the result."""
        from ..streaming.api_stream import _ApiStream

        api_stream = _ApiStream(api, self._output, self._setups)
        try:
            for event in stream:
                if update := api_stream.receive(event):
                    yield update
        finally:
            # A caller that leaves early must not go on paying for the reply.
            if close := getattr(stream, "close", None):
                close()
        yield api_stream.finish()

    async def read_stream_async(
        self, api: Api, stream: AsyncIterable[object]
    ) -> AsyncGenerator[StreamUpdate[_Data, _SoFar], None]:
        """Like `read_stream`, for the stream of an async client."""
        from ..streaming.api_stream import _ApiStream

        api_stream = _ApiStream(api, self._output, self._setups)
        try:
            async for event in stream:
                if update := api_stream.receive(event):
                    yield update
        finally:
            close = getattr(stream, "aclose", None) or getattr(stream, "close", None)
            if close and inspect.isawaitable(closing := close()):
                await closing
        yield api_stream.finish()
