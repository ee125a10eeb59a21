"""The classes of an HLA federate's FOM by their names, and the events that it is given."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from . import _native
from ._types import Error, ErrorCode


@dataclass(frozen=True, slots=True)
class Discovery:
    """Another federate has an object. `type` is the class, as it was named in `subscribe`."""

    name: str
    type: str


@dataclass(frozen=True, slots=True)
class Reflection:
    """New values of an object's attributes."""

    name: str
    type: str
    values: dict[str, Any]
    time: float | None
    tag: bytes


@dataclass(frozen=True, slots=True)
class Removal:
    """An object has been deleted."""

    name: str
    type: str
    time: float | None
    tag: bytes


@dataclass(frozen=True, slots=True)
class Interaction:
    """An interaction, with the values of its parameters."""

    type: str
    values: dict[str, Any]
    time: float | None
    tag: bytes


class Class:
    """Of objects or of interactions. It encodes and decodes the values of its fields."""

    def __init__(self, connection: _native.Connection, name: str) -> None:
        self.name = name
        self.of_interactions, self.handle, self._handles = connection.find_class(name)
        self._names = {handle: field for field, handle in self._handles.items()}
        self._connection = connection

    def require(self, of_interactions: bool) -> None:
        if self.of_interactions != of_interactions:
            kinds = "objects" if of_interactions else "interactions"
            raise Error(ErrorCode.usage, f'"{self.name}" is a class of {kinds}')

    def handles(self, fields: Iterable[str]) -> list[int]:
        """All of them, if none is named."""
        return [self._handle(field) for field in fields] or list(self._names)

    def encode(self, values: Mapping[str, object]) -> list[tuple[int, bytes]]:
        handles = [self._handle(field) for field in values]
        return [
            (handle, self._convert(self._connection.encode, handle, value))
            for handle, value in zip(handles, values.values(), strict=True)
        ]

    def decode(self, values: Iterable[tuple[int, bytes]]) -> dict[str, Any]:
        return {
            self._names[handle]: self._convert(self._connection.decode, handle, data)
            for handle, data in values
        }

    def _convert(self, convert: Any, handle: int, value: object) -> Any:
        try:
            return convert(self.of_interactions, handle, value)
        except (Error, UnicodeError) as error:
            raise Error(ErrorCode.type, f"{error} (in {self.name}.{self._names[handle]})") from None

    def _handle(self, field: str) -> int:
        if field in self._handles:
            return self._handles[field]
        kind = "parameter" if self.of_interactions else "attribute"
        hint = _native.did_you_mean(str(field), list(self._handles))
        raise Error(ErrorCode.usage, f'NameNotFound: "{self.name}" has no {kind} "{field}".{hint}')
