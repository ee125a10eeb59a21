"""200 runs in which a federate or the RTI is killed at a random moment, and which all recover."""

import contextlib
import os
import random
import re
import signal
import time
from pathlib import Path

import pytest
from harness import query, wait_until

RUNS = 10
UNTIL = 40
VICTIMS = ["phold[0]", "phold[1]", "queues", "a", "b", "log"]

START = """
    global moment
    moment = float(open("moment").read())
    state.update(sum=1)
    if name == "a" and moment < 0:
        reach("moment")
    return {"rollback": params["rolls_back"]}
"""
# The last step waits for the kill, so that none can come too late.
STEP = f"""
    if name == "a" and time == moment:
        reach("moment")
    if name == "a" and time == {UNTIL}:
        await_file("killed")
    for value in values:
        state["sum"] = (31 * state["sum"] + round(value * 1000)) % 1_000_003
    return publish("x", state["sum"])
"""
RECORD = """
[record]
attributes = ["a.x", "b.x", "node[3].checksum", "queue.jobs"]
topics = ["queues.stay"]
"""


def describe(lab, sync, saves):
    """Entities that talk among themselves, and others whose output goes round two programs."""
    keys = {"restart": 1, "checkpoint": saves, "lookahead": 0.5}
    # With no lookahead, `stepped` wakes every process for each event.
    phold = {"entities": 16, "initial_events": 1 if sync == "stepped" else 4, "remote": 0.5}
    lab.federate("phold", command="tactus-phold", count=2, params=phold, **keys)
    lab.federate("queues", command="tactus-queues", **keys | {"lookahead": 0})
    inputs = {"a": ["b.x", "queues.stay"], "b": "a.x"}
    for name, step in (("a", {"step": 1}), ("b", {})):
        params = {"rolls_back": name == "a"}
        lab.stdio(name, START, STEP, inputs={"in": inputs[name]}, params=params, **step, **keys)
    lab.federate("log", kind="recorder", file="log.csv", inputs={"b": "b.x"}, restart=1)
    measures = {"sum": "sum(node.checksum)", "jobs": "time_avg(sum(queue.jobs))", "b": "b.x"}
    lab.federation(until=UNTIL, sync=sync, checkpoint_period="5 ms", measures=measures)
    lab.file.write_text(lab.file.read_text() + RECORD)


def process_of(lab, name):
    for pid in lab.processes():
        with contextlib.suppress(OSError):
            if f"TACTUS_FEDERATE={name}\0".encode() in Path(f"/proc/{pid}/environ").read_bytes():
                return pid
    return None


def outcome(lab, run, out):
    rows = query(lab.folder / out, "SELECT * FROM records")
    return run.answer, rows, (lab.folder / "log.csv").read_text()


@pytest.mark.parametrize("saves", [False, True], ids=["replay", "checkpoints"])
@pytest.mark.parametrize("victim", ["federate", "rti"])
@pytest.mark.parametrize("sync", ["stepped", "lookahead", "yawns", "timewarp", "elastic"])
def test_a_kill_changes_nothing(lab, sync, victim, saves):
    describe(lab, sync, saves)
    (lab.folder / "moment").write_text("0")
    (lab.folder / "killed").touch()
    expected = outcome(lab, lab.run("--out", "undisturbed", sync="sequential"), "undisturbed")
    assert len(expected[1]) > 4 * UNTIL
    assert len(expected[2].splitlines()) >= UNTIL

    dice = random.Random(f"{sync} {victim} {saves}")
    reached = []
    for out, moment in enumerate([-1, *dice.sample(range(UNTIL), RUNS - 1)]):
        for name in ("killed", "moment.reached", "log.csv"):
            (lab.folder / name).unlink()
        (lab.folder / "moment").write_text(str(moment))
        # A journal with no checkpoints is marked only a few times a second.
        pace = ("--set", "federation.realtime=70") if victim == "rti" and out % 3 == 1 else ()
        transport = "ipc" if out % 4 == 3 else "shm"
        run = lab.start("--out", out, "--set", f"federation.transport={transport}", *pace)
        name = dice.choice(VICTIMS)
        pid = run.pid if victim == "rti" else wait_until(lambda n=name: process_of(lab, n), name)
        lab.reached("moment")
        time.sleep(dice.uniform(0, 0.003))
        os.kill(pid, signal.SIGKILL)
        if victim == "rti":
            run.wait(-signal.SIGKILL)
            lab.await_no_process()
            (lab.folder / "killed").touch()
            words = ("--json", "--digest", "--set", "federation.realtime=")
            run = lab.tactus("resume", out, *words).wait()
        else:
            (lab.folder / "killed").touch()
            assert run.wait()["stats"]["restarts"] == 1, run.stderr
        assert outcome(lab, run, str(out)) == expected, run.stderr
        reached += re.findall(r"(?:Resuming after|had reached) ([\d.]+) s", run.stderr)[:1]
    assert any(0 < float(each) < UNTIL for each in reached), "no kill fell between the ends"
