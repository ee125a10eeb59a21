"""What the C API and the line protocol cost on lockstep, against a program in C++."""

from functools import partial

import systems
from measuring import measure, target

FEDERATES = {
    "cpp": {},
    "c": {"program": "bench-c-lockstep"},
    "stdio": {"program": "bench-stdio-lockstep", "kind": "stdio"},
}


def languages(options):
    for transport in systems.TRANSPORTS:
        for size in (2, 8):
            lockstep = partial(systems.tactus, "lockstep", size, transport, options.seconds)
            runs = {
                (f"tactus-{transport}-{name}", size): partial(lockstep, **federate)
                for name, federate in FEDERATES.items()
            }
            cpp, c, stdio = measure(options, "lockstep", "steps/s", runs).values()
            target(f"lockstep N={size} {transport}, C over C++", c / cpp, 0.95)
            target(f"lockstep N={size} {transport}, the line protocol over C++", stdio / cpp, 0.5)
