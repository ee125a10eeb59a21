"""The benchmark of what the journal costs."""

import statistics
import tempfile
from functools import partial
from operator import truediv
from pathlib import Path

import stopping
import systems
from measuring import measure, target

MOST = 1.1


def lockstep(size, seconds, journal):
    """Steps a second."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "lockstep.toml"
        file.write_text(systems.federation_text("lockstep", size, seconds))
        result = systems.run(file, {"federation.journal": journal})
    return result["stats"]["events"] / size / result["measures"]["seconds"]


def judge(options, workload, size, unit, rate):
    """Each ratio is taken within one round, since the machine drifts."""
    rates = {"false": [], "true": []}

    def run(journal):
        rates[journal].append(rate(journal))
        return rates[journal][-1]

    runs = {("tactus", size): partial(run, "false"), ("tactus-journal", size): partial(run, "true")}
    measure(options, workload, unit, runs)
    ratio = statistics.median(map(truediv, rates["false"], rates["true"]))
    target(f"{workload} N={size} time with a journal over that with none", ratio, most=MOST)


def torus(contest, journal):
    """Events a second, with the bundled kind of condition."""
    condition = f"{stopping.TORUS} >= {contest.count}"
    stats = contest.run({"stop.when": condition, "federation.journal": journal})["stats"]
    return stats["events"] / stats["wall_seconds"]


def journal(options):
    for size in (2, 8):
        judge(options, "lockstep", size, "steps/s", partial(lockstep, size, options.seconds))
    for size in (2, 4):
        contest = stopping.Contest("torus", {"torus.count": size}, options.seconds, stopping.TORUS)
        judge(options, "torus", size, "events/s", partial(torus, contest))
