"""What `get_prompt` does, and how a package loads its files."""

from __future__ import annotations

import importlib
import sys
import warnings
from collections.abc import Mapping
from typing import Any, TypeVar

from .render import _Prompt

_Found = TypeVar("_Found")


def _look_up(prompts: Mapping[str, _Found], name: str) -> _Found:
    if name not in prompts:
        raise KeyError(f'[sufleur] Unknown prompt "{name}"')
    return prompts[name]


def _with_warnings(prompt: _Prompt) -> _Prompt:
    for warning in prompt._warnings:
        warnings.warn(warning, stacklevel=3)
    return prompt


def _import_prompt(package: str, module: str) -> _Prompt:
    prompt: _Prompt = importlib.import_module(module, package).prompt
    return prompt


def _import_name(package: str, homes: Mapping[str, str], name: str) -> Any:
    """A name's home is a module, then after a colon its name there, if that is another."""
    if name not in homes:
        raise AttributeError(f"module {package!r} has no attribute {name!r}")
    module, _, own_name = homes[name].partition(":")
    value = getattr(importlib.import_module(module, package), own_name or name)
    setattr(sys.modules[package], name, value)
    return value
