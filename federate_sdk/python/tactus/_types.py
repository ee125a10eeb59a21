"""The plain types that the extension hands out."""

from enum import IntEnum
from typing import Any, NamedTuple


class ErrorCode(IntEnum):
    usage = 1  # A call that is not allowed now, or with such arguments.
    connection = 2  # There is no RTI at the address, or it has gone.
    refused = 3  # The RTI does not let this process join.
    parameter = 4  # A parameter is missing, has the wrong type or was rejected.
    type = 5  # An object cannot be sent, or a value has the wrong type.
    time = 6  # A time is malformed, negative or too large.
    run_failed = 7  # The run has failed, here or in another federate.


class Error(Exception):
    """The package's one exception."""

    __module__ = "tactus"

    def __init__(self, code: int, message: str) -> None:
        super().__init__(code, message)
        self.code = ErrorCode(code)

    def __str__(self) -> str:
        return str(self.args[1])


class Tag(NamedTuple):
    """An exact point in a run. During start-up the microstep is -1."""

    ticks: int
    microstep: int


class Id(NamedTuple):
    """A program or an entity."""

    federate: str
    entity_type: str  # Empty for a program.
    number: int  # The entity's number, or the program's index.
    replicated: bool  # A program of a federate whose count is above 1.

    def name(self) -> str:
        """What `publish_to` takes: "pump", "house[7]" or "torus.server[3]"."""
        if self.entity_type:
            return f"{self.federate}.{self.entity_type}[{self.number}]"
        return f"{self.federate}[{self.number}]" if self.replicated else self.federate


# No tuple, so that it can get more fields, and no dataclass, whose module is slow to import.
class Event:
    """One delivery."""

    __slots__ = ("input", "sender", "time", "tag", "priority", "value")

    def __init__(
        self, input: str, sender: Id, time: float, tag: Tag, priority: int, value: Any
    ) -> None:
        self.input = input
        self.sender = sender
        self.time = time  # In seconds: when it was due, which may be before now.
        self.tag = tag
        self.priority = priority
        self.value = value

    def _by_name(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.__slots__}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Event) and self._by_name() == other._by_name()

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={value!r}" for name, value in self._by_name().items())
        return f"Event({fields})"


# Checkpoints hold pickles of these, and so their names.
Tag.__module__ = Id.__module__ = Event.__module__ = "tactus"
