"""Lockstep from Python, beside the Python packages of HELICS and mosaik."""

import json
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import peers
import systems
import with_helics
from measuring import measure, target

SCRIPTS = Path(__file__).resolve().parent / "lockstep"
VENV = systems.ROOT / "build" / "venv" / "bin" / "python"
PYTHON = VENV if VENV.exists() else Path(sys.executable)
SIZES = (2, 8)
TRIAL_STEPS = 300
CACHES = ("cache", "none")  # Of mosaik, which has only tcp.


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


def on_helics(start, steps):
    return float(start([PYTHON, SCRIPTS / "on_helics.py", steps])[0][0])


def on_mosaik(size, cache, steps):
    return float(systems.output_of(PYTHON, SCRIPTS / "on_mosaik.py", size, steps, cache))


def python(options):
    if not installed("tactus"):
        return
    has_mosaik = installed("mosaik")

    def trial(run, *arguments):
        return peers.trial(partial(run, *arguments), options.seconds, TRIAL_STEPS)

    for size in SIZES:
        runs = {f"tactus-{each}": trial(on_tactus, size, each)[1] for each in systems.TRANSPORTS}
        rivals = list(with_helics.best(on_helics, size, options.seconds, TRIAL_STEPS).items())
        if has_mosaik:
            trials = {f"mosaik-{way}": partial(trial, on_mosaik, size, way) for way in CACHES}
            best = peers.Settings(trials).fastest()
            rivals += [(each, best) for each in systems.TRANSPORTS]
        runs |= dict(rival for _, rival in rivals)
        runs = {(name, size): run for name, run in runs.items()}
        rates = measure(options, "python-lockstep", "steps/s", runs)
        for ours, (theirs, _) in rivals:
            ratio = rates[f"tactus-{ours}", size] / rates[theirs, size]
            target(f"python-lockstep N={size} tactus-{ours} over {theirs}", ratio, 3)
            options.sheet.add(
                f"From Python, beside {'mosaik' if 'mosaik' in theirs else 'HELICS'}",
                f"lockstep {size}, {ours}",
                "steps/s",
                rates[f"tactus-{ours}", size],
                theirs,
                rates[theirs, size],
                3,
            )
