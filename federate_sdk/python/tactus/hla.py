"""HLA federates in Python: objects and interactions by their names, with values by the FOM."""

import contextlib
import math
import numbers
import os
import threading
from collections.abc import Callable, Iterable, Mapping
from time import monotonic
from types import TracebackType
from typing import Any, Self, TypeAlias, TypeVar

from . import _native
from ._hla_classes import Class, Discovery, Interaction, Reflection, Removal
from ._member import _present
from ._native import Verb
from ._types import Error, ErrorCode

__all__ = ["Discovery", "Event", "Federate", "Interaction", "Reflection", "Removal"]

Event: TypeAlias = Discovery | Reflection | Removal | Interaction
_Path: TypeAlias = str | os.PathLike[str]
T = TypeVar("T")

_TIME_TYPES = {None: "", float: "HLAfloat64Time", int: "HLAinteger64Time"}
_LAST_INTEGER = 2**63 - 1
_BUSY = "another thread is waiting in this federate"
_LONGEST_WAIT = 0.05  # Seconds, after which Python looks for Ctrl-C.


def _is(error: Error, *exceptions: str) -> bool:
    return str(error).partition(":")[0] in exceptions


class Federate:
    """A member of an HLA execution. It lasts until its `with` block or the program ends."""

    _call_to_come: str | None = None

    @classmethod
    def join(
        cls,
        execution: str,
        fom: _Path | Iterable[_Path] = (),
        *,
        name: str = "",
        time: type[int] | type[float] | None = None,
        rti: str = "",
    ) -> Self:
        """Joins the execution with the modules `fom`, and first creates it if need be."""
        if time not in _TIME_TYPES:
            raise Error(ErrorCode.usage, "the type of time is int or float")
        paths = [fom] if isinstance(fom, str | os.PathLike) else fom
        modules = [(0, part) for path in paths for part in _native.read_module(os.fsencode(path))]
        # A run has modules of its own. Elsewhere, an execution with none would serve nobody.
        creates = bool(modules or os.environ.get("TACTUS_FEDERATE"))
        self = cls(execution, rti)
        try:
            while not self._enter(name, modules, _TIME_TYPES[time] if creates else None):
                pass
            self._is_float = self._connection.note_model()
        except BaseException:
            self._connection.close(None)
            raise
        self._now = self._time(0)
        _present.add(self)
        return self

    def __init__(self, execution: str, rti: str) -> None:
        self._connection = _native.Connection(rti)
        self._execution = execution
        self._is_float = True
        self._now: float = 0
        self._classes: dict[str, Class] = {}
        self._subscribed: dict[tuple[bool, int], Class] = {}
        self._own: dict[str, tuple[int, Class]] = {}
        self._reserved: set[str] = set()
        self._discovered: dict[int, tuple[str, Class]] = {}
        self._events: list[Callable[[], Event]] = []  # Each decodes one.
        self._news: set[tuple[Verb, str]] = set()  # The callbacks that nobody has waited for yet.
        self._waiting = threading.Lock()
        self._loss: str | None = None  # Why the connection has gone.
        self._left = False

    def _enter(self, name: str, modules: list[tuple[int, bytes]], time: str | None) -> bool:
        """False if the last member has destroyed the execution between the two calls."""
        call = self._connection.call
        try:
            if time is not None:
                call(Verb.create, text=self._execution, tag=time, values=modules)
        except Error as error:
            if not _is(error, "FederationExecutionAlreadyExists"):
                raise
        try:
            call(Verb.join, text=self._execution, tag="python", values=[(0, name), *modules])
        except Error as error:
            if time is None or not _is(error, "FederationExecutionDoesNotExist"):
                raise
            return False
        return True

    def publish(self, type: str, *attributes: str) -> None:
        """Publishes a class of interactions, or of objects with these attributes or else all."""
        self._declare(type, attributes, Verb.publish, Verb.publish_interaction)

    def subscribe(self, type: str, *attributes: str) -> None:
        """Subscribes likewise. Objects and interactions of subclasses come as this class."""
        found = self._declare(type, attributes, Verb.subscribe, Verb.subscribe_interaction)
        self._subscribed[found.of_interactions, found.handle] = found

    def register(self, type: str, name: str = "") -> str:
        """Makes an object, and returns its name, which by default the RTI picks."""
        found = self._class(type, of_interactions=False)
        if name and name not in self._reserved:
            self._call(Verb.reserve_names, values=[(0, name)])
            if self._await(Verb.names_reserved, Verb.names_refused) == Verb.names_refused:
                raise Error(ErrorCode.usage, f'ObjectInstanceNameInUse: "{name}" is taken')
            self._reserved.add(name)
        handle = self._call(Verb.register_object, other=found.handle, yes=bool(name), text=name)
        name = name or self._use(self._connection.name_of, handle) or f"HLAunsent{len(self._own)}"
        self._own[name] = handle or 0, found
        return name

    def update(
        self, name: str, values: Mapping[str, object], time: float | None = None, tag: bytes = b""
    ) -> None:
        """Sets attributes of an object of its own, by default as soon as its lookahead allows."""
        handle, found = self._object(name)
        self._post(Verb.update, handle, found.encode(values), time, tag)

    def delete(self, name: str, time: float | None = None, tag: bytes = b"") -> None:
        """Deletes an object of its own."""
        self._post(Verb.delete_object, self._object(name)[0], [], time, tag)
        if self._loss is None:
            del self._own[name]

    def send(
        self,
        type: str,
        values: Mapping[str, object] | None = None,
        time: float | None = None,
        tag: bytes = b"",
    ) -> None:
        """Sends an interaction."""
        found = self._class(type, of_interactions=True)
        self._post(Verb.send_interaction, found.handle, found.encode(values or {}), time, tag)

    def regulate(self, lookahead: float) -> None:
        """From now on it holds back those that are constrained. Its time may jump ahead."""
        self._call(Verb.enable_regulation, time=self._time(lookahead))
        self._await(Verb.regulating)

    def constrain(self) -> None:
        """From now on it gets messages in the order of their times."""
        self._call(Verb.enable_constraint)
        self._await(Verb.constrained)

    def now(self) -> float:
        """The time last granted."""
        return self._now

    def advance_to(self, time: float) -> bool:
        """False once the run has ended."""
        self._call(Verb.advance, number=_native.TO_TIME, time=self._time(time))
        return self._await(Verb.grant) is not None

    def advance_to_next_event(self, limit: float | None = None) -> bool:
        """Goes to the next message or to `limit`. With no limit, false too if none can come."""
        last = math.inf if self._is_float else _LAST_INTEGER
        time = self._time(last if limit is None else limit)
        self._call(Verb.advance, number=_native.TO_NEXT, time=time)
        return self._await(Verb.grant) is not None and self._now != last

    def wait(self, seconds: float = math.inf) -> bool:
        """Waits on the wall clock until there are events. False once the run has ended."""
        until = monotonic() + seconds
        self._listen(lambda: bool(self._events), until)
        return bool(self._events) or self._runs()

    def events(self) -> list[Event]:
        """All that has come since the last call of this, in order."""
        waiting, self._events = self._events, []
        events: list[Event] = []
        try:
            for decode in waiting:
                events.append(decode())
        except Error:
            self._events = waiting[: len(events)] + waiting[len(events) + 1 :]
            raise
        return events

    def register_sync_point(self, label: str) -> None:
        """Announces a point to all members, unless another has."""
        self._call(Verb.register_sync_point, text=label)

    def synchronize(self, label: str) -> bool:
        """Waits until the point is announced and all have reached it. False if the run ends."""
        if self._await(Verb.sync_point_announced, label=label):
            self._call(Verb.achieve_sync_point, text=label, yes=True)
        return self._await(Verb.synchronized, label=label) is not None

    def resign(self) -> None:
        """Leaves now, and deletes its objects. The last to do so destroys the execution."""
        _present.dismiss(self, None)

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: object, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        _present.dismiss(self, error)

    def _leave(self, failure: str | None, at_once: bool, /) -> bool:
        if self._waiting.locked():
            raise Error(ErrorCode.usage, _BUSY)
        try:
            if failure is None:
                # The run may be over, and others may still be joined.
                with contextlib.suppress(Error):
                    self._connection.call(Verb.resign, number=_native.DELETE)
                    self._connection.call(Verb.destroy, text=self._execution)
        finally:
            self._left = True
            self._connection.close(failure)
        return False

    def _class(self, name: str, of_interactions: bool | None = None) -> Class:
        if name not in self._classes:
            self._use(self._connection.note_model)  # Others may have brought modules.
            self._classes[name] = Class(self._connection, name)
        if of_interactions is not None:
            self._classes[name].require(of_interactions)
        return self._classes[name]

    def _object(self, name: str) -> tuple[int, Class]:
        if name not in self._own:
            raise Error(ErrorCode.usage, f'this federate has no object "{name}" of its own')
        return self._own[name]

    def _declare(
        self, type: str, attributes: tuple[str, ...], objects: Verb, interactions: Verb
    ) -> Class:
        found = self._class(type, of_interactions=False if attributes else None)
        if found.of_interactions:
            self._call(interactions, subject=found.handle, yes=True)
        else:
            self._call(objects, subject=found.handle, handles=found.handles(attributes), yes=True)
        return found

    def _post(
        self, verb: Verb, to: int, values: list[tuple[int, bytes]], time: float | None, tag: bytes
    ) -> None:
        time = self._use(self._connection.earliest_send) if time is None else self._time(time)
        self._call(verb, subject=to, values=values, time=time, tag=tag)

    def _time(self, time: Any) -> float:
        if isinstance(time, numbers.Real) and not isinstance(time, bool):
            if self._is_float:
                return float(time)
            if time % 1 == 0 and abs(whole := int(math.floor(time))) <= _LAST_INTEGER:
                return whole
        kind = "numbers" if self._is_float else "64-bit integers"
        raise Error(ErrorCode.time, f"{time!r} is no time of this execution, which has {kind}")

    def _call(self, verb: Verb, **fields: Any) -> int | None:
        return self._use(self._connection.call, verb, **fields)

    def _use(self, function: Callable[..., T], *arguments: Any, **fields: Any) -> T | None:
        """A run may end at any moment, and the program hears of it only at its next advance."""
        if self._loss is None or self._left:
            try:
                return function(*arguments, **fields)
            except Error as error:
                if error.code is not ErrorCode.connection:
                    raise
            self._listen(lambda: False)
        self._runs()
        return None

    def _runs(self) -> bool:
        if self._loss is None or self._loss.startswith("the run has ended"):
            return self._loss is None
        failed = self._loss.startswith("the run has failed")
        raise Error(ErrorCode.run_failed if failed else ErrorCode.connection, self._loss)

    def _await(self, *verbs: Verb, label: str = "") -> Verb | None:
        """The first of these callbacks to come, or None if the run ends."""
        wanted = {(verb, label) for verb in verbs}
        self._listen(lambda: not wanted.isdisjoint(self._news))
        for news in wanted & self._news:
            self._news.remove(news)
            return news[0]
        self._runs()
        return None

    def _listen(self, done: Callable[[], bool], until: float = math.inf) -> None:
        if not self._waiting.acquire(blocking=False):
            raise Error(ErrorCode.usage, _BUSY)
        try:
            while self._loss is None and not done():
                left = until - monotonic()
                for callback in self._connection.evoke(min(left, _LONGEST_WAIT)):
                    self._take(*callback)
                if left <= 0:
                    break
        finally:
            self._waiting.release()

    def _take(
        self,
        verb: Verb,
        subject: int,
        other: int,
        time: float | None,
        text: str,
        tag: bytes,
        values: list[tuple[int, bytes]],
    ) -> None:
        add = self._events.append
        if verb == Verb.reflect:
            name, found = self._discovered[subject]
            add(lambda: Reflection(name, found.name, found.decode(values), time, tag))
        elif verb == Verb.receive_interaction:
            found = self._subscribed[True, subject]
            add(lambda: Interaction(found.name, found.decode(values), time, tag))
        elif verb == Verb.discover:
            name, found = self._discovered[subject] = text, self._subscribed[False, other]
            add(lambda: Discovery(name, found.name))
        elif verb == Verb.remove:
            name, found = self._discovered.pop(subject)
            add(lambda: Removal(name, found.name, time, tag))
        elif verb == Verb.connection_lost:
            self._loss = text
        elif verb == Verb.initiate_save:
            # It cannot be saved, and says so lest the others wait for ever.
            with contextlib.suppress(Error):
                self._connection.call(Verb.save_begun)
                self._connection.call(Verb.save_complete, yes=False)
        else:
            if time is not None and verb in (Verb.grant, Verb.regulating, Verb.constrained):
                self._now = time
            self._news.add((verb, text))
