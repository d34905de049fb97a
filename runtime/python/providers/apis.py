"""The table of APIs. A module keeps only the rows that its output lists."""

from __future__ import annotations

from typing import Literal, TypeAlias

from .adapter import _Adapter
from .anthropic import _ANTHROPIC
from .gemini import _GEMINI
from .openai_chat import _OPENAI_CHAT
from .openai_responses import _OPENAI_RESPONSES

Api: TypeAlias = Literal["anthropic", "gemini", "openai-chat", "openai-responses"]
"""The APIs under `apis` in `sufleur.yaml`."""


_APIS: dict[str, _Adapter] = {
    "anthropic": _ANTHROPIC,
    "gemini": _GEMINI,
    "openai-chat": _OPENAI_CHAT,
    "openai-responses": _OPENAI_RESPONSES,
}


def _adapter_of(api: str) -> _Adapter:
    if api not in _APIS:
        listed = ", ".join(_APIS)
        raise ValueError(f'[sufleur] Unknown API "{api}": `apis` in sufleur.yaml lists {listed}')
    return _APIS[api]
