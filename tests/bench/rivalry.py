"""Benchmarks that hold the protocols against each other."""

import math
from functools import partial

import plot
import systems
from measuring import measure, target

# Name: the bundled model, its processes, a first guess at `until`, and settings.
MODELS = {
    "torus": ("torus", 4, 1000, {"stop.when": ""}),
    "phold-tight": ("phold", 2, 0.02, {"phold.lookahead": 0.001}),
    "wargame-sparse": ("wargame", 16, 100, {"wargame.params.coverage": 0.05}),
    "ctmc": ("ctmc", 2, 1, {}),
}


def speed(file, until, values):
    """Simulated seconds a second."""
    result = systems.run(file, values | {"federation.until": until})
    return result["time"] / result["stats"]["wall_seconds"]


def lasting(seconds, file, until, values):
    """A run that is made long enough to take `seconds`."""
    while (taken := until / speed(file, until, values)) < seconds / 4:
        until *= 4
    return partial(speed, file, until * max(1, 1.2 * seconds / taken), values)


def wargame(options):
    variants = {
        "stepped": {"federation.sync": "stepped"},
        "piggyback": {"federation.sync": "piggyback"},
        "superstep": {"federation.sync": "superstep"},
        "superstep-cap10": {"federation.sync": "superstep", "federation.superstep_cap": 10},
    }
    for coverage in (0.05, 0.25, 0.5, 1, "phased"):
        values = {"wargame.count": 16, "wargame.params.coverage": coverage}
        if coverage == "phased":
            # Sparse, dense and sparse again, the same for every protocol.
            steps = math.ceil(1000 * options.seconds)
            values |= {"wargame.params.coverage": 0.05, "wargame.params.phase_steps": steps}
            make = partial(partial, speed, systems.bundled("wargame"), 3 * steps)
        else:
            make = partial(lasting, options.seconds, systems.bundled("wargame"), 200)
        runs = {(f"tactus-shm-{name}", 16): make(values | how) for name, how in variants.items()}
        name = f"wargame-{coverage}"
        stepped, piggyback, superstep, _ = measure(options, name, "steps/s", runs).values()
        if coverage == 0.05:
            target(f"{name} piggyback over stepped", piggyback / stepped, 8)
        target(f"{name} superstep over the better", superstep / max(stepped, piggyback), 0.95)


def protocols(options):
    speeds = {}
    for name, (model, size, until, values) in MODELS.items():
        runs = {
            (f"tactus-shm-{sync}", size): lasting(
                options.seconds / 4,
                systems.bundled(model),
                until,
                values | {f"{model}.count": size, "federation.sync": sync},
            )
            for sync in systems.protocols()
        }
        medians = measure(options, name, "simulated-s/s", runs).values()
        speeds[name] = dict(zip(systems.protocols(), medians, strict=True))
    (options.out / "protocols.svg").write_text(plot.bars(speeds))
