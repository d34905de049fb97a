"""The shapes that the OpenAI and Anthropic SDKs take. Only an SDK can name its own types."""

from __future__ import annotations

import copy
import json
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

from ..rendering.chat import ChatOutput
from ..shared.to_text import _to_json
from .foreign_schema import _fitted_to_anthropic


def openai_messages(rendered: ChatOutput) -> list[Any]:
    """For `messages` in OpenAI's SDK."""
    return list(rendered["messages"])


def anthropic_system(rendered: ChatOutput) -> str:
    """For `system` in Anthropic's SDK."""
    return "\n\n".join(m["content"] for m in rendered["messages"] if m["role"] == "system")


def anthropic_messages(rendered: ChatOutput) -> list[Any]:
    """For `messages` in Anthropic's SDK, which takes the system text separately."""
    return [message for message in rendered["messages"] if message["role"] != "system"]


def openai_tools(tool_defs: Iterable[Mapping[str, Any]]) -> list[Any]:
    """For `tools` in OpenAI's SDK."""
    return [
        {
            "type": "function",
            "function": {
                "name": tool["name"],
                "description": tool["description"],
                "parameters": tool["input_schema"],
            },
        }
        for tool in tool_defs
    ]


def anthropic_tools(tool_defs: Iterable[Mapping[str, Any]]) -> list[Any]:
    """For `tools` in Anthropic's SDK."""
    return [
        {**tool, "input_schema": {**tool["input_schema"], "type": "object"}} for tool in tool_defs
    ]


def openai_response_format(schema: Mapping[str, Any], name: str = "output") -> Any:
    """For `response_format` in OpenAI's SDK."""
    return {"type": "json_schema", "json_schema": {"name": name, "schema": copy.deepcopy(schema)}}


# Each prompt's output schema, with what Anthropic is sent for it or why it cannot be. All is JSON.
_ANTHROPIC_SCHEMAS: dict[str, str] = {}


def anthropic_output_config(schema: Mapping[str, Any]) -> Any:
    """For `output_config` in Anthropic's SDK. It is empty where any format would be refused."""
    row = _ANTHROPIC_SCHEMAS.get(_to_json(schema))
    adapted = _fitted_to_anthropic(schema) if row is None else json.loads(row)
    if "obstacle" in adapted:
        message = f"Anthropic refuses this schema, as {adapted['obstacle']}, so it is not sent"
        hint = "`request` shows it to the model"
        warnings.warn(f"[sufleur] Warning: {message}; {hint}", stacklevel=2)
        return {}
    return {"format": {"type": "json_schema", "schema": adapted["schema"]}}
