"""Pickles states for checkpoints, which another process reads."""

import io
import pickle
from typing import Any

from . import _failures, _native

_PROTOCOL = 5
_warned: set[str] = set()

_native.Time.__module__ = _native.Promise.__module__ = "tactus"  # A pickle holds these names.


class _Pickler(pickle.Pickler):
    """A timer or a topic belongs to one process's model, so it goes as its number."""

    model: _native.Model

    def persistent_id(self, obj: object) -> tuple[str, int | None] | None:
        if not isinstance(obj, _native.Timer | _native.Topic):
            return None
        return "timer" if isinstance(obj, _native.Timer) else "topic", self.model._number_of(obj)


class _Unpickler(pickle.Unpickler):
    model: _native.Model

    def persistent_load(self, pid: tuple[str, int | None]) -> object:
        kind, number = pid
        return self.model._timer(number) if kind == "timer" else self.model._topic(number)


def dumps(state: object, owner: str, model: _native.Model | None = None) -> bytes | None:
    """None declines the checkpoint, which leaves the process to recover by replay."""
    try:
        if model is None:
            return pickle.dumps(state, _PROTOCOL)
        pickler = _Pickler(file := io.BytesIO(), _PROTOCOL)
        pickler.model = model
        pickler.dump(state)
        return file.getvalue()
    except Exception as error:
        if owner not in _warned:
            _warned.add(owner)
            _failures.log(f"No checkpoint is saved, since {owner} cannot be pickled: {error}\n")
        return None


def loads(saved: bytes, model: _native.Model) -> Any:
    unpickler = _Unpickler(io.BytesIO(saved))
    unpickler.model = model
    return unpickler.load()
