"""What the statistics that are always on cost, and what a trace does."""

import json
import statistics
import tempfile
from functools import partial
from operator import truediv
from pathlib import Path

import systems
from measuring import measure, target

MANNERS = {"tactus-bare": ["--no-profile"], "tactus": [], "tactus-trace": ["--trace"]}


def rate(workload, size, seconds, words):
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "bench.toml"
        file.write_text(systems.federation_text(workload, size, seconds))
        words = ("run", file, "--json", "--sync", "lookahead", "--out", f"{folder}/run", *words)
        return systems.rate_of(
            workload, size, json.loads(systems.output_of(systems.TACTUS, *words))
        )


def cost(options):
    """Each ratio is taken within one round, since the machine drifts."""
    for workload, size in (("lockstep", 2), ("lockstep", 32), ("phold", 8)):
        rates = {name: [] for name in MANNERS}

        def run(name, workload=workload, size=size, rates=rates):
            rates[name].append(rate(workload, size, options.seconds, MANNERS[name]))
            return rates[name][-1]

        runs = {(name, size): partial(run, name) for name in MANNERS}
        measure(options, workload, "events/s" if workload == "phold" else "steps/s", runs)
        bare, usual, traced = rates.values()
        for what, without, with_it, most in (
            ("statistics", bare, usual, 1.02),
            ("a trace", usual, traced, 1.15),
        ):
            ratio = statistics.median(map(truediv, without, with_it))
            target(f"{workload} N={size} time with {what} over that with none", ratio, most=most)
