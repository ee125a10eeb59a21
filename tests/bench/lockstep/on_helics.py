"""Lockstep on HELICS: `on_helics.py SIZE STEPS CORE` prints the steps a second.

This process is the broker, and each federate has its own. They step by `period`, which spares them
any negotiation of times between, and nothing is logged.
"""

import contextlib
import os
import socket
import subprocess
import sys

import helics
import ring


def federate(place, size, steps, core, arguments):
    info = helics.helicsCreateFederateInfo()
    helics.helicsFederateInfoSetCoreTypeFromString(info, core)
    helics.helicsFederateInfoSetCoreInitString(info, f"--federates=1 --loglevel=error {arguments}")
    helics.helicsFederateInfoSetTimeProperty(info, helics.HELICS_PROPERTY_TIME_PERIOD, 1)
    helics.helicsFederateInfoSetFlagOption(info, helics.HELICS_FLAG_UNINTERRUPTIBLE, True)
    helics.helicsFederateInfoSetFlagOption(info, helics.HELICS_FLAG_TERMINATE_ON_ERROR, True)
    me = helics.helicsCreateValueFederate(f"f{place}", info)
    out = helics.helicsFederateRegisterGlobalTypePublication(me, f"out{place}", "int", "")
    source = helics.helicsFederateRegisterSubscription(me, f"out{(place - 1) % size}", "")
    link = ring.Link(steps)
    helics.helicsFederateEnterExecutingMode(me)
    helics.helicsPublicationPublishInteger(out, ring.FIRST)
    for step in range(1, steps + 1):
        assert helics.helicsFederateRequestTime(me, step) == step
        value = link.answer(helics.helicsInputGetInteger(source))
        helics.helicsPublicationPublishInteger(out, value)
    helics.helicsFederateDisconnect(me)
    print(link.rate)


def free_ports(count):
    """Each has a free one above it too, which the zmq core uses."""
    ports = []
    with contextlib.ExitStack() as held:
        while len(ports) < count:
            first, second = (held.enter_context(socket.socket()) for _ in range(2))
            first.bind(("127.0.0.1", 0))
            port = first.getsockname()[1]
            with contextlib.suppress(OSError, OverflowError):
                second.bind(("127.0.0.1", port + 1))
                for each in (port, port + 1):
                    datagrams = held.enter_context(socket.socket(type=socket.SOCK_DGRAM))
                    datagrams.bind(("127.0.0.1", each))
                ports.append(port)
    return ports


def federation(size, steps, core):
    name = f"tactus-bench-{os.getpid()}"
    if core == "ipc":
        own, theirs = f"--local_interface={name}", [f"--broker_address={name}"] * size
    else:
        port, *others = free_ports(size + 1)
        own = f"--local_interface=127.0.0.1 --port={port}"
        to_broker = f"--broker_address=127.0.0.1 --brokerport={port} --local_interface=127.0.0.1"
        theirs = [f"{to_broker} --localport={each}" for each in others]
    broker = helics.helicsCreateBroker(core, name, f"--federates={size} --loglevel=error {own}")
    assert helics.helicsBrokerIsConnected(broker)
    with contextlib.ExitStack() as stack:
        processes = []
        for place, arguments in enumerate(theirs):
            words = [sys.executable, __file__, *sys.argv[1:], str(place), arguments]
            processes.append(stack.enter_context(subprocess.Popen(words, stdout=subprocess.PIPE)))
            stack.callback(processes[-1].kill)
        rates = [float(process.communicate(timeout=120)[0]) for process in processes]
    helics.helicsBrokerWaitForDisconnect(broker, 1000)
    print(rates[0])


if __name__ == "__main__":
    size, steps, core, *own = sys.argv[1:]
    if own:
        federate(int(own[0]), int(size), int(steps), core, own[1])
    else:
        federation(int(size), int(steps), core)
    helics.helicsCloseLibrary()
