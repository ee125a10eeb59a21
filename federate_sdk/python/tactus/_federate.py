"""The members that are programs."""

from collections.abc import Callable
from typing import SupportsFloat, TypeVar

from . import _native
from ._member import Member
from ._types import Error, ErrorCode

State = TypeVar("State")


class Federate(Member, _native.Federate):
    """A program that owns its loop, and asks the federation when it may go on."""

    _chose_checkpoints = False

    def enable_rollback(
        self, save: Callable[[], State], restore: Callable[[State], object]
    ) -> None:
        """Lets the program run optimistically.

        `save` returns all the state that the loop depends on. It is pickled at once, so it need
        not be a copy. Both are called inside an advance, which may then return at an earlier time.
        A run with a journal also keeps such states as checkpoints, for a new process.
        """
        import pickle

        from . import _checkpoints

        def read(saved: bytes) -> None:
            restore(pickle.loads(saved))

        self._enable_rollback(lambda: pickle.dumps(save(), pickle.HIGHEST_PROTOCOL), read)
        if not self._chose_checkpoints:
            self._enable_checkpoints(lambda: _checkpoints.dumps(save(), "the state"), read)

    def enable_checkpoints(
        self, save: Callable[[], State | None] | None, restore: Callable[[State], object] | None
    ) -> None:
        """Gives checkpoints functions of their own, also in a program that does not roll back.

        What `save` returns is pickled, but None declines. If both are None there are no
        checkpoints, and the program recovers by replay.
        """
        import pickle

        from . import _checkpoints

        if save is None and restore is None:
            self._disable_checkpoints()
        elif save is None or restore is None:
            raise Error(ErrorCode.usage, "checkpoints need both save and restore")
        else:

            def write() -> bytes | None:
                state = save()
                return None if state is None else _checkpoints.dumps(state, "the state")

            self._enable_checkpoints(write, lambda saved: restore(pickle.loads(saved)))
        self._chose_checkpoints = True


class Function(Member, _native.Function):
    """One worker of a [[function]] in the file."""

    _call_to_come: str | None = "the function's serve()"

    def serve(self, evaluate: Callable[..., SupportsFloat | None]) -> None:
        """Answers calls with `evaluate`, and returns when the run is over."""
        self._call_to_come = None
        super().serve(evaluate)
