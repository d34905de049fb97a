"""From a call of `render` to a template."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, ClassVar, NamedTuple, Protocol, TypeAlias

from ..shared.json_view import _VIEWS, _path_of, _view
from ..shared.records import _Record, _UnfitError
from ..shared.to_text import Serializer, _text, _text_with
from .chat import PromptOutput
from .scopes import _enter, _Scope
from .transforms import _entries_of


# No `NamedTuple`, since Pyright takes most of a minute over one that holds itself this often.
class _Required:
    """The inputs that an object, or each object of a list, must have."""

    def __init__(
        self,
        names: tuple[str, ...] = (),
        *,
        nullable: tuple[str, ...] = (),
        nested: tuple[tuple[str, _Required], ...] = (),
        outer: tuple[int, ...] = (),
        own: tuple[str, ...] = (),
        other_items: tuple[str, ...] = (),
        no_nulls: tuple[str, ...] = (),
        entries: _Required | None = None,
        variants: tuple[tuple[str, tuple[str, ...], _Required], ...] = (),
    ) -> None:
        self.names = names
        self.nullable = nullable
        self.nested = nested
        # The depths of the objects around it that may give a name in its place, unless it is `own`.
        self.outer = outer
        self.own = own
        # What an item of the list may be, if not an object: "list" or "null".
        self.other_items = other_items
        # The lists that tags print from, in which no item may be null.
        self.no_nulls = no_nulls
        # For a map: what each of its `entries` must have.
        self.entries = entries
        # The key that tells a union's members apart, one member's values for it, and its needs.
        self.variants = variants
        self.needs_only_names = not (nullable or nested or no_nulls or entries or variants)


def _holder_of(name: str, required: _Required, holders: tuple[Any, ...]) -> Any:
    """Where a template finds a name that the last holder should have."""
    if name in holders[-1] or name in required.own:
        return holders[-1]
    return next((holders[depth] for depth in required.outer if name in holders[depth]), {})


def _first_missing(
    required: _Required, value: Any, holders: tuple[Any, ...] = (), is_item: bool = False
) -> str | None:
    view = value if type(value) is dict else _view(value)
    if type(view) is dict or isinstance(view, _Record):
        return _first_missing_in_fields(required, view, holders)
    if type(view) is not list:
        # A section skips a false value, but renders a false item.
        is_spared = (view is None and "null" in required.other_items) if is_item else not view
        return None if is_spared else _first_missing_in_fields(required, {}, holders)
    # An object that can be iterated may have the names itself.
    if required.names and all(name in _Record(value) for name in required.names):
        return _first_missing_in_fields(required, _Record(value), holders)
    if is_item and "list" not in required.other_items:
        return _first_missing_in_fields(required, {}, holders)
    return _first_missing_in_list(required, view, holders)


def _first_missing_in_fields(
    required: _Required, value: Any, holders: tuple[Any, ...]
) -> str | None:
    holders += (value,)
    for name in required.names:
        if value.get(name) is None and _holder_of(name, required, holders).get(name) is None:
            return f".{name}"
    for name in required.nullable:
        if name not in value and name not in _holder_of(name, required, holders):
            return f".{name}"
    for name, inner in required.nested:
        holder = value if name in value else _holder_of(name, required, holders)
        item: Any = holder.get(name)
        search = _first_missing_in_list if type(item) is list else _first_missing
        if (path := search(inner, item, holders)) is not None:
            return f".{name}{path}"
    for name in required.no_nulls:
        if (path := _first_null(_view(value.get(name)))) is not None:
            return f".{name}{path}"
    for key, tags, inner in required.variants:
        if _view(_holder_of(key, required, holders).get(key)) in tags:
            return _first_missing_in_fields(inner, value, holders[:-1])
    return _first_missing_in_map(required.entries, value, holders) if required.entries else None


def _first_null(items: Any) -> str | None:
    if type(items) is not list and type(items) is not tuple:
        return None
    for index, item in enumerate(items):
        if (path := "" if item is None else _first_null(item)) is not None:
            return f"[{index}]{path}"
    return None


def _first_missing_in_map(required: _Required, value: Any, holders: tuple[Any, ...]) -> str | None:
    for entry in _entries_of(value):
        # The entry takes the map's place, so that the depths in `outer` hold.
        if (path := _first_missing_in_fields(required, entry, holders[:-1])) is not None:
            return f".{entry['key']}{path.removeprefix('.value')}"
    return None


def _first_missing_in_list(
    required: _Required, items: list[Any], holders: tuple[Any, ...]
) -> str | None:
    names, needs_only_names = required.names, required.needs_only_names
    for item in items:
        # A call for each item would double the time of a render, so plain ones are passed here.
        if needs_only_names and type(item) is dict:
            for name in names:
                if item.get(name) is None:
                    break
            else:
                continue
        if (path := _first_missing(required, item, holders, is_item=True)) is not None:
            return f"[{[id(other) for other in items].index(id(item))}]{path}"
    return None


class _Entrypoint(NamedTuple):
    template: Callable[[_Scope, Serializer], str | PromptOutput]
    required: _Required | None = None
    defaults: Callable[[_Scope, Serializer], tuple[_Scope, Serializer]] | None = None
    # What a strict render checks.
    strict: Mapping[str, Any] = {"schema": True}


_Entrypoints: TypeAlias = Mapping[str, _Entrypoint]


class PromptLike(Protocol):
    """What every prompt has. Its entrypoints and inputs are not typed here."""

    @property
    def name(self) -> str:
        """Its name in `sufleur.yaml`."""
        ...

    @property
    def version(self) -> str: ...

    @property
    def digest(self) -> str:
        """The digest of its content, which tells an edited source from its release."""
        ...

    def render(
        self,
        entrypoint: Any,
        input: Any,
        *,
        serializer: Serializer | None = None,
        strict: bool = False,
    ) -> PromptOutput: ...


class _Prompt:
    name: str
    version: str
    digest: str
    _entrypoints: ClassVar[_Entrypoints]
    _warnings: tuple[str, ...] = ()

    def _render(
        self, entrypoint: str, input: Any, serializer: Serializer | None, strict: bool
    ) -> PromptOutput:
        try:
            template, required, defaults, rules = self._entrypoints[entrypoint]
        except KeyError:
            message = f'[sufleur] Unknown entrypoint "{entrypoint}" for prompt "{self.name}"'
            raise KeyError(message) from None
        token = _VIEWS.set({})
        try:
            scope = input if type(input) is dict else {} if input is None else _enter({}, input)
            given = scope if type(scope) is dict else input
            if required and (path := _first_missing(required, given)) is not None:
                raise ValueError(f"[sufleur] Missing required {self._place(path, entrypoint)}")
            text = _text_with(serializer) if serializer else _text
            if defaults:
                scope, text = defaults(scope, text)
            output = template(scope, text)
            # After the template, which has better words for what its tags cannot take.
            if strict:
                from ..validating.inputs import _check_inputs

                if fault := _check_inputs(rules, scope, text):
                    place = self._place(fault[0], entrypoint)
                    raise ValueError(f"[sufleur] The {place} {fault[1]}")
        except _UnfitError as error:
            place = self._place(_path_of(error.value, input), entrypoint)
            raise TypeError(f"[sufleur] The {place} {error.fault}") from None
        finally:
            _VIEWS.reset(token)
        return {"prompt": output} if isinstance(output, str) else self._handed_over(output)

    def _handed_over(self, output: PromptOutput) -> PromptOutput:
        """A plain dict, without any mark that only `request` reads."""
        return {**output}

    def _place(self, path: str | None, entrypoint: str) -> str:
        name = f' "{path.removeprefix(".")}"' if path else ""
        return f'input{name} for entrypoint "{entrypoint}" of prompt "{self.name}"'
