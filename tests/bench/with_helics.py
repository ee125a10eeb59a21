"""Runs federations on HELICS, from the package that its makers put on PyPI."""

import functools
import importlib.util
import uuid
from functools import partial
from pathlib import Path

import peers

# Its manual ranks the cores, from the fastest: mpi, ipc, udp, tcp, zmq. The package has no mpi, and
# udp may lose messages. With global time, the broker decides and not the federates.
CORES = ("ipc", "tcp", "zmq")
TIMINGS = {"": "", "-global": "--globaltime"}
PATIENCE = 4  # Seconds beyond a run's length, after which it has hung.


@functools.cache
def prefix():
    package = importlib.util.find_spec("helics")
    if package is None:
        print("SKIPPED helics: it is not installed", flush=True)
        return None
    return Path(package.origin).parent / "install"


@functools.cache
def program():
    library = prefix() / "lib64"
    flags = ("-isystem", prefix() / "include", f"-L{library}", f"-Wl,-rpath,{library}", "-lhelics")
    return peers.compile_program("helics_workloads.cpp", "helics-workloads", *flags)


def outputs(command, size, core, timing, patience):
    """Each federate is `command` with its place, the size, the core and the core's arguments."""
    name = f"tactus-bench-{uuid.uuid4().hex[:12]}"
    if core == "ipc":
        own, theirs = f"--local_interface={name}", [f"--broker_address={name}"] * size
    else:
        port, *others = peers.free_ports(size + 1)
        own = f"--local_interface=127.0.0.1 --port={port}"
        to_broker = f"--broker_address=127.0.0.1 --brokerport={port} --local_interface=127.0.0.1"
        theirs = [f"{to_broker} --localport={each}" for each in others]
    options = f"-t {core} --name={name} --federates={size} --loglevel=error {timing} {own}"
    federates = [
        [*command, place, size, core, f"--name={name}-{place} --federates=1 --loglevel=error {way}"]
        for place, way in enumerate(theirs)
    ]
    try:
        return peers.outputs(
            [prefix() / "bin" / "helics_broker", *options.split()], federates, patience
        )
    finally:
        for left in Path("/dev/shm").glob(f"*{name.rpartition('-')[2]}*"):
            left.unlink()


def best(rate, size, seconds, length, rate_of_length=1):
    """The fastest setting over tcp and the fastest of all, by Tactus's transport of that reach.

    Each is a name and a run. `rate` takes a function that runs a command as each federate, and a
    length.
    """
    if prefix() is None:
        return {}
    trials = {}
    for core in CORES:
        for suffix, timing in TIMINGS.items():
            start = partial(
                outputs, size=size, core=core, timing=timing, patience=3 * seconds + PATIENCE
            )
            attempt = partial(peers.trial, partial(rate, start), seconds, length, rate_of_length)
            trials[f"helics-{core}{suffix}"] = attempt
    return peers.Settings(trials).by_reach(lambda name: "ipc" not in name)


def best_on(workload, size, seconds):
    def rate(start, until):
        return peers.rate_of(workload, start([program(), workload, until]))

    # A delay in phold is 2 s on average.
    work = {"stream": 1000, "phold": 8 * size}.get(workload, 1)
    length = {"stream": 20, "phold": 40, "sparse": 2000}.get(workload, 1600 // size)
    return best(rate, size, seconds, length, work)
