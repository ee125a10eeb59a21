"""Entities that answer events. The SDK owns the loop, and spreads them over the processes."""

from collections.abc import Callable
from operator import attrgetter
from typing import Any, Generic, Literal, Self, TypeVar

from . import _native
from ._member import Member
from ._native import Context
from ._types import Error, ErrorCode

T = TypeVar("T")
Rollback = Literal["copy", "pickle"] | None


class Behaviour:
    """How the extension makes, starts, saves and restores the entities of one type."""

    def __init__(self, type: str, make: Callable[[int], Any], rollback: Rollback) -> None:
        if rollback not in ("copy", "pickle", None):
            raise Error(ErrorCode.usage, f'rollback is "copy", "pickle" or None, not {rollback!r}')
        self._type, self._make, self._rollback = type, make, rollback
        self.can_roll_back = self._untried = rollback is not None
        self._save: Callable[[Any], Any]
        self.restore: Callable[[Any], Any]
        if rollback == "pickle":
            import pickle

            self._save, self.restore = pickle.dumps, pickle.loads
        else:
            import copy

            self._save, self.restore = copy.deepcopy, lambda saved: saved

    def make(self, number: int) -> Any:
        entity = self._make(number)
        if self._untried:
            # Else the mistake would show only once some protocol turns optimistic.
            self.save(entity)
            self._untried = False
        return entity

    @staticmethod
    def start(entity: Any, context: Context) -> None:
        if callable(start := getattr(entity, "start", None)):
            start(context)

    def save(self, entity: Any) -> Any:
        try:
            return self._save(entity)
        except Exception as error:
            raise Error(
                ErrorCode.usage,
                f'a "{self._type}" cannot be saved by {self._rollback}: {error}. '
                "Keep that object outside the entity, or declare the type with rollback=None",
            ) from error


class Entities(Generic[T]):
    """Describes the entities of one type."""

    def __init__(self, model: _native.Model, type: str) -> None:
        self._model, self._type = model, type

    def on(self, name: str, handler: Callable[[T, Any, Context], object] | None = None) -> Self:
        """Declares an input. Its handler is by default the method `on_NAME(value, context)`."""
        method = f"on_{name}"

        def call_method(entity: T, value: Any, context: Context) -> None:
            getattr(entity, method)(value, context)

        self._model._on(self._type, name, handler or call_method)
        return self

    def attribute(self, name: str, read: Callable[[T], object] | None = None) -> Self:
        """Declares something that expressions can read: by default, the member of that name."""
        self._model._attribute(self._type, name, read or attrgetter(name))
        return self

    def place(self, rule: Callable[[int, int], int]) -> Self:
        """`rule(number, processes)` says which process hosts an entity."""
        self._model._place(self._type, rule)
        return self

    def group(self, rule: Callable[[int], int]) -> Self:
        """Entities that get one group are never split, and need no lookahead among themselves."""
        self._model._group(self._type, rule)
        return self

    def creatable(self) -> Self:
        """Lets `Context.create` add entities of this type during the run."""
        self._model._creatable(self._type)
        return self

    def checkpoint(
        self,
        save: Callable[[T], object] | None = None,
        restore: Callable[[T, Any], object] | None = None,
    ) -> Self:
        """Lets a run with a journal save these entities for a new process, if all types can.

        It pickles the whole entity, or else what `save(entity)` returns, which the new process
        gives to `restore(entity, state)` with an entity that it has made again.
        """
        from . import _checkpoints

        if (save is None) != (restore is None):
            raise Error(ErrorCode.usage, "checkpoints need both save and restore")
        model, owner = self._model, f'a "{self._type}"'

        def write(entity: T) -> bytes | None:
            return _checkpoints.dumps(entity if save is None else save(entity), owner, model)

        def read(entity: T, saved: bytes) -> object:
            state = _checkpoints.loads(saved, model)
            if restore is None:
                return state
            restore(entity, state)
            return entity

        layout = "a pickled entity" if save is None else "its own pickled state"
        model._checkpoint(self._type, layout, write, read)
        return self

    def at_end(self, visit: Callable[[T, int], object]) -> Self:
        """Has `visit(entity, number)` called for each of this process, if the run ends well."""
        self._model._at_end(self._type, visit)
        return self


class Model(Member, _native.Model):
    """Every process of the federate must describe the same model."""

    _call_to_come: str | None = "the model's run()"

    def entities(
        self, type: str, count: int, make: Callable[[int], T], *, rollback: Rollback = "copy"
    ) -> Entities[T]:
        """Declares `count` entities. `make(number)` is called for those of this process.

        Unless `rollback` is None, an entity must keep all that it changes inside itself.
        """
        self._add(type, count, Behaviour(type, make, rollback))
        return Entities(self, type)

    def run(self) -> None:
        """Makes the entities, and returns when the run is over."""
        self._call_to_come = None
        super().run()
