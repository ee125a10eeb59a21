"""Takes medians, and prints them and their targets."""

import math
import statistics


def measure(options, workload, unit, runs):
    """Takes turns among `runs`, so that a drift of the machine touches them alike."""
    samples = {key: [] for key in runs}
    for _ in range(options.repeats):
        for key, run in runs.items():
            samples[key].append(run())
    medians = {key: statistics.median(values) for key, values in samples.items()}
    for (system, size), median in medians.items():
        figure = f"{median:.3g}" if median < 100 else f"{median:.0f}"
        processes = f" N={size}" if size else ""
        print(f"RESULT {system} {workload}{processes} {figure} {unit}", flush=True)
    return medians


def target(what, value, least=-math.inf, most=math.inf):
    bound = f"at least {least}" if most == math.inf else f"at most {most}"
    verdict = "met" if least <= value <= most else "MISSED"
    print(f"TARGET {what}: {value:.2f}, {bound}: {verdict}", flush=True)
