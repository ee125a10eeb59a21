"""The workloads on the standard HLA API beside the native SDK, and updates among many objects."""

import contextlib
import subprocess
import tempfile
from functools import partial
from pathlib import Path

import systems
from measuring import measure, target

CARRIAGE = "<transportation>HLAreliable</transportation><order>TimeStamp</order>"
DATA = "<name>Data</name><dataType>NA</dataType>"
FEW, MANY = 100, 100_000
PATIENCE = 120  # Seconds beyond a run's length, after which it has hung.


def fom_text(size):
    def interaction(name, more=""):
        return f"<interactionClass><name>{name}</name>{CARRIAGE}{more}</interactionClass>"

    addresses = "".join(interaction(f"To{place}") for place in range(size))
    return f"""<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
        <objects><objectClass><name>HLAobjectRoot</name>
          <objectClass><name>Thing</name><attribute>{DATA}{CARRIAGE}</attribute></objectClass>
        </objectClass></objects>
        <interactions><interactionClass><name>HLAinteractionRoot</name>
          {interaction("Stop")}
          {interaction("Message", f"<parameter>{DATA}</parameter>{addresses}")}
        </interactionClass></interactions>
        </objectModel>"""


def outputs(workload, size, transport, seconds, objects):
    """What each federate prints."""
    with tempfile.TemporaryDirectory() as folder, contextlib.ExitStack() as running:

        def start(*words, **pipes):
            process = subprocess.Popen([str(word) for word in words], text=True, **pipes)
            running.enter_context(process)
            running.callback(process.terminate)
            return process

        fom = Path(folder) / "bench.xml"
        fom.write_text(fom_text(size))
        listen = "tcp://127.0.0.1:0" if transport == "tcp" else f"ipc://{folder}/rti"
        rti = start(systems.TACTUS, "rti", "--listen", listen, stderr=subprocess.PIPE)
        words = systems.PROGRAMS / "bench-hla-workloads", rti.stderr.readline().split()[-1], fom
        federates = [
            start(*words, workload, place, size, seconds, objects, stdout=subprocess.PIPE)
            for place in range(size)
        ]
        assert all(federate.wait(seconds + PATIENCE) == 0 for federate in federates), workload
        return [federate.stdout.read().split() for federate in federates]


def standard_api(workload, size, transport, seconds, objects=0):
    """Steps, hops, messages, events or updates a second."""
    lines = outputs(workload, size, transport, seconds, objects)
    elapsed, steps = map(float, lines[0][:2])
    sent, sent_sum, received, received_sum = (
        sum(int(line[column]) for line in lines) % 2**64 for column in range(2, 6)
    )
    assert (received, received_sum) == (sent, sent_sum), lines
    expected = {"lockstep": size * steps + size - 1, "ring": steps}
    expected |= {"stream": 1000 * steps, "objects": 1000 * steps}
    assert sent == expected.get(workload, sent), lines
    done = {"lockstep": steps, "sparse": steps, "phold": sent - 16 * size}
    return done.get(workload, sent) / elapsed


def workloads(options, sizes, units):
    for workload in sizes:
        for transport in ("tcp", "ipc"):
            for size in sizes[workload]:
                arguments = (workload, size, transport, options.seconds)
                runs = {
                    (f"tactus-{transport}", size): partial(systems.tactus, *arguments),
                    (f"tactus-{transport}-hla", size): partial(standard_api, *arguments),
                }
                native, hla = measure(
                    options, workload, units.get(workload, "steps/s"), runs
                ).values()
                target(f"{workload} N={size} {transport}, HLA over the SDK", hla / native, 0.8)


def objects(options):
    """Each update is of an object picked at random, so no cache hides the number of them."""
    for transport in ("tcp", "ipc"):
        run = partial(standard_api, "objects", 2, transport, options.seconds)
        runs = {(f"tactus-{transport}-{count}", 2): partial(run, count) for count in (FEW, MANY)}
        few, many = measure(options, "hla-objects", "updates/s", runs).values()
        what = f"cost of an update among {MANY:,} objects over that among {FEW}, {transport}"
        target(what, few / many, most=1.5)
