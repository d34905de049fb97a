"""What `get_prompt` does."""

from __future__ import annotations

import warnings
from collections.abc import Mapping

from .render import _Prompt


def _look_up(prompts: Mapping[str, _Prompt], name: str) -> _Prompt:
    if name not in prompts:
        raise KeyError(f'[sufleur] Unknown prompt "{name}"')
    prompt = prompts[name]
    for warning in prompt._warnings:
        warnings.warn(warning, stacklevel=3)
    return prompt
