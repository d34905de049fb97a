"""Reads a number, unless that would change it."""

from __future__ import annotations

import math
import re
from decimal import Decimal

from .reading import _UnreadableError

_NUMBER = re.compile(r"-?(?:(?:0|[1-9]\d*)(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)


# Up to here, a float holds every integer.
_MAX_SAFE_INTEGER = 2**53 - 1


def _read_number(written: str) -> float:
    number = float(written)
    if abs(number) <= _MAX_SAFE_INTEGER:
        return int(number) if number.is_integer() else number
    if math.isinf(number):
        raise _UnreadableError(f"the number {written[:40]} is too large", "number-too-large")
    exact = Decimal(written)
    return int(exact) if exact == int(exact) else number
