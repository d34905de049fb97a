"""Parsing, for values that were written to an adapted schema."""

from __future__ import annotations

import functools

from .contract import _Contract
from .expected_answer import _ExpectedAnswer
from .undo import _Undo, _undone


def _restoring(contract: _Contract, undo: _Undo | None) -> _Contract:
    if not undo:
        return contract
    twin = _Contract(contract.schema, contract.data_type)
    twin.build = contract.build
    twin.expected = _ExpectedAnswer(contract.schema, functools.partial(_undone, undo))
    return twin
