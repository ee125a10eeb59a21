"""Lockstep from Python, beside the Python packages of HELICS and mosaik."""

import json
import math
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import systems
from measuring import measure, target

SCRIPTS = Path(__file__).resolve().parent / "lockstep"
VENV = systems.ROOT / "build" / "venv" / "bin" / "python"
PYTHON = VENV if VENV.exists() else Path(sys.executable)
SIZES = (2, 8)
TRIAL_STEPS = 300

# HELICS's manual ranks its cores, from the fastest: ipc, udp, tcp, zmq. Its udp may lose messages.
PEERS = {
    "helics": {"helics-ipc": "ipc", "helics-tcp": "tcp", "helics-zmq": "zmq"},
    "mosaik": {"mosaik-tcp": "cache", "mosaik-tcp-uncached": "none"},
}


def installed(module):
    words = [PYTHON, "-c", f"import {module}"]
    if subprocess.run(words, capture_output=True, check=False).returncode == 0:
        return True
    print(f"SKIPPED {module}: {PYTHON} cannot import it", flush=True)
    return False


def on_tactus(size, transport, steps):
    text = f'[federation]\nuntil = {steps}\n[measures]\nrate = "f0.rate"\n'
    for place in range(size):
        text += f"""
            [[federate]]
            name = "f{place}"
            command = {json.dumps([str(PYTHON), str(SCRIPTS / "on_tactus.py")])}
            lookahead = 1
            params.steps = {steps}
            inputs.in = "f{(place - 1) % size}.out"
            """
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "bench.toml"
        file.write_text(text)
        result = systems.run(file, {"federation.transport": transport})
    assert result["stats"]["events"] == size * steps, result
    return result["measures"]["rate"]


def on_peer(peer, size, setting, steps):
    return float(systems.output_of(PYTHON, SCRIPTS / f"on_{peer}.py", size, steps, setting))


def lasting(seconds, run):
    """The peers cannot stop on the wall clock, so a trial says how many steps take that long."""
    return partial(run, max(2, math.ceil(seconds * run(TRIAL_STEPS))))


def python(options):
    if not installed("tactus"):
        return
    peers = {peer: settings for peer, settings in PEERS.items() if installed(peer)}
    for size in SIZES:
        runs = {f"tactus-{each}": partial(on_tactus, size, each) for each in ("tcp", "ipc")}
        for peer, settings in peers.items():
            runs |= {name: partial(on_peer, peer, size, each) for name, each in settings.items()}
        runs = {(name, size): lasting(options.seconds, run) for name, run in runs.items()}
        medians = measure(options, "python-lockstep", "steps/s", runs)
        rates = {name: rate for (name, _), rate in medians.items()}
        for settings in peers.values():
            over_tcp = [name for name in settings if not name.endswith("-ipc")]
            for ours, theirs in (("tactus-tcp", over_tcp), ("tactus-ipc", settings)):
                best = max(theirs, key=rates.get)
                target(f"python-lockstep N={size} {ours} over {best}", rates[ours] / rates[best], 3)
