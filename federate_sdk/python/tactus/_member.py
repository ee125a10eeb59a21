"""What all members share: parameters, and leaving the run however the program ends."""

import atexit
import os
import sys
import threading
from types import TracebackType
from typing import TYPE_CHECKING, Any, Protocol, Self, TypeVar, overload

from . import _failures, _native
from ._types import Error, ErrorCode

T = TypeVar("T")
_REQUIRED: Any = object()
_CHECKED_TYPES = (bool, int, float, complex, str, _native.Time)

# pybind11 allows no diamond, so the native half comes only with each subclass's other base.
if TYPE_CHECKING:
    _Native = _native.Member
else:
    _Native = object


class Member(_Native):
    """A process's place in a federation. It lasts until its `with` block or the program ends."""

    _call_to_come: str | None = None  # One without which it takes no part.

    @classmethod
    def join(cls, rti: str = "", federate: str = "", timeout: float | None = None) -> Self:
        """Returns once the RTI has accepted this process. The environment gives the defaults."""
        return cls(rti, federate, timeout)

    def __init__(self, rti: str, federate: str, timeout: float | None, /) -> None:
        super().__init__(rti, federate, timeout)
        _present.add(self)

    @overload
    def param(self, name: str, *, type: type[T]) -> T: ...
    @overload
    def param(self, name: str, fallback: None) -> Any: ...
    @overload
    def param(self, name: str, fallback: T) -> T: ...
    @overload
    def param(self, name: str, fallback: Any = ..., *, type: type | None = None) -> Any: ...
    def param(self, name: str, fallback: Any = _REQUIRED, *, type: type | None = None) -> Any:
        """A parameter from the file. It must have the `type`, by default the fallback's."""
        if type is not None and type not in _CHECKED_TYPES:
            names = ", ".join(each.__name__ for each in _CHECKED_TYPES)
            raise Error(ErrorCode.usage, f"the type of a parameter is one of: {names}")
        if fallback is not _REQUIRED and not self._has_param(name):
            return fallback
        return self._param(name, (type or fallback.__class__).__name__)

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: object, error: BaseException | None, traceback: TracebackType | None
    ) -> bool | None:
        return _present.dismiss(self, error)


class _Leaver(Protocol):
    _call_to_come: str | None

    def _leave(self, failure: str | None, at_once: bool, /) -> bool: ...


class _Present:
    """The members that have not left.

    It holds them, so that the garbage collector never resigns for a program that has crashed.
    """

    def __init__(self) -> None:
        self._threads: dict[_Leaver, threading.Thread] = {}
        self._watching = False
        self._old_error: BaseException | None = None

    def add(self, member: _Leaver) -> None:
        self._threads[member] = threading.current_thread()
        self._old_error = getattr(sys, "last_value", None)
        if self._watching:
            return
        self._watching = True
        atexit.register(self._at_exit)
        os.register_at_fork(after_in_child=self._disown)
        self._next_hook, sys.excepthook = sys.excepthook, self._on_exception
        self._next_thread_hook, threading.excepthook = threading.excepthook, self._on_thread_death

    def dismiss(self, member: _Leaver, error: BaseException | None) -> bool:
        """True if the run stopped before the error, which then does not count."""
        excused = member in self._threads and self._leave(member, error)
        self._threads.pop(member, None)
        return excused

    @staticmethod
    def _leave(member: _Leaver, error: BaseException | None) -> bool:
        if error is None or (isinstance(error, SystemExit) and error.code in (None, 0)):
            if member._call_to_come:
                _failures.log(f"It has left the run without calling {member._call_to_come}.\n")
            return member._leave(None, False)
        is_the_models = isinstance(error, Exception)
        if is_the_models and not (isinstance(error, Error) and error.code is ErrorCode.run_failed):
            _failures.report(error)
        _failures.log("")  # What it has printed must be out before the RTI ends it.
        if not member._leave(_failures.describe(error), not is_the_models) or not is_the_models:
            return False
        _failures.log("The run stopped before this error, so it does not count.\n")
        return True

    def _on_exception(
        self, kind: type[BaseException], error: BaseException, traceback: TracebackType | None
    ) -> None:
        if not _failures.is_reported(error):
            self._next_hook(kind, error, traceback)
        # The program's end may have to wait for a thread, and that for one of these members.
        interactive = hasattr(sys, "ps1") or sys.flags.inspect
        if error is getattr(sys, "last_value", None) and not interactive:
            self._fail_those_of(threading.main_thread(), error)

    def _on_thread_death(self, death: threading.ExceptHookArgs) -> None:
        error = death.exc_value
        if error is None or not _failures.is_reported(error):
            self._next_thread_hook(death)
        if error is not None:
            self._fail_those_of(death.thread, error)

    def _fail_those_of(self, dead: threading.Thread | None, error: BaseException) -> None:
        _failures.mark_reported(error)
        for member, thread in list(self._threads.items()):
            if thread is dead:
                self._dismiss_if_idle(member, error)

    def _at_exit(self) -> None:
        # Python sets this for an exception that ends the program, whoever owns the hook by now.
        error = getattr(sys, "last_value", None)
        if error is self._old_error:
            error = None
        if error is not None:
            _failures.mark_reported(error)
        for member in list(self._threads):
            self._dismiss_if_idle(member, error)

    def _dismiss_if_idle(self, member: _Leaver, error: BaseException | None) -> None:
        try:
            self.dismiss(member, error)
        except Error:
            # Another thread waits in it. If it still does at exit, the run fails.
            _native.keep_for_ever(member)

    def _disown(self) -> None:
        """A forked child must not speak on its parent's connections, not even to close them."""
        for member in self._threads:
            _native.keep_for_ever(member)
        self._threads.clear()


_present = _Present()
