"""The method `stream_output`. What it needs is imported when it is first called."""

from __future__ import annotations

from typing import TYPE_CHECKING, ClassVar, Generic, TypeVar

from .contract import _Contract
from .results import _Data

if TYPE_CHECKING:
    from ..streaming.output_stream import OutputStream

_SoFar = TypeVar("_SoFar")


class _Streaming(Generic[_Data, _SoFar]):
    _output: ClassVar[_Contract]

    def stream_output(self, *, strict: bool = False) -> OutputStream[_Data, _SoFar]:
        """Begin to parse a reply that arrives in pieces."""
        from ..streaming.output_stream import OutputStream

        return OutputStream(self._output, strict)
