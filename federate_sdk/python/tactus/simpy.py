"""A SimPy environment that follows federation time."""

from heapq import heappush

import simpy
from simpy.core import EmptySchedule, StopSimulation
from simpy.events import NORMAL

from ._federate import Federate
from ._types import Error, ErrorCode, Event

__all__ = ["Environment"]


class _Over(StopSimulation, EmptySchedule):
    """`run` takes it for a stop, and a loop over `step` for the end of the events."""


class Environment(simpy.Environment):
    """Before each event, waits until the federation has come to its time or has brought an input.

    SimPy keeps its own clock, which is never rounded to ticks, so a model computes just what it
    does alone. `unit` is the length of 1 on that clock. `run` also returns when the run is over.
    """

    def __init__(self, federate: Federate, unit: float | str = 1) -> None:
        self.federate = federate
        self._unit = float(federate.format_time(unit))
        if self._unit == 0:
            raise Error(ErrorCode.time, "the unit of SimPy's clock must be at least one tick")
        self._inboxes: dict[str, simpy.Store] = {}
        super().__init__(federate.now() / self._unit or 0)

    def inbox(self, name: str, unit: str = "") -> simpy.Store:
        """Declares an input. Each of its events is put into this store at its time."""
        self.federate.input(name, unit)
        return self._inboxes.setdefault(name, simpy.Store(self))

    def step(self) -> None:
        federate = self.federate
        while (seconds := self.peek() * self._unit) > federate.now():
            ticks = self._ticks(seconds)
            if ticks is not None and ticks <= federate.tag().ticks:
                break
            if not federate.advance_to_next_event(None if ticks is None else seconds):
                raise _Over(None)
            for event in federate.events():
                if event.input in self._inboxes:
                    self._deliver(event)
        super().step()

    def _ticks(self, seconds: float) -> int | None:
        """None for a time that no run can reach, which models use for "never"."""
        try:
            return self.federate.to_ticks(seconds)
        except Error:
            return None

    def _deliver(self, event: Event) -> None:
        def put(_: object) -> None:
            self._inboxes[event.input].put(event)

        arrival = simpy.Event(self)
        arrival._ok, arrival._value = True, None
        arrival.callbacks.append(put)
        # `schedule` takes a delay, and adding that to now might miss the time by a rounding.
        time = max(self.now, event.time / self._unit)
        heappush(self._queue, (time, NORMAL, next(self._eid), arrival))
