"""The work of one federate in lockstep, which is the same for every system."""

import time

FIRST = 1


def scramble(bits):
    """Below 2^53, since some systems carry it as JSON."""
    return (bits * 6364136223846793005 + 1442695040888963407) % 2**53


class Link:
    """Checks each value from the neighbour, and times the steps from the first to the last."""

    def __init__(self, steps):
        self._left, self._steps = steps, steps
        self._expected = FIRST
        self.rate = None

    def answer(self, value):
        assert value == self._expected, "what arrived is not what was sent"
        self._expected = scramble(value)
        if self._left == self._steps:
            self._began = time.perf_counter()
        self._left -= 1
        if self._left == 0:
            self.rate = (self._steps - 1) / (time.perf_counter() - self._began)
        return self._expected
