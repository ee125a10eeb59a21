"""A federation whose members crash, stand still or stray when a test plans it: a ⇄ b.

Each stirs what it hears into a sum and sends that on, so one event lost or doubled changes all that
follows. The plan is not in the file, so the undisturbed run is of the very same federation.
"""

import json
import os
import signal

from harness import query, wait_until

UNTIL = 30

START = """
    global plan
    with open(f"{name}.lives", "a") as lives:
        life = lives.tell()
        lives.write("x")
    plans = json.load(open("plans.json")).get(name, [])
    plan = plans[life] if life < len(plans) else {}
    if plan.get("dies") == "start":
        os.kill(os.getpid(), 9)
    if plan.get("holds") == "start":
        hold(name)
    state.update(sum=1)
    return {"rollback": params["saves"], "declare": {"x": "", "sum": ""} | plan.get("declares", {})}
"""
STEP = """
    if plan.get("dies") == time:
        os.kill(os.getpid(), plan.get("signal", 9))
    if plan.get("holds") == time:
        hold(name)
    if plan.get("errs") == time:
        return {"error": "the tank has burst"}
    for value in [round(time), *values]:
        state["sum"] = (31 * state["sum"] + value) % 1_000_003
    sent = -1 if plan.get("strays") == time else state["sum"]
    return publish("x", sent) | {"set": {"sum": state["sum"]}, "done": time == params.get("ends")}
"""


def sums(until):
    """What either has as its sum at each second, worked out with no Tactus."""
    found = [31]
    for time in range(1, until + 1):
        found.append((31 * (31 * found[-1] + time) + found[-1]) % 1_000_003)
    return found


class Pair:
    """`keys` are those of `b`."""

    def __init__(self, lab, saves=False, params=None, **keys):
        self._lab, self._saves = lab, saves
        self.folder = lab.folder / "out"
        self.member("a", "b")
        self.member("b", "a", params, **keys)
        measures = {"a": "a.sum", "b": "b.sum", "mean": "time_avg(a.sum)"}
        lab.federation(until=UNTIL, journal=True, checkpoint_period="1 ms", measures=measures)
        self.plan()

    def member(self, name, source, params=None, **keys):
        keys = {"step": 1, "lookahead": 1, "inputs": {"in": f"{source}.x"}} | keys
        self._lab.stdio(name, START, STEP, params={"saves": self._saves} | (params or {}), **keys)

    def plan(self, **plans):
        """For each federate, a list with the plan of each of its next processes."""
        for pattern in ("*.lives", "*.reached", "*.released"):
            for file in self._lab.folder.glob(pattern):
                file.unlink()
        (self._lab.folder / "plans.json").write_text(json.dumps(plans))

    def lives(self, name):
        return len((self._lab.folder / f"{name}.lives").read_text())

    @staticmethod
    def words(out="out"):
        records = ('record.attributes=["a.sum", "b.sum"]', 'record.topics=["b.x"]')
        return "--out", out, "--set", records[0], "--set", records[1]

    def outcome(self, run, out="out"):
        return run.answer, query(self._lab.folder / out, "SELECT * FROM records")

    def undisturbed(self, *words):
        """Has no journal either."""
        self.plan()
        plain = ("--set", "federation.journal=false", "--set", "b.restart=0")
        run = self._lab.run(*self.words("undisturbed"), *plain, *words, sync="sequential")
        return self.outcome(run, "undisturbed")

    def start(self, *words, **plans):
        self.plan(**plans)
        return self._lab.start(*self.words(), *words)

    def resume(self, *words, **plans):
        self.plan(**plans)
        return self._lab.tactus("resume", "out", "--json", *words)

    def replay(self, *words, **plans):
        self.plan(**plans)
        return self._lab.tactus("replay", "out", "b", "--json", *words)

    def stop(self, run, time, number=signal.SIGKILL):
        """Signals the RTI of a run whose `b` holds, once its books reach `time`, if given."""
        self._lab.reached("b")
        reached = f"SELECT * FROM run WHERE time >= {time}"
        wait_until(lambda: time is None or query(self.folder, reached), "the records")
        os.kill(run.pid, number)
        if number != signal.SIGKILL:
            self._lab.release("b")
        run.wait(-number if number == signal.SIGKILL else 128 + number)
        self._lab.await_no_process()

    def segments(self):
        return sorted((self.folder / "journal").glob("*.segment"))
