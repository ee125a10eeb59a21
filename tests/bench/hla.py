"""The workloads on the standard HLA API, for any RTI, and updates among many objects."""

import functools
import shlex
import tempfile
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import peers
import systems
from measuring import measure, target

CARRIAGE = "<transportation>HLAreliable</transportation><order>TimeStamp</order>"
DATA = "<name>Data</name><dataType>NA</dataType>"
FEW, MANY = 100, 100_000
PATIENCE = 60  # Seconds beyond a run's length, after which it has hung.


def fom_text(size):
    def interaction(name, more=""):
        return f"<interactionClass><name>{name}</name>{CARRIAGE}{more}</interactionClass>"

    addresses = "".join(interaction(f"To{place}") for place in range(size))
    return f"""<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
        <objects><objectClass><name>HLAobjectRoot</name>
          <objectClass><name>Thing</name><attribute>{DATA}{CARRIAGE}</attribute></objectClass>
        </objectClass></objects>
        <interactions><interactionClass><name>HLAinteractionRoot</name>
          {interaction("Stop", f"<parameter>{DATA}</parameter>")}
          {interaction("Message", f"<parameter>{DATA}</parameter>{addresses}")}
        </interactionClass></interactions>
        </objectModel>"""


@dataclass
class Rti:
    """The workloads' program for one RTI, and how to start its server."""

    program: Path
    server: list[str]
    address: str  # It and the server may have {address}, {port} and {folder} in them.

    def rate(self, workload, size, seconds, objects=0):
        """Steps, hops, messages, events or updates a second."""
        with tempfile.TemporaryDirectory() as folder:
            fom = Path(folder) / "bench.xml"
            fom.write_text(fom_text(size))
            places = {"port": peers.free_ports(1)[0], "folder": folder}
            address = self.address.format(**places)
            server = [word.format(address=address, **places) for word in self.server]
            federates = [
                [self.program, address, fom, workload, place, size, seconds, objects]
                for place in range(size)
            ]
            return peers.rate_of(workload, peers.outputs(server, federates, seconds + PATIENCE))


def ours(transport):
    address = "tcp://127.0.0.1:{port}" if transport == "tcp" else "ipc://{folder}/rti"
    server = [str(systems.TACTUS), "rti", "--listen", "{address}"]
    return Rti(systems.PROGRAMS / "bench-hla-workloads", server, address)


@functools.cache
def theirs(prefix, server, addresses):
    """The RTI under `prefix` at each of its addresses, by name."""
    if prefix is None:
        print("SKIPPED another RTI: --rti names none", flush=True)
        return {}
    headers = [each.parents[1] for each in prefix.rglob("RTI/RTI1516.h")]
    include = next(each for each in headers if (each / "RTI" / "time").is_dir())
    library = next(prefix.rglob("librti1516e*.so"))
    flags = [library, *library.parent.glob("libfedtime1516e*.so"), f"-Wl,-rpath,{library.parent}"]
    program = peers.compile_program(
        "hla_workloads.cpp", "hla-workloads", "-isystem", include, *flags
    )
    first, *rest = shlex.split(server)
    return {
        f"{prefix.name.lower()}-{address.partition(':')[0]}": Rti(
            program, [str(prefix / first), *rest], address
        )
        for address in addresses
    }


def rivals(options, workload, size):
    """That RTI's name and run at its first address, and at its fastest, by Tactus's transport."""
    rtis = theirs(options.rti, options.rti_server, tuple(options.rti_addresses))

    def trial(rti):
        run = partial(rti.rate, workload, size)
        return run(options.seconds / 8), partial(run, options.seconds)

    settings = peers.Settings({name: partial(trial, rti) for name, rti in rtis.items()})
    return settings.by_reach(lambda name: name == next(iter(rtis)))


def objects(options):
    """Each update is of an object picked at random, so no cache hides the number of them."""
    for transport in systems.TRANSPORTS:
        run = partial(ours(transport).rate, "objects", 2, options.seconds)
        runs = {(f"tactus-{transport}-{count}", 2): partial(run, count) for count in (FEW, MANY)}
        few, many = measure(options, "hla-objects", "updates/s", runs).values()
        what = f"cost of an update among {MANY:,} objects over that among {FEW}, {transport}"
        target(what, few / many, most=1.5)
