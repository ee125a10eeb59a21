"""Uniformized links between the entities of a continuous-time Markov chain.

This is PUCS, as in Nicol, "Principles of Conservative Parallel Simulation", section 6.3. A link
draws the same random numbers as one in C++.
"""

import math

from ._native import Context, Time
from ._types import Error, ErrorCode

_MOST_TICKS = 2**63 - 1


class UniformizedLink:
    """Transitions from one entity to another, at a rate that depends on the sender's state.

    Keep it in the sender, which has one link for each receiver outside its group, starts all of
    them in one call, and has no lookahead. At each appointment the sender gets `value` at its
    input `wake`. Rates are per second.
    """

    __module__ = "tactus"  # Checkpoints hold this name, and those of the fields.

    def __init__(
        self, type: str, number: int, greatest_rate: float, wake: str, value: object = None
    ) -> None:
        if not 0 < greatest_rate < math.inf:
            raise Error(
                ErrorCode.usage,
                "the greatest rate of a uniformized link must be finite and above 0",
            )
        self._type, self._number, self._greatest_rate = type, number, greatest_rate
        self._wake, self._value = wake, value
        self._due: int | None = None

    def start(self, context: Context) -> None:
        """Books the first appointment."""
        if self._due is not None:
            raise Error(ErrorCode.usage, "a uniformized link is started once")
        self._book(context)

    def fire(self, context: Context, rate: float, input: str, value: object = None) -> bool:
        """Call it for each wake-up, with the rate of the present state.

        It either sends `value` to the receiver's `input` with no delay and returns True, or lets
        the appointment pass as a pseudo-event. It then books the next.
        """
        if context.tag().ticks != self._due:
            raise Error(
                ErrorCode.usage, "a uniformized link fires only when it has woken its entity"
            )
        if not 0 <= rate <= self._greatest_rate:
            raise Error(
                ErrorCode.usage,
                f"the rate of a uniformized link is {rate}, "
                f"which is not between 0 and its greatest rate of {self._greatest_rate}",
            )
        real = bool(context.random().uniform() < rate / self._greatest_rate)
        if real:
            context.send(self._type, self._number, input, value, Time.from_ticks(0))
        self._book(context)
        return real

    def _book(self, context: Context) -> None:
        # The spacing is rounded once, so that the wake-up and the appointment are the same tick.
        now = context.tag().ticks
        spacing = context.to_ticks(context.random().exponential(1 / self._greatest_rate))
        context.schedule(self._wake, self._value, Time.from_ticks(spacing))  # It reports overflow.
        self._due = min(now + spacing, _MOST_TICKS)
        context.appoint(self._type, self._number, Time.from_ticks(self._due))
