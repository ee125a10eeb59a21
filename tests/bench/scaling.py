"""What a run costs besides its steps: memory, the start, and the RTI's share as it grows."""

import itertools
import statistics
import tempfile
import time
from functools import partial
from pathlib import Path

import systems
from measuring import measure, target

FEW, MANY = 8, 256


def memory(options):
    def peaks(name, values):
        samples = [systems.memory(values) for _ in range(options.repeats)]
        medians = [statistics.median(column) for column in zip(*samples, strict=True)]
        for process, median in zip(("rti", "federate"), medians, strict=True):
            print(f"RESULT tactus-tcp memory-{process}-{name} N=2 {median:.1f} MB", flush=True)
        return medians

    # With this condition, every event sends the RTI a change to keep until it is decided.
    base = {"stop.when": "sum(node.events) < 0", "stop.evaluate": "sequential"}
    # One entity leaves the second process idle, and the first nearly so.
    lone = {"phold.params.entities": 1, "phold.params.initial_events": 1}
    idle = peaks("idle", lone | {"federation.until": 2000})
    target("MB of an idle federate", idle[1], most=30)
    for sync in ("lookahead", "timewarp"):
        short, long = (
            peaks(f"{sync}-{until}", base | {"federation.sync": sync, "federation.until": until})
            for until in (50, 500)
        )
        target(f"MB of the RTI under {sync}", long[0], most=30)
        for process, before, after in zip(("RTI", "federate"), short, long, strict=True):
            # The allocator's own slack varies by a few percent from run to run.
            what = f"{process} memory under {sync}, ten times as long"
            target(what, after / before, most=1.05)


def microseconds_a_message(size, transport, sync, seconds):
    """Of the RTI's time on lockstep. A run that ends at once shows what the start takes."""
    long, short = (
        systems.result_of("lockstep", size, transport, each, sync)["stats"]
        for each in (seconds, 1e-9)
    )
    busy, messages = (long[key] - short[key] for key in ("rti_seconds", "control_messages"))
    return 1e6 * busy / messages


def scale(options):
    """Under `stepped` a message bears one event. Under `auto` it bears more among many."""
    costs = {}
    for transport, sync in itertools.product(systems.TRANSPORTS, ("stepped", "auto")):
        runs = {
            (f"tactus-{transport}-{sync}", size): partial(
                microseconds_a_message, size, transport, sync, options.seconds
            )
            for size in (FEW, MANY)
        }
        few, many = measure(options, "rti-cost", "us/message", runs).values()
        what = f"the RTI's cost of a message, N={MANY} over N={FEW}, {transport}, {sync}"
        target(what, many / few, most=2)
        if sync == "stepped":
            costs[transport] = many
    runs = {
        (f"tactus-{transport}", MANY): partial(
            systems.tactus, "lockstep", MANY, transport, options.seconds
        )
        for transport in systems.TRANSPORTS
    }
    runs["floor-shm", MANY] = partial(systems.floor, "lockstep", MANY, "shm", options.seconds)
    measure(options, "lockstep", "steps/s", runs)
    saturation(options, costs)


def start(options):
    def whole_run():
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder) / "bench.toml"
            file.write_text(systems.federation_text("lockstep", 4, 1e-9))
            began = time.perf_counter()
            systems.output_of(systems.TACTUS, "run", file, "--out", f"{folder}/run")
            return time.perf_counter() - began

    (seconds,) = measure(options, "start-and-end", "s", {("tactus-shm", 4): whole_run}).values()
    target("seconds for a run of four federates", seconds, most=0.1)


def saturation(options, costs):
    """Where the RTI's one thread is always busy, with cores enough for all the federates."""

    def median(run):
        samples = [run() for _ in range(options.repeats)]
        return [statistics.median(column) for column in zip(*samples, strict=True)]

    def simulate(size, sync, routing):
        output = systems.output_of(systems.PROGRAMS / "bench-saturation", size, sync, routing)
        return [float(word) for word in output.split()]

    # What a real RTI takes beyond its coordinator is the wire's, and is taken not to grow.
    inner = median(partial(simulate, MANY, "lookahead", "rti"))[1]
    for size in (1000, 10_000):
        for sync, routing in (
            ("lookahead", "rti"),
            ("lookahead", "direct"),
            ("null-messages", "direct"),
        ):
            messages, cost = median(partial(simulate, size, sync, routing))
            name = f"saturation-{sync}-{routing} N={size}"
            print(f"RESULT simulated {name} {messages:.0f} messages/step")
            print(f"RESULT simulated {name} {cost:.2f} us/message")
            for transport, measured in costs.items():
                steps = 1e6 / (messages * (measured - inner + cost))
                print(f"RESULT tactus-{transport} {name} {steps:.0f} steps/s", flush=True)
