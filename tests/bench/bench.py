"""Runs the benchmarks of docs/performance.md, and holds the figures against their targets."""

import argparse
import math
import statistics
from functools import partial
from pathlib import Path

import across_containers
import bindings
import curve
import hla
import languages
import observing
import optimism
import recovery
import rivalry
import stopping
import systems
from measuring import measure, target
from systems import PHOLD_EVENTS_A_SECOND

SIZES = {"lockstep": (2, 8, 32), "ring": (2, 8), "stream": (2,), "phold": (2, 8), "sparse": (16,)}
UNITS = {"ring": "hops/s", "stream": "messages/s", "phold": "events/s"}
WORK = 10e-6


def federate_workload(options, workload):
    has_floor = workload in ("lockstep", "ring")
    for transport in ("tcp", "ipc"):
        for size in SIZES[workload]:
            arguments = (workload, size, transport, options.seconds)
            runs = {(f"tactus-{transport}", size): partial(systems.tactus, *arguments)}
            if has_floor:
                runs[f"floor-{transport}", size] = partial(systems.floor, *arguments)
            ours, *floor = measure(options, workload, UNITS.get(workload, "steps/s"), runs).values()
            if has_floor:
                target(f"{workload} N={size} {transport} over the floor", ours / floor[0], 0.7)


def entity_phold(options):
    def ours(until, size, transport="ipc", sync="auto", work=0, checksum=False):
        values = {"phold.count": size, "phold.params.work": work}
        values |= {"measures.checksum": "sum(node.checksum)"} if checksum else {}
        values |= {"federation.transport": transport, "federation.sync": sync}
        return partial(systems.entity_phold, until, systems.bare_heap(until)[0], values)

    # Long enough for the bare heap; the slowest runs get a third of it.
    until = math.ceil(1.1 * options.seconds * systems.bare_heap(50)[1] / PHOLD_EVENTS_A_SECOND)
    runs = {("bare-heap", 1): lambda: systems.bare_heap(until)[1]}
    for transport in ("tcp", "ipc"):
        runs |= {(f"tactus-{transport}", size): ours(until, size, transport) for size in (1, 2)}
    runs["tactus-ipc-timewarp", 2] = ours(math.ceil(until / 3), 2, sync="timewarp")
    ours(1, 2, checksum=True)()  # The same events as the bare heap, and not only as many.
    rates = measure(options, "entity-phold", "events/s", runs)
    ratio = rates["tactus-ipc", 1] / rates["bare-heap", 1]
    target("entity-phold N=1 over the bare heap", ratio, 0.5)

    until = math.ceil(2 * options.seconds / WORK / PHOLD_EVENTS_A_SECOND)
    runs = {("tactus-ipc", size): ours(until, size, work=WORK) for size in (1, 2)}
    one, two = measure(options, "entity-phold-10us", "events/s", runs).values()
    target("entity-phold-10us N=2 over N=1", two / one, 1.5)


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


def main():
    benchmarks = {name: partial(federate_workload, workload=name) for name in SIZES}
    benchmarks |= {"entity-phold": entity_phold, "memory": memory}
    benchmarks |= {"wargame": rivalry.wargame, "protocols": rivalry.protocols}
    benchmarks |= {"table-iv": optimism.table_iv, "auto": optimism.auto}
    benchmarks |= {"tight-phold": optimism.tight_phold, "memory-limit": optimism.memory_limit}
    benchmarks |= {"simulated-table-iv": optimism.simulated_table_iv}
    benchmarks |= {"stop-cost": stopping.stop_cost, "stop-algorithms": stopping.stop_algorithms}
    benchmarks |= {"curve": curve.cost, "journal": recovery.journal}
    benchmarks |= {"containers": across_containers.compare, "observing": observing.cost}
    benchmarks |= {"recording": stopping.recording}
    benchmarks |= {"languages": languages.languages, "python": bindings.python}
    benchmarks |= {
        "hla": partial(hla.workloads, sizes=SIZES, units=UNITS),
        "hla-objects": hla.objects,
    }
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("workloads", nargs="*", metavar="WORKLOAD", help=", ".join(benchmarks))
    parser.add_argument("--repeats", type=int, default=5, help="runs for each median")
    parser.add_argument("--seconds", type=float, default=2, help="the least length of a run")
    parser.add_argument("--plot", type=Path, help="where `protocols` writes its plot, as SVG")
    options = parser.parse_args()
    for name in options.workloads:
        if name not in benchmarks:
            parser.error(f'there is no workload "{name}". There are: {", ".join(benchmarks)}')
    for name in options.workloads or benchmarks:
        benchmarks[name](options)


if __name__ == "__main__":
    main()
