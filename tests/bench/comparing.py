"""The workloads of federates and of entities, beside the floors and the peers."""

import math
from functools import partial

import hla
import systems
import with_helics
import with_ross
from measuring import measure, target
from systems import PHOLD_EVENTS_A_SECOND, TRANSPORTS

SIZES = {"lockstep": (2, 8, 32), "ring": (2, 8), "stream": (2,), "phold": (2, 8), "sparse": (16,)}
UNITS = {"ring": "hops/s", "stream": "messages/s", "phold": "events/s"}
OF_THE_FLOOR = {"tcp": 0.9, "shm": 0.5}
OVER_A_PEER = {"tcp": 2, "shm": 10}
REACH = {"tcp": "over tcp", "shm": "on one host"}
FAMILIES = {"conservative": ("lookahead", "null-messages"), "optimistic": ("elastic",)}
WORK = 10e-6


def hold_against(options, workload, size, unit, runs, contests):
    """Measures `runs` and the rivals in turns.

    A contest is its table, its row, the name of one of `runs`, a rival's name and run, and the
    least ratio.
    """
    runs = runs | dict(rival for _, _, _, rival, _ in contests)
    medians = measure(options, workload, unit, {(name, size): run for name, run in runs.items()})
    rates = {name: rate for (name, _), rate in medians.items()}
    for table, row, ours, (theirs, _), least in contests:
        target(f"{workload} N={size} {ours} over {theirs}", rates[ours] / rates[theirs], least)
        options.sheet.add(table, row, unit, rates[ours], theirs, rates[theirs], least)
    return rates


def federates(options, workload):
    for size in SIZES[workload]:
        row = f"{workload} {size}"
        runs, contests = {}, []
        helics = with_helics.best_on(workload, size, options.seconds) if options.peers else {}
        other_rti = hla.rivals(options, workload, size) if options.peers else {}
        for transport in TRANSPORTS:
            native, standard, reach = (
                f"tactus-{transport}",
                f"tactus-{transport}-hla",
                REACH[transport],
            )
            arguments = (workload, size, transport, options.seconds)
            runs[native] = partial(systems.tactus, *arguments)
            runs[standard] = partial(hla.ours(transport).rate, workload, size, options.seconds)
            if workload in ("lockstep", "ring"):
                floor = f"floor-{transport}", partial(systems.floor, *arguments)
                contests.append(
                    (f"The floor, {reach}", row, native, floor, OF_THE_FLOOR[transport])
                )
            for table, ours, rivals in (("HELICS", native, helics), ("HLA", standard, other_rti)):
                if transport in rivals:
                    least = OVER_A_PEER[transport]
                    contests.append((f"{table}, {reach}", row, ours, rivals[transport], least))
        rates = hold_against(
            options, workload, size, UNITS.get(workload, "steps/s"), runs, contests
        )
        for transport in TRANSPORTS:
            share = rates[f"tactus-{transport}-hla"] / rates[f"tactus-{transport}"]
            target(f"{workload} N={size} {transport}, HLA over the SDK", share, 0.8)


def entities(until, size, lookahead=0.1, work=0, checksum=False, **federation):
    values = {"phold.count": size, "phold.lookahead": lookahead, "phold.params.work": work}
    values |= {"measures.checksum": "sum(node.checksum)"} if checksum else {}
    values |= {f"federation.{key}": value for key, value in federation.items()}
    return partial(systems.entity_phold, until, systems.bare_heap(until, lookahead)[0], values)


def entity_phold(options):
    until = math.ceil(1.1 * options.seconds * systems.bare_heap(50)[1] / PHOLD_EVENTS_A_SECOND)
    runs = {("bare-heap", 1): lambda: systems.bare_heap(until)[1]}
    for transport in TRANSPORTS:
        for size in (1, 2):
            runs[f"tactus-{transport}", size] = entities(until, size, transport=transport)
    entities(1, 2, checksum=True)()  # The same events as the bare heap, and not only as many.
    rates = measure(options, "entity-phold", "events/s", runs)
    ratio = rates["tactus-shm", 1] / rates["bare-heap", 1]
    target("entity-phold N=1 over the bare heap", ratio, 0.5)

    until = math.ceil(2 * options.seconds / WORK / PHOLD_EVENTS_A_SECOND)
    runs = {("tactus-shm", size): entities(until, size, work=WORK) for size in (1, 2)}
    one, two = measure(options, "entity-phold-10us", "events/s", runs).values()
    target("entity-phold-10us N=2 over N=1", two / one, 1.5)


def ross(options):
    for lookahead in (0.1, 0.001):
        runs, contests = {}, []
        for family, syncs in FAMILIES.items():
            rival = with_ross.best(options.ross, family, lookahead, options.seconds)
            for sync in syncs:
                guess = entities(20, 2, lookahead, sync=sync)()
                until = math.ceil(1.5 * options.seconds * guess / PHOLD_EVENTS_A_SECOND)
                ours = f"tactus-shm-{sync}"
                runs[ours] = entities(until, 2, lookahead, sync=sync)
                if rival:
                    contests.append(("ROSS", f"`{sync}`, L = {lookahead}", ours, rival, 2))
        hold_against(options, f"entity-phold-L={lookahead}", 2, "events/s", runs, contests)
