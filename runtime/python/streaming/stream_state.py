"""What a stream has shown of its answer: the partial value, and the events."""

from __future__ import annotations

import copy
from typing import Any, Literal, TypeAlias

from typing_extensions import TypedDict

from ..validating.validator import _Path


class StreamDone(TypedDict):
    """A property or a list item has closed, and fits its own schema."""

    type: Literal["done"]
    path: list[str | int]
    value: Any


class StreamInvalid(TypedDict):
    """The reply cannot become a valid answer."""

    type: Literal["invalid"]
    path: list[str | int]
    error: str


class StreamReset(TypedDict):
    """What was shown is not the answer."""

    type: Literal["reset"]


StreamEvent: TypeAlias = StreamDone | StreamInvalid | StreamReset


class _StreamState:
    def __init__(self) -> None:
        self.has_failed = False
        self.events: list[StreamEvent] = []
        # The `done` events that still hold.
        self.finished: dict[_Path, StreamEvent] = {}
        # Empty, or the answer so far. In a list, the answer has a place as its parts do.
        self.holder: list[Any] = []

    def place_of(self, path: _Path) -> tuple[Any, Any]:
        parent: Any = self.holder
        last: str | int = 0
        for key in path:
            parent, last = parent[last], key
        return parent, last

    def set(self, path: _Path, value: Any) -> Any:
        """Show a value at a path, and give it as it is shown."""
        parent, last = self.place_of(path)
        if type(parent) is list and last == len(parent):
            parent.append(None)
        if type(value) is not dict and type(value) is not list:
            parent[last] = value
        elif value != (parent.get(last) if type(parent) is dict else parent[last]):
            parent[last] = copy.deepcopy(value) if value else type(value)()
        return parent[last]

    def extend(self, path: _Path, more: str) -> None:
        parent, last = self.place_of(path)
        # With no other reference to a string, Python appends to it without a copy.
        text, parent[last] = parent[last], ""
        text += more
        parent[last] = text

    def complete(self, path: _Path, value: Any) -> None:
        """Show a whole value, with an event for each part that has had none."""
        self.announce(path, self.set(path, value))

    def invalid(self, path: _Path, error: str) -> None:
        if not self.has_failed:
            self.events.append({"type": "invalid", "path": list(path), "error": error})
        self.has_failed = True

    def reset(self) -> None:
        if self.holder or self.has_failed:
            self.events.append({"type": "reset"})
        self.holder = []
        self.finished = {}
        self.has_failed = False

    def retract(self) -> None:
        """Take back the text of the open string, and say again what still holds."""
        self.events += [{"type": "reset"}, *self.finished.values()]

    def announce(self, path: _Path, value: Any) -> None:
        if path in self.finished:
            return
        if type(value) in (dict, list):
            for key, item in value.items() if type(value) is dict else enumerate(value):
                self.announce((*path, key), item)
        if path:
            self.finished[path] = {"type": "done", "path": list(path), "value": value}
            self.events.append(self.finished[path])
