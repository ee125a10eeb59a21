"""The members that are programs."""

from collections.abc import Callable
from typing import SupportsFloat, TypeVar

from . import _native
from ._member import Member

State = TypeVar("State")


class Federate(Member, _native.Federate):
    """A program that owns its loop, and asks the federation when it may go on."""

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

        self._enable_rollback(
            lambda: pickle.dumps(save(), pickle.HIGHEST_PROTOCOL),
            lambda state: restore(pickle.loads(state)),
            lambda: _checkpoints.dumps(save(), "the state"),
        )


class Function(Member, _native.Function):
    """One worker of a [[function]] in the file."""

    _call_to_come: str | None = "the function's serve()"

    def serve(self, evaluate: Callable[..., SupportsFloat | None]) -> None:
        """Answers calls with `evaluate`, and returns when the run is over."""
        self._call_to_come = None
        super().serve(evaluate)
