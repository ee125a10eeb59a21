"""Runs the phold model that comes with ROSS, on two ranks."""

import os
import re
import shutil
import tempfile
from functools import partial

import peers
import systems
from systems import PHOLD_EVENTS_A_SECOND

RANKS = 2
# Its optimistic scheduler is tuned by the events in a batch, the batches between two GVTs, and the
# groups of entities that roll back together.
SETTINGS = {
    "conservative": {"": "--synch=2", "-batch64": "--synch=2 --batch=64"},
    "optimistic": {
        "": "--synch=3",
        **{
            f"-{batch}x{interval}": f"--synch=3 --nkp=512 --batch={batch} --gvt-interval={interval}"
            for batch, interval in ((8, 128), (16, 16), (16, 256), (64, 16))
        },
    },
}


def rate(program, lookahead, options, until):
    """Committed events a second, by its own clock, which leaves out the start."""
    launch = ["mpirun", "-np", RANKS, *(["--allow-run-as-root"] if os.geteuid() == 0 else [])]
    model = f"--nlp={1024 // RANKS} --start-events=16 --remote=0.25 --mean=1 --memory=32768"
    words = f"{model} {options} --lookahead={lookahead} --end={until}".split()
    with tempfile.TemporaryDirectory() as scratch:  # It leaves its statistics where it runs.
        text = systems.output_of(*launch, program, *words, cwd=scratch)
    events, speed = (
        float(re.search(rf"{label}\s+([\d.]+)", text)[1])
        for label in ("Net Events Processed", r"Event Rate \(events/sec\)")
    )
    # Its random numbers are its own, so only the mean of the count is known.
    if abs(events / (until * PHOLD_EVENTS_A_SECOND) - 1) > 0.02:
        raise peers.Failed(f"it has committed {events:.0f} events up to {until}")
    return speed


def best(prefix, family, lookahead, seconds):
    """The name and the run of its fastest setting; none if it is not there."""
    programs = [each for each in prefix.rglob("phold") if each.is_file()] if prefix else []
    if not programs or not shutil.which("mpirun"):
        print("SKIPPED ross: it needs mpirun, and --ross with a folder that has its phold")
        return None
    trials = {
        f"ross-{family}{suffix}": partial(
            peers.trial,
            partial(rate, programs[0], lookahead, options),
            seconds,
            40,
            PHOLD_EVENTS_A_SECOND,
        )
        for suffix, options in SETTINGS[family].items()
    }
    return peers.Settings(trials).fastest()
