"""What `request` does."""

from __future__ import annotations

import copy
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from ..parsing.undo import _Undo
from ..providers.adapter import (
    _SCHEMA_LEAD,
    _Adapter,
    _Fields,
    _in_snake_case,
    _object_in,
    _with_schema_shown,
)
from ..providers.apis import _adapter_of
from ..providers.sendable import _require_convertible, _require_question, _require_turn


class _Setup(NamedTuple):
    """What was settled about one prompt and one API when the module was generated."""

    request: _Fields
    """The arguments of the call, less the messages."""
    shown_schema: Any = None
    """An output schema that the API cannot enforce. It goes into the system text."""
    undo: _Undo | None = None
    tool_undos: Mapping[str, _Undo] | None = None


def _overridden(base: _Fields, overrides: Any, settings_key: str | None = None) -> _Fields:
    """None removes an argument."""
    if hasattr(overrides, "model_fields_set"):
        overrides = {name: getattr(overrides, name) for name in overrides.model_fields_set}
    merged = dict(base)
    for key, value in overrides.items():
        if value is None:
            merged.pop(key, None)
        elif key == settings_key:
            # Google's SDK takes two spellings of a setting, but not both at once.
            settings = _in_snake_case(value) if isinstance(value, dict) else value
            merged[key] = _overridden(_object_in(base.get(key)), settings)
        else:
            merged[key] = value
    return merged


def _shows_schema(request: _Fields) -> bool:
    system = request.get("system") or _object_in(request.get("config")).get("system_instruction")
    return _SCHEMA_LEAD in str(system)


def _require_argument(api: str, adapter: _Adapter, key: str) -> None:
    if limit := re.fullmatch("max_?(steps|retries)", key.lower()):
        hint = f"`run` has the option `max_{limit[1]}`"
    elif key == "messages" and key != adapter.messages_key:
        hint = f"messages go in `{adapter.messages_key}`"
    elif adapter.only_keys and key not in adapter.only_keys:
        hint = "settings go in `config`"
    else:
        return
    raise TypeError(f'[sufleur] "{api}" has no argument "{key}": {hint}')


def _build_request(prompt: str, api: str, setup: _Setup, rendered: Any, given: _Fields) -> _Fields:
    adapter = _adapter_of(api)
    if not isinstance(_object_in(rendered).get("prompt"), str):
        raise TypeError(f'[sufleur] Prompt "{prompt}" needs what its `render` returned')
    model = given.get("model") or setup.request.get("model")
    if not model:
        raise ValueError(f'[sufleur] Prompt "{prompt}" has no model for "{api}": pass `model`')
    for key in given:
        _require_argument(api, adapter, key)

    messages = list(rendered.get("messages", [{"role": "user", "content": rendered["prompt"]}]))
    _require_convertible(api, adapter, messages)
    sends_rendered = adapter.messages_key not in given
    if sends_rendered:
        _require_question(prompt, rendered, messages)
    if setup.shown_schema is not None:
        messages = _with_schema_shown(messages, setup.shown_schema)
    settings = {**copy.deepcopy(setup.request), "model": model}
    for key, replaced in adapter.replaces:
        if key in given:
            settings.pop(replaced, None)
    built = adapter.build(settings, messages)
    if sends_rendered:
        _require_turn(api, built[adapter.messages_key])
    request = _overridden(built, {**given, "model": model}, adapter.settings_key)
    if _shows_schema(built) and not _shows_schema(request):
        cause = f'The system text of "{prompt}" holds its output schema'
        raise ValueError(f"[sufleur] {cause}, so it cannot be overridden")
    return request
