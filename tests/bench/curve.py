"""What CURVE costs: the same runs over loopback, with keys and without."""

import json
import subprocess
import tempfile
from functools import partial
from pathlib import Path

import systems
from measuring import measure
from systems import TACTUS

SIZE = 2


def rate(workload, seconds, with_keys):
    """Steps or messages a second."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        file = folder / "bench.toml"
        file.write_text(systems.federation_text(workload, SIZE, seconds))
        systems.output_of(TACTUS, "keys", file, "--out", folder / "keys")
        keys = ["--keys", folder / "keys"] if with_keys else []
        words = [TACTUS, "rti", file, "--listen", "tcp://127.0.0.1:0", "--out", folder / "run"]
        with subprocess.Popen(
            [*words, "--json", *keys], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
        ) as rti:
            address = rti.stderr.readline().split()[-1]
            joins = [
                subprocess.Popen([TACTUS, "join", file, f"f{place}", "--rti", address, *keys])
                for place in range(SIZE)
            ]
            result = json.loads(rti.communicate()[0])
        assert all(join.wait() == 0 for join in joins), result
    return systems.rate_of(workload, SIZE, result)


def cost(options):
    for workload, unit in (("lockstep", "steps/s"), ("stream", "messages/s")):
        runs = {
            (system, SIZE): partial(rate, workload, options.seconds, with_keys)
            for system, with_keys in (("tactus-tcp", False), ("tactus-curve", True))
        }
        plain, curve = measure(options, f"curve-{workload}", unit, runs).values()
        print(f"RESULT tactus-curve cost-{workload} N={SIZE} {100 * (1 - curve / plain):.0f} %")
