"""Types for what `render` takes besides dictionaries and lists."""

from __future__ import annotations

from collections.abc import Iterator, ValuesView
from typing import Any, ClassVar, Protocol, TypeAlias, TypeVar

_Item_co = TypeVar("_Item_co", covariant=True)


class _Indexed(Protocol[_Item_co]):
    """A sequence or an array. A bare `str` is none, since its `in` takes only text."""

    def __contains__(self, value: object, /) -> bool: ...
    def __getitem__(self, index: int, /) -> Any: ...
    def __iter__(self) -> Iterator[_Item_co]: ...


class _SetLike(Protocol[_Item_co]):
    def __iter__(self) -> Iterator[_Item_co]: ...
    def isdisjoint(self, other: Any, /) -> bool: ...


# Unlike `Iterable`, this takes no `str` or `dict` for a list of texts.
_Items: TypeAlias = (
    _Indexed[_Item_co] | _SetLike[_Item_co] | ValuesView[_Item_co] | Iterator[_Item_co]
)


class _Descriptor(Protocol[_Item_co]):
    def __get__(self, instance: Any, owner: Any, /) -> _Item_co: ...


# Against a protocol, Pyright holds a `cached_property` or a mapped column itself, not its value.
_Attribute: TypeAlias = _Item_co | _Descriptor[_Item_co]


class _AnyDataclass(Protocol):
    __dataclass_fields__: ClassVar[dict[str, Any]]


class _AnyPydanticModel(Protocol):
    @property
    def model_fields_set(self) -> set[str]: ...


# For an object that has no required attribute to know it by.
_AnyModel: TypeAlias = _AnyDataclass | _AnyPydanticModel


# For an attribute whose type has the name of another attribute, and so cannot be spelt.
_Unchecked: TypeAlias = object
