"""Benchmarks of Elastic Time and of `auto`."""

import math
import statistics
import subprocess
from functools import partial

import systems
from measuring import measure, target
from rivalry import lasting, speed

# Name: its file, its processes, a first guess at `until`, and the paper's ratio.
TABLE_IV = {
    "lgrain": ("federation", 4, 10, 1.16),
    "msg-bias": ("federation", 4, 40, 2.01),
    "asym": ("federation", 4, 30, 1.45),
    "echo": ("echo", 4, 1000, math.inf),
    "chase": ("chase", 8, 300, 1.21),
    "phases-msg": ("federation", 4, 25, 1.40),
}

# Name: the bundled model, a first guess at `until`, and settings.
MODELS = {
    "torus": ("torus", 10000, {"stop.when": ""}),
    "phold": ("phold", 10, {}),
    "phold-tight": ("phold", 0.2, {"phold.lookahead": 0.001}),
    "wargame": ("wargame", 100, {}),
    "ctmc": ("ctmc", 20, {}),
    "elastic": ("elastic", 2, {}),
    "tank": ("tank", 50, {"stop.when": ""}),
    "feeder": ("feeder", 6000, {"stop.when": "", "house.params.growth": 0}),
}


def fastest(runs, keep):
    """Screens `runs` with one go each. Those kept are measured anew, so luck does not count."""
    speeds = {key: run() for key, run in runs.items()}
    return sorted(speeds, key=speeds.get, reverse=True)[:keep]


def table_iv(options):
    for name, (stem, size, until, paper) in TABLE_IV.items():
        file = systems.bundled("elastic").with_stem(stem)
        values = {"elastic.params.workload": name} if stem == "federation" else {}
        tuned = values | {"federation.sync": "elastic"}
        # Wall seconds for a simulated second. With that as s, a process waits for the others.
        pace = 1 / speed(file, until, tuned)
        fixed = [tuned | {"federation.elastic_scale": pace * 4.0**step} for step in range(-5, 3)]
        screen = {
            index: partial(speed, file, options.seconds / pace / 2, how)
            for index, how in enumerate(fixed)
        }
        ways = {"timewarp": values | {"federation.sync": "timewarp"}, "elastic": tuned}
        for index in fastest(screen, 2):
            ways[f"elastic-s={fixed[index]['federation.elastic_scale']:.2g}"] = fixed[index]
        runs = {
            (f"tactus-shm-{way}", size): partial(speed, file, 1.5 * options.seconds / pace, how)
            for way, how in ways.items()
        }
        plain, self_tuned, *best = measure(options, name, "simulated-s/s", runs).values()
        print(f"PAPER {name} timewarp over elastic: {paper}, here {self_tuned / plain:.2f}")
        target(f"{name} time of elastic over timewarp", plain / self_tuned, most=1.05)
        most = 1.2 if name == "echo" else 1.1
        target(f"{name} time of the tuner over the best s", max(best) / self_tuned, most=most)


def simulated_table_iv(options):
    flags = ["--machine", "all", "--seeds", str(options.repeats)]
    subprocess.run([systems.PROGRAMS / "tactus-table-iv", *flags], check=True)


def memory_limit(options):
    limit = 32
    usual = math.ceil(options.seconds / 50e-6)
    medians = []
    for steps in (usual, 10 * usual):
        samples = [systems.flood(steps, limit) for _ in range(options.repeats)]
        medians.append([statistics.median(column) for column in zip(*samples, strict=True)])
        for process, median in zip(("rti", "source", "sink"), medians[-1], strict=True):
            print(f"RESULT tactus-tcp flood-{process}-{steps} N=2 {median:.1f} MB", flush=True)
    target(
        "MB of source or sink in any long run", max(max(each[1:]) for each in samples), most=limit
    )
    target("RTI memory in a flood, ten times as long", medians[1][0] / medians[0][0], most=1.05)


def auto(options):
    for name, (model, until, values) in MODELS.items():
        file = systems.bundled(model)

        def under(sync, seconds, file=file, until=until, values=values):
            return lasting(seconds, file, until, values | {"federation.sync": sync})

        fixed = [
            sync for sync in systems.protocols() if systems.fits(file, sync) and sync != "auto"
        ]
        screen = {sync: under(sync, options.seconds / 6) for sync in fixed}
        # All go equally far, so that starting the processes weighs the same for each.
        reach = under("auto", options.seconds).args[1]
        runs = {
            (f"tactus-shm-{sync}", 0): partial(
                speed, file, reach, values | {"federation.sync": sync}
            )
            for sync in ("auto", *fastest(screen, 2))
        }
        chosen, *best = measure(options, name, "simulated-s/s", runs).values()
        target(f"{name} time of auto over the best protocol", max(best) / chosen, most=1.15)


def tight_phold(options):
    values = {"phold.lookahead": 0.001, "phold.params.work": 10e-6, "federation.sync": "elastic"}
    until = math.ceil(2 * options.seconds / 10e-6 / systems.PHOLD_EVENTS_A_SECOND)
    file = systems.bundled("phold")
    runs = {
        ("tactus-shm-elastic", size): partial(speed, file, until, values | {"phold.count": size})
        for size in (1, 2)
    }
    one, two = measure(options, "phold-tight-10us", "simulated-s/s", runs).values()
    target("phold-tight-10us under elastic, N=2 over N=1", two / one, 1.4)
