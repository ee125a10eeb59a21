"""Benchmarks of what it costs to find the stop, and to record."""

import re
import sqlite3
import statistics
import tempfile
from functools import partial
from operator import truediv
from pathlib import Path

import systems
from measuring import measure, target

EVEN = "sum(sector.collisions * (sector.id % 2 == 0))"
TORUS = "sum(server.served)"


def algorithms():
    """The manual's table, as {name: settings}."""
    keys = ("federation.sync", "stop.check", "stop.finish", "stop.evaluate", "stop.overlap")
    page = (systems.ROOT / "docs" / "termination.md").read_text()
    rows = re.findall(r"^\| (?!name)(\w+)" + r" \| `([\w-]+)`" * 5 + r" \|$", page, re.MULTILINE)
    return {name: dict(zip(keys, values, strict=True)) for name, *values in rows}


class Contest:
    """A bundled model with no condition and no measure, made long enough for a timed run."""

    def __init__(self, model, values, seconds, counter):
        self.file = systems.bundled(model)
        measures = re.findall(r"^(\w+) =", self.file.read_text().split("[measures]")[1], re.M)
        self.values = {"stop.when": ""} | {f"measures.{name}": "" for name in measures} | values
        self.until, taken = 100, 0
        while taken < seconds:
            self.until *= min(1.2 * seconds / taken, 20) if taken else 1
            result = self.run({"federation.until": self.until, "measures.count": counter})
            taken = result["stats"]["wall_seconds"]
        self.count = int(result["measures"]["count"])

    def run(self, values):
        return systems.run(self.file, self.values | values)

    def costs(self, options, workload, size, ways):
        """The time of each way over that of a run to the same instant with no condition.

        Each ratio is taken within one round, since the machine drifts by more than these differ.
        """
        end = self.run(next(iter(ways.values())))["time"]
        ways = {"no-condition": {"federation.until": end}} | ways
        taken = {way: [] for way in ways}

        def seconds(way):
            taken[way].append(self.run(ways[way])["stats"]["wall_seconds"])
            return taken[way][-1]

        runs = {(f"tactus-{way}", size): partial(seconds, way) for way in ways}
        measure(options, workload, "s", runs)
        plain = taken.pop("no-condition")
        return {way: statistics.median(map(truediv, times, plain)) for way, times in taken.items()}


def stop_cost(options):
    def judge(contest, workload, size, conditions, most=1.05, extra=None):
        ways = {name: {"stop.when": text} | (extra or {}) for name, text in conditions.items()}
        for name, ratio in contest.costs(options, workload, size, ways).items():
            target(f"{workload} N={size} time with {name} over that with none", ratio, most=most)

    for side, size, sync in (
        (3, 1, "lookahead"),
        (16, 1, "lookahead"),
        (100, 1, "lookahead"),
        (16, 2, "timewarp"),
    ):
        values = {"torus.params.side": side, "torus.count": size, "federation.sync": sync}
        contest = Contest("torus", values, options.seconds, TORUS)
        conditions = {"T0": f"{TORUS} > {contest.count}", "T1": f"{TORUS} == {contest.count}"}
        judge(contest, f"torus-{side * side}-{sync}", size, conditions)

    values = {"pucks.params.pucks": 64, "pucks.count": 1}
    contest = Contest("pucks", values, options.seconds, EVEN)
    judge(
        contest, "pucks", 1, {"P0": f"{EVEN} > {contest.count}", "P1": f"{EVEN} == {contest.count}"}
    )
    crowded = {"P2": "count(puck.sector % 2 == 0) >= 48"}
    until = {"federation.until": contest.until}
    assert contest.run(until | {"stop.when": crowded["P2"]})["time"] > contest.until / 2
    judge(contest, "pucks", 1, crowded, 1.15, until)


def stop_algorithms(options):
    for sync in ("bounded-lag", "timewarp"):
        contest = Contest(
            "torus", {"torus.count": 2, "federation.sync": sync}, options.seconds, TORUS
        )
        condition = {"stop.when": f"{TORUS} > {contest.count}", "stop.every": 1000}
        ways = {"default": {"stop.when": condition["stop.when"]}} | {
            name: condition | values
            for name, values in algorithms().items()
            if values["federation.sync"] == sync and name.upper() != "SUT"
        }
        for name, ratio in contest.costs(options, f"torus-{sync}", 2, ways).items():
            print(f"COST {name} under {sync}: {ratio:.2f}", flush=True)


def recording(options):
    values = {"record.attributes": "node.events", "phold.count": 1}

    def rows_a_second(until):
        with tempfile.TemporaryDirectory() as out:
            result = systems.run(
                systems.bundled("phold"), values | {"federation.until": until}, out
            )
            with sqlite3.connect(Path(out) / "results.sqlite") as database:
                (rows,) = database.execute("SELECT count(*) FROM samples").fetchone()
        assert rows >= 0.99 * result["stats"]["events"], (rows, result)
        return rows / result["stats"]["wall_seconds"]

    until = options.seconds * 1e6 / systems.PHOLD_EVENTS_A_SECOND
    runs = {("tactus-shm", 1): partial(rows_a_second, until)}
    (rate,) = measure(options, "recording", "rows/s", runs).values()
    target("rows recorded in a second", rate, 500_000)

    peaks = []
    for length in (until / 4, until * 10 / 4):
        settings = {"record.attributes": "node.events", "federation.until": length}
        peaks.append(statistics.median(systems.memory(settings)[0] for _ in range(options.repeats)))
        print(f"RESULT tactus-tcp recording-rti-{length:.0f} N=2 {peaks[-1]:.1f} MB", flush=True)
    target("RTI memory while recording, ten times as long", peaks[1] / peaks[0], most=1.05)
