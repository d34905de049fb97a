"""What each API has to supply, and what they share."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any, Literal, NamedTuple, TypeAlias, TypedDict

from ..shared.to_text import _to_json

_Fields: TypeAlias = dict[str, Any]


_TurnEnding: TypeAlias = Literal["finished", "refused", "cut-off", "paused"]


class TokenUsage(TypedDict):
    input_tokens: int
    """Cached ones too."""
    output_tokens: int
    """Those of reasoning too."""
    cached_tokens: int
    """The input tokens that were read from a cache."""


class _Call(NamedTuple):
    id: Any
    name: str
    input: Any


class _CallResult(NamedTuple):
    call: _Call
    content: str
    """The tool's result as JSON text, or what went wrong."""
    is_error: bool


class _ModelTurn(NamedTuple):
    """A reply, in terms that all APIs share."""

    ending: _TurnEnding
    reason: str
    """The API's own word for why it stopped."""
    detail: str
    """What the API says of a refusal or a fault."""
    text: str
    calls: list[_Call]
    messages: list[Any]
    """What to add to the messages, to go on from here."""
    usage: TokenUsage
    has_foreign_call: bool = False
    """Whether a call is to a kind of tool that no prompt defines, so that `run` cannot answer."""


def _plain_user_turn(text: str) -> _Fields:
    return {"role": "user", "content": text}


class _Adapter(NamedTuple):
    messages_key: str
    """The argument that holds the messages."""
    build: Callable[[_Fields, list[Any]], _Fields]
    read: Callable[[_Fields], _ModelTurn | None]
    """Gives None for what is no reply of this API."""
    answers: Callable[[list[_CallResult]], list[Any]]
    user_turn: Callable[[str], Any] = _plain_user_turn
    settings_key: str | None = None
    """The argument that holds the output schema among other settings."""
    only_keys: tuple[str, ...] = ()
    """All the arguments that there are, where settings have one of their own."""
    replaces: tuple[tuple[str, str], ...] = ()
    """Each argument that takes the place of another, since the API refuses the two together."""
    keeps_all_fields: bool = False
    """Whether a message is sent with whatever role and keys it has."""
    other_role: str | None = None
    """A role that the API has and `render` does not."""


def _object_in(value: Any) -> _Fields:
    return value if isinstance(value, dict) else {}


def _objects_in(value: Any) -> list[_Fields]:
    return [item for item in value if isinstance(item, dict)] if isinstance(value, list) else []


def _text_in(value: Any) -> str:
    # Unlike `str`, this gives an enum's value.
    return "".join(value) if isinstance(value, str) else ""


def _text_of_parts(content: Any, kind: str = "text") -> str:
    """The text in a list of parts, from those of one type."""
    parts = _objects_in(content)
    return "".join(_text_in(part.get("text")) for part in parts if part.get("type") == kind)


def _sum_of(*counts: Any) -> int:
    return sum(count for count in counts if isinstance(count, int))


def _in_snake_case(value: Any) -> _Fields:
    """Gemini spells its keys one way, and its SDK another."""
    fields = _object_in(value).items()
    return {re.sub("(?=[A-Z])", "_", key).lower(): item for key, item in fields}


def _parts_in(message: Any) -> list[Any]:
    content = message["content"]
    return [{"type": "text", "text": content}] if isinstance(content, str) else list(content)


def _unsendable(api: str, what: str) -> ValueError:
    return ValueError(f'[sufleur] The API "{api}" cannot take {what}')


def _split_system(messages: list[Any]) -> tuple[list[Any], list[Any]]:
    """The system messages at the start, and the rest."""
    end = next((i for i, one in enumerate(messages) if one["role"] != "system"), len(messages))
    return messages[:end], messages[end:]


_SCHEMA_LEAD = "Give your answer as JSON alone, fitting this JSON Schema:"


def _with_schema_shown(messages: list[Any], schema: Any) -> list[Any]:
    """For a schema that the API will not take as one."""
    system, rest = _split_system(messages)
    content = f"{_SCHEMA_LEAD}\n{_to_json(schema)}"
    return [*system, {"role": "system", "content": content}, *rest]
